-- The inbox has held a file that is likely an accident; see rules/accidents.sql. The question has no
-- record: it goes by the file's hash, and "found" is the reason. The program loads the file once the
-- answer "take" has committed.

create function accession.file_id(file_hash text) returns uuid
language sql immutable as $$
    select left(file_hash, 32)::uuid
$$;

-- For the current import, which has been refused. "changes" are rows of report/changes.sql.
create procedure accession.hold_file(reason text, changes jsonb)
language plpgsql as $$
begin
    call accession.begin_work();

    -- Each answer is for one drop.
    insert into new_questions (kind, relation, record_id, field, topic, subject, found)
    select 'held_file', 'files', accession.file_id(file_hash), 'record',
           (select count(*) from accession.questions q
            where record_id = accession.file_id(file_hash) and (closed_by is not null or not accession.cause_holds(q))),
           file, reason
    from accession.imports where id = accession.current_import();
    call accession.file_questions();

    update accession.imports
    set held_changes = changes, review = (select count(*) from accession.questions where asked_by = imports.id)
    where id = accession.current_import();
end $$;

-- Whether somebody has answered "take" for these bytes, and they have not come since.
create function accession.is_taken(of_hash text, before_import integer) returns boolean
language sql stable as $$
    select exists (
        select from accession.questions q
        where record_id = accession.file_id(of_hash) and kind = 'held_file' and lower(answer) = 'take'
          and not exists (select from accession.imports i
                          where i.id > q.closed_by and i.id < before_import and i.file_hash = of_hash))
$$;

create function accession.held_file_holds(q accession.questions, stored jsonb) returns boolean
language sql stable as $$
    select not exists (select from accession.imports
                       where id > q.asked_by and accession.file_id(file_hash) = q.record_id
                         and outcome = 'imported' and undone_by is null)
$$;

create function accession.held_file_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The inbox has held this file, because %s. The report of import %s shows what it would change.'),
               q.found, q.asked_by),
        accession._('Answer "take" to load it, or "keep" to leave the archive as it is.'), '{take, keep}')
$$;
