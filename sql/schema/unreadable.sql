-- Gives what the role may not read, as pg_dump's option to leave it out; its name; and the name of something
-- readable that depends on it, if there is one.
with own_schema as (
    select oid, nspname, has_schema_privilege(oid, 'usage') as is_open from pg_namespace
    where nspname !~ '^pg_' and nspname <> 'information_schema'
), closed as (
    select c.oid, format('"%s"."%s"', replace(nspname, '"', '""'), replace(relname, '"', '""')) as pattern
    from pg_class c join own_schema n on n.oid = relnamespace
    where relkind in ('r', 'p', 'S', 'v', 'm')
      and not (is_open and has_table_privilege(c.oid, 'select') and not row_security_active(c.oid))
), dependent (needed, relation) as (
    select confrelid, conrelid from pg_constraint where contype = 'f'
    union all
    select refobjid, coalesce((select ev_class from pg_rewrite where oid = objid),
                              (select adrelid from pg_attrdef where oid = objid))
    from pg_depend where refclassid = 'pg_class'::regclass and classid in ('pg_rewrite'::regclass, 'pg_attrdef'::regclass))
select '--exclude-table=' || pattern, oid::regclass,
       (select min(relation::regclass::text) from dependent
        where needed = closed.oid and relation not in (select oid from closed))
from closed order by 1
