-- Takes the kind, how the file was read and its hash, and completes the current import's log
-- entry. Gives the place and the cause of the first rejection, if there is one.
with rejections as (
    select count(*) as rejected, min(row_no) as first from accession.rejections where import_id = accession.current_import()
), counted as (
    -- A row that created its record also wrote its links; "created" sorts first.
    select count(*) filter (where outcome = 'created') as created,
           count(*) filter (where outcome = 'deleted') as deleted,
           count(*) filter (where outcome = 'updated') as updated
    from (select min(outcome) as outcome from outcomes o
          where not exists (select from accession.rejections r
                            where r.import_id = accession.current_import() and r.row_no = o.row_no)
          group by row_no) by_row
)
update accession.imports
set kind = $1, reading = coalesce($2::jsonb, '{}'), file_hash = nullif($3, ''),
    finished_at = clock_timestamp(), rows = t.rows, rejected = r.rejected,
    created = t.created + c.created, updated = t.updated + c.updated, deleted = t.deleted + c.deleted,
    unchanged = t.rows - r.rejected - (t.created + c.created + t.updated + c.updated + t.deleted + c.deleted),
    review = (select count(*) from accession.open_questions where asked_by = accession.current_import())
from tally t, counted c, rejections r
left join accession.rejections first on first.import_id = accession.current_import() and first.row_no = r.first
where id = accession.current_import()
returning 'line ' || first.line || ': ', first.cause
