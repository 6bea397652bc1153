-- The whole schema as text, alike on every supported server. pg_dump's is not, and must match the server's version.
with ours as (
    select oid from pg_namespace where nspname in ('public', 'accession')
), part (rank, name, text) as (
    select 1, t.oid::regtype::text, format('create type %s as enum (%s);', t.oid::regtype, (
               select string_agg(quote_literal(enumlabel), ', ' order by enumsortorder) from pg_enum where enumtypid = t.oid))
    from pg_type t where typtype = 'e' and typnamespace in (table ours)
    union all
    select 2, oid::regclass::text, format('create sequence %s;', oid::regclass)
    from pg_class c
    where relkind = 'S' and relnamespace in (table ours)
      and not exists (select from pg_depend where objid = c.oid and deptype = 'i')
    union all
    select case when relkind = 'c' then 5 when relkind = 'v' then 6 when relnamespace = 'public'::regnamespace then 3 else 4 end,
           c.oid::regclass::text,
           format(E'\ncreate %s %s%s (\n    %s\n);%s',
                  case relkind when 'c' then 'type' when 'v' then 'view' else 'table' end, c.oid::regclass,
                  case relkind when 'c' then ' as' end,
                  concat_ws(E',\n    ',
                      (select string_agg(concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
                                  case when attcollation = to_regcollation('"C"') and relkind <> 'v' then 'collate "C"' end,
                                  case when attnotnull then 'not null' end,
                                  case when attidentity <> '' then 'generated always as identity'
                                       when attgenerated <> '' then format('generated always as %s stored', pg_get_expr(adbin, adrelid))
                                       else 'default ' || pg_get_expr(adbin, adrelid) end), E',\n    ' order by attnum)
                       from pg_attribute left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
                       where attrelid = c.oid and attnum > 0 and not attisdropped),
                      (select string_agg(pg_get_constraintdef(oid), E',\n    ' order by contype desc, conname)
                       from pg_constraint where conrelid = c.oid and contype <> 'n')),
                  (select string_agg(E'\n' || pg_get_indexdef(indexrelid) || ';', '' order by indexrelid::regclass::text collate "C")
                   from pg_index
                   where indrelid = c.oid and not exists (select from pg_constraint where conindid = indexrelid and conrelid = c.oid)))
    from pg_class c where relkind in ('r', 'c', 'v') and relnamespace in (table ours)
    union all
    select 7, oid::regprocedure::text,
           format('%s %s(%s)%s;', case prokind when 'p' then 'procedure' else 'function' end, oid::regproc,
                  replace(pg_get_function_arguments(oid), 'IN ', ''), ' returns ' || pg_get_function_result(oid))
    from pg_proc where pronamespace in (table ours)
    union all
    values (0, '', E'-- The whole schema, for reading. "UPDATE_SCHEMA=1 scripts/test sql" writes it from sql/.\n'),
           (3, '', E'\n-- The public tables'), (4, '', E'\n-- Bookkeeping'),
           (5, '', E'\n-- The shapes of the work tables, and other types'), (6, '', E'\n-- The columns of the views'),
           (7, '', E'\n-- The signatures of the routines\n')
)
select string_agg(text || E'\n', '' order by rank, name collate "C") from part
