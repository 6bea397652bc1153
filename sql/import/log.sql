-- An import's entry in the log, from its opening to its counts. The caller has the turn, so the
-- numbers have no gaps, and the newest entry is the current import.

create procedure accession.open_import(file_name text, lock_timeout_ms integer)
language sql as $$
    insert into accession.imports (id, file, outcome, started_at)
    select coalesce(max(id), 0) + 1, file_name, 'imported', clock_timestamp() from accession.imports;

    select set_config('lock_timeout', lock_timeout_ms::text, true),
           -- Work tables are analysed for their size; a large sample would cost more than it saves.
           set_config('default_statistics_target', '10', true);
$$;

-- Comes before each attempt at the work.
create procedure accession.begin_work()
language plpgsql as $$
begin
    call accession.open_work_tables('row_tally', 'row_outcomes', 'new_questions');
end $$;

-- Forgets what was found in a file that is to be staged again, in another collection.
create procedure accession.begin_again(in_collection text)
language sql as $$
    call accession.begin_work();
    delete from accession.rejections where import_id = accession.current_import();
    update accession.imports set collection = in_collection, warnings = '{}', repairs = '{}'
    where id = accession.current_import();
$$;

-- Readies staged_NAME for the program's COPY. Returns the id for the file's first word.
create function accession.open_staging(name text) returns integer
language plpgsql as $$
begin
    call accession.open_work_tables('staged_' || name, 'staged_words');
    return (select coalesce(max(id), 0) + 1 from accession.words);
end $$;

create procedure accession.note_reading(as_read jsonb)
language sql as $$
    update accession.imports set reading = as_read where id = accession.current_import();
$$;

-- Tells people what they should know and need not answer. Null says nothing.
create procedure accession.warn(warning text)
language sql as $$
    update accession.imports set warnings = warnings || left(warning, 2000)
    where id = accession.current_import() and warning is not null;
$$;

-- Notes what was mended, and needs nobody's attention.
create procedure accession.note_repair(repair text)
language sql as $$
    update accession.imports set repairs = repairs || left(repair, 2000)
    where id = accession.current_import() and repair is not null;
$$;

-- Completes the entry. Gives the place and the cause of the first rejection, if there is one, and why
-- the file is likely an accident, if it is.
create function accession.finish_import(
    of_kind text, as_read jsonb, of_hash text, out first_place text, out first_cause text, out accident text)
language plpgsql as $$
declare
    this_import integer := accession.current_import();
begin
    call accession.file_questions();
    -- Deferred constraints must speak while a refusal is still possible.
    set constraints all immediate;
    set constraints all deferred;

    insert into row_tally (created, updated, deleted)
    select count(*) filter (where outcome = 'created'), count(*) filter (where outcome = 'updated'),
           count(*) filter (where outcome = 'deleted')
    from (select min(outcome) as outcome from row_outcomes o
          where row_no is not null
            and not exists (select from accession.rejections r where (r.import_id, r.row_no) = (this_import, o.row_no))
          group by row_no) by_row;

    update accession.imports
    set kind = of_kind, reading = coalesce(as_read, '{}'), file_hash = nullif(of_hash, ''),
        finished_at = clock_timestamp(),
        rows = t.rows, created = t.created, updated = t.updated, deleted = t.deleted, rejected = r.rejected,
        unchanged = t.rows - t.created - t.updated - t.deleted - r.rejected,
        review = (select count(*) from accession.open_causes(this_import))
    from (select coalesce(sum(rows), 0) as rows, sum(created) as created, sum(updated) as updated,
                 sum(deleted) as deleted from row_tally) t,
         (select count(*) as rejected from accession.rejections where import_id = this_import) r
    where id = this_import;

    accident := accession.judge_accident();
    select 'line ' || line || ': ', cause into first_place, first_cause
    from accession.rejections where import_id = this_import order by row_no limit 1;
end $$;

create procedure accession.refuse_import(of_kind text, as_read jsonb, of_hash text, cause text, advice text)
language sql as $$
    update accession.imports
    set kind = of_kind, reading = coalesce(as_read, '{}'), file_hash = nullif(of_hash, ''),
        outcome = 'refused', error = cause, hint = nullif(advice, ''), finished_at = clock_timestamp()
    where id = accession.current_import();
$$;
