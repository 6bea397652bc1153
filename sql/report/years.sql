-- Takes an import, and counts by year the letters that it created or changed.
select extract(year from day)::integer, count(*)
from (select coalesce(date_start, date_end) as day from accession.origins_of($1)
      union all
      select coalesce(date_start, date_end) from documents
      where id in (select (key ->> 'id')::uuid from accession.changes
                   where import_id = $1 and relation = 'documents')) letter
where isfinite(day)
group by 1
order by 1
