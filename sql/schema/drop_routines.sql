-- Drops the views, routines and work tables' types, so that they can be made afresh. The functions
-- that came with a migration stay, since tables depend on them.
do $$
declare
    statement text;
begin
    for statement in
        select format('drop %s %s', sort, string_agg(name, ', '))
        -- A view goes before the routines that it may call, unless they take its rows as arguments.
        from (select case when relkind = 'c' then 4
                          when exists (select from pg_proc where reltype = any (proargtypes)) then 3 else 1 end,
                     case relkind when 'c' then 'type' else 'view' end, oid::regclass::text
              from pg_class
              where relnamespace = 'accession'::regnamespace and relkind in ('v', 'c')
              union all
              select 2, 'routine', oid::regprocedure::text
              from pg_proc
              where pronamespace = 'accession'::regnamespace
                and proname not in ('is_ascii', 'fold', 'id_time', 'new_id', 'full_name', 'loosen', 'current_import',
                                    'key_family', 'is_odd_key', 'mark_key', 'named_files', 'bare_name', 'named_stems')
             ) object (turn, sort, name)
        group by turn, sort order by turn
    loop
        execute statement;
    end loop;
end $$;
