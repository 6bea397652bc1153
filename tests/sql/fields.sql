-- The list of fields agrees with the public tables and the bases.
create temp view listed as
select relation, name from accession.merged_columns
union all select relation, list from accession.merged_lists
union all select relation, unnest(notes) from accession.merged_relations;

create temp view table_columns as
select attrelid::regclass::text as relation, attname::text as name, atttypid, attcollation, pg_get_expr(adbin, adrelid) as blank
from pg_attribute left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
where attnum > 0 and not attisdropped and attgenerated = '';

select pg_temp.expect('fields without a column in their base', array_agg(relation || '.' || field), null)
from accession.merged_fields where (relation, field) not in (select relation, field from accession.merged_columns);

select pg_temp.expect('columns of bases that are not listed', array_agg(c.relation || '.' || c.name), null)
from accession.merged_relations m join table_columns c on c.relation = 'accession.base_' || m.relation
where (m.relation, c.name) not in (table listed)
  and c.name not in (select name from table_columns where relation = 'accession.base_columns');

select pg_temp.expect('public columns that are not merged', array_agg(relation || '.' || name), null)
from accession.merged_relations, unnest(accession.other_columns(relation)) name where name is distinct from counter;

select pg_temp.expect('columns that differ between record and base', array_agg(m.relation || '.' || m.name), null)
from accession.merged_columns m
join table_columns b on (b.relation, b.name) = ('accession.base_' || m.relation, m.name)
left join table_columns r on (r.relation, r.name) = (m.relation, m.name)
where (r.atttypid, r.attcollation) is distinct from (b.atttypid, b.attcollation)
   or (r.blank is distinct from b.blank and m.name <> 'position');

select pg_temp.expect('bits that are shared or too high', array_agg(relation), null)
from (select relation from accession.merged_fields group by relation, bit having count(*) > 1 or bit > 30) shared;

select pg_temp.expect('a template', accession.expand('@bases: [[columns,:@name]][[lists: @list]] @> x', 'tags', 6),
                      'accession.base_tags: name,parent_id @> x');
select pg_temp.expect('an export', accession.export_query('r.source_ref, @other_fields r.name', 'tags'),
                      'r.source_ref, r.parent_id,  r.name');
