-- A large first load is faster without keys and indexes, which are then built and checked a set at
-- a time, in the same transaction. That locks readers out, so it is done only while the archive has
-- no document to read and nobody is at the tables. The merge in between is the usual one.

create function accession.is_first_load(of_relation text) returns boolean
language plpgsql as $$
declare
    is_first boolean;
begin
    execute accession.expand($sql$
        select not (exists (select from documents) or exists (select from @relation)
                    or exists (select from @bases where is_current))
    $sql$, of_relation) into is_first;
    return is_first;
end $$;

-- Drops the keys and indexes of the tables that merging the staged rows will fill. Returns the
-- statements that bring them back: none, if this is no such load.
create function accession.set_keys_aside(of_relation text) returns text[]
language plpgsql as $$
declare
    filled regclass[] := array(select link_table from accession.merged_lists where relation = of_relation)
                         || array[of_relation, 'accession.base_' || of_relation];
    locked regclass[];
    removals text[];
    restorations text[];
    statement text;
begin
    if not accession.is_many((select reltuples::bigint from pg_class where oid = ('staged_' || of_relation)::regclass))
       or not accession.is_first_load(of_relation) then
        return '{}';
    end if;

    locked := filled || array(select unnest(array[conrelid, confrelid])::regclass from pg_constraint
                              where contype = 'f' and (conrelid = any (filled) or confrelid = any (filled)));
    -- Another program's trigger may need the indexes, and its foreign key is not ours to drop.
    if exists (select from unnest(locked) t where accession.has_triggers(t) or not accession.is_ours(t)) then
        return '{}';
    end if;
    execute format('lock table %s nowait', array_to_string(locked, ', '));
    -- Somebody may have committed a letter just before the lock. The handler lets go of it again.
    if not accession.is_first_load(of_relation) then
        raise lock_not_available;
    end if;

    -- Only what would come back exactly as it is. An index of the rows that have some rare value
    -- costs less to keep than to build.
    with plain_index as (
        select indexrelid from pg_index join pg_class on oid = indexrelid
        where indrelid = any (filled) and not (indisclustered or indisreplident) and reltablespace = 0
          and (reloptions is null or not indisunique) and obj_description(indexrelid, 'pg_class') is null
          and coalesce(pg_get_expr(indpred, indrelid), 'is_current') = 'is_current'
    ), set_aside (rank, removal, restoration) as (
        select 2, format('drop index %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
        from plain_index where indexrelid not in (select conindid from pg_constraint)
        union all
        select case contype when 'f' then 1 else 2 end,
               format('alter table %s drop constraint %I', conrelid::regclass, conname),
               format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
        from pg_constraint
        where obj_description(oid, 'pg_constraint') is null
          and case contype when 'f' then conrelid = any (filled) or confrelid = any (filled)
                           else conindid in (select indexrelid from plain_index) end
        union all
        -- With as little memory as merge_in_bulk() gives it, an index gets a second process only if its table says so.
        select rank, null, format('alter table %s %s', oid::regclass, change)
        from pg_class, (values (3, 'set (parallel_workers = 1)'), (0, 'reset (parallel_workers)')) c (rank, change)
        where oid = any (filled) and reloptions is null)
    select array_remove(array_agg(removal order by rank), null), array_agg(restoration order by rank desc)
    into removals, restorations from set_aside;

    foreach statement in array removals loop
        execute statement;
    end loop;
    return restorations;
exception when lock_not_available or dependent_objects_still_exist or insufficient_privilege then
    return '{}'; -- Somebody else is there, or builds on these keys. The usual way works too.
end $$;

-- As merge(), for a file's own rows. A preview changes no schema: it may run for long.
--
-- Indexes are sorted in runs that fit the processor's cache. That takes a quarter less time than one
-- sort in memory, most of which goes on touching that memory for the first time.
create procedure accession.merge_in_bulk(of_relation text, block text, is_preview boolean)
language plpgsql set maintenance_work_mem = '2MB' as $$
declare
    restorations text[] := case when is_preview then '{}' else accession.set_keys_aside(of_relation) end;
    statement text;
begin
    call accession.merge(of_relation, block);
    foreach statement in array restorations loop
        execute statement;
    end loop;
end $$;
