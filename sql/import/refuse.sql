-- Takes the kind, how the file was read, its hash, the cause and a hint, and marks the current
-- import as refused.
update accession.imports
set kind = $1, reading = coalesce($2::jsonb, '{}'), file_hash = nullif($3, ''),
    outcome = 'refused', error = $4, hint = nullif($5, ''), finished_at = clock_timestamp()
where id = accession.current_import()
