-- Takes the file's name and the options, and logs a new import, which becomes the current one.
-- The caller has the turn, so the numbers have no gaps.
with opened as (
    insert into accession.imports (id, file, outcome, started_at)
    select coalesce(max(id), 0) + 1, $1, 'imported', clock_timestamp() from accession.imports
    returning id)
select set_config('accession.import', id::text, true),
       set_config('accession.step', '0', true),
       set_config('lock_timeout', $2, true),
       set_config('accession.mention_text', $3, true),
       set_config('accession.language', coalesce($4, ''), true),
       set_config('accession.by_command', $5, true),
       set_config('accession.may_delete', $6, true),
       set_config('accession.is_preview', $7, true),
       set_config('accession.is_export', 'false', true),
       -- Working tables are analysed for their size; a large sample would cost more than it saves.
       set_config('default_statistics_target', '10', true)
from opened
