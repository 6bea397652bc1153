-- The first large catalogue of an archive loads faster without keys and indexes, which are then
-- built and checked a set at a time, in the same transaction. That locks readers out, so it is done
-- only while there is no document to read and nobody is at the tables.

create procedure accession.begin_bulk_load()
language plpgsql as $$
declare
    tables regclass[] := '{documents, document_receivers, document_co_senders, document_tags, accession.origins}';
    statement text;
begin
    create temp table set_aside (rank integer, removal text, restoration text);
    if (select reltuples from pg_class where oid = 'pending'::regclass) < 10000
       or accession.option('is_preview')::boolean or exists (select from documents) then
        return;
    end if;

    begin
        lock table documents, document_receivers, document_co_senders, document_tags, accession.origins,
                   persons, tags, transcription_blocks, journey_items nowait;

        -- Only what would come back exactly as it is: other programs may have added their own.
        with plain_index as (
            select indexrelid from pg_index join pg_class on oid = indexrelid
            where indrelid = any (tables) and not (indisclustered or indisreplident) and reltablespace = 0
              and (reloptions is null or not indisunique) and obj_description(indexrelid, 'pg_class') is null)
        insert into set_aside
        select 2, format('drop index %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
        from plain_index where indexrelid not in (select conindid from pg_constraint)
        union all
        select case contype when 'f' then 1 else 2 end,
               format('alter table %s drop constraint %I', conrelid::regclass, conname),
               format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
        from pg_constraint
        where obj_description(oid, 'pg_constraint') is null
          and case contype when 'f' then conrelid = any (tables || '{transcription_blocks, journey_items}')
                                         and (conrelid = any (tables) or confrelid = any (tables))
                           else conindid in (select indexrelid from plain_index) end;

        foreach statement in array array(select removal from set_aside order by rank) loop
            execute statement;
        end loop;
    exception when lock_not_available or dependent_objects_still_exist or insufficient_privilege then
        null; -- Somebody else is there, or builds on these keys. The usual way works too.
    end;
end $$;

create procedure accession.end_bulk_load()
language plpgsql as $$
declare
    statement text;
begin
    foreach statement in array array(select restoration from set_aside order by rank desc) loop
        execute statement;
    end loop;
end $$;
