-- Gives a query that sums up every table's rows and every sequence, whatever their order, so that a
-- database can be compared with its copy.
select format($sql$
    select md5(string_agg(sum, ' ' order by name collate "C")) from (select '', '' %s) summed (name, sum)
$sql$, string_agg(format(case relkind
    when 'S' then $sql$ union all select %L, last_value::text from %1$s $sql$
    else $sql$ union all select %L, concat(count(*), ':', sum(('x' || left(md5(row(t.*)::text), 15))::bit(60)::bigint))
               from only %1$s t $sql$ end, c.oid::regclass), ''))
from pg_class c join pg_namespace n on n.oid = relnamespace
where relkind in ('r', 'S') and relpersistence <> 't' and nspname not in ('pg_catalog', 'information_schema')
