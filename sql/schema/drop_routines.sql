-- Drops the views, routines and work tables' types, so that they can be made afresh.
-- Those that came with a migration stay, since tables depend on them.
do $$
declare
    doomed text;
begin
    select string_agg(oid::regclass::text, ', ') into doomed
    from pg_class
    where relnamespace = 'accession'::regnamespace and relkind = 'v';
    if doomed is not null then
        execute 'drop view ' || doomed;
    end if;

    select string_agg(oid::regprocedure::text, ', ') into doomed
    from pg_proc
    where pronamespace = 'accession'::regnamespace
      and proname not in ('is_ascii', 'fold', 'id_time', 'new_id', 'full_name', 'loosen', 'current_import');
    if doomed is not null then
        execute 'drop routine ' || doomed;
    end if;

    select string_agg(reltype::regtype::text, ', ') into doomed
    from pg_class
    where relnamespace = 'accession'::regnamespace and relkind = 'c';
    if doomed is not null then
        execute 'drop type ' || doomed;
    end if;
end $$;
