-- Takes an import, and counts by year the letters that it created or changed.
select extract(year from day)::integer, count(*)
from accession.letter_days($1) day
where isfinite(day)
group by 1
order by 1
