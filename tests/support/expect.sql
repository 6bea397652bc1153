-- What the scripts of tests/sql/ share. Each runs as one transaction.

create function pg_temp.expect(what text, actual anycompatible, expected anycompatible) returns void
language plpgsql as $$
begin
    if actual is distinct from expected then
        raise '%: got %, and not %', what, actual, expected;
    end if;
end $$;

-- The nth id, for records whose order matters.
create function pg_temp.id(n integer) returns uuid
language sql as $$ select lpad(to_hex(n), 32, '0')::uuid $$;

-- Opens an import, with empty work tables for a relation's rows.
create procedure pg_temp.begin_import(relation text)
language plpgsql as $$
begin
    call accession.open_import('test', 0);
    call accession.begin_work();
    perform accession.open_staging(relation);
    call accession.open_work_tables('word_meanings');
end $$;

create procedure pg_temp.merge(relation text)
language plpgsql as $$
begin
    perform accession.recognise(relation);
    call accession.merge(relation, accession.id_block());
    call accession.file_questions();
end $$;

create procedure pg_temp.undo(number integer)
language plpgsql as $$
begin
    call pg_temp.begin_import('tags');
    call accession.undo(number);
end $$;
