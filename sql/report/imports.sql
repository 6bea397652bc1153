-- Takes an import's number, 0 for the current one or null for all, and gives their log entries.
select id, file, kind, to_char(started_at, 'YYYY-MM-DD"T"HH24:MI:SSTZH:TZM'), error, hint, reading,
       to_json(warnings), to_json(repairs),
       rows, created, updated, unchanged, deleted, rejected, review, undone_by, held_changes is not null
from accession.imports
where $1::bigint is null or id = coalesce(nullif($1, 0), accession.current_import())
order by id
