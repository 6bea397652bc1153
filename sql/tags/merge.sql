-- Takes "staged" tags and leaves them in the tree, with the ancestors that they imply.

update staged set key = accession.tidy_path(key)
where parent is null and not key_is_id and key <> accession.tidy_path(key);
update staged set problem = 'the path names no tag' where key = '';
call accession.screen();

-- The parent is the path less its last step, which is the whole name where that holds a slash.
update staged
set parent = coalesce(parent, case
        when strpos(name, '/') > 0 and right('/' || key, length(name) + 1) = '/' || name
            then left(key, -length(name) - 1)
        else coalesce(substring(key from '^(.*)/'), '') end),
    name = case when name = '' then substring(key from '[^/]*$') else name end;
call accession.reject_repeats();
call accession.find_pending('tags');

-- Name the implied ancestors

create temp table nodes as
select row_no, line, key, key_is_id, fingerprint, name, parent, parents,
       accession.find('tags', key) as id, row_no::bigint * 65 + 64 as place
from pending;

insert into nodes (line, key, key_is_id, parent, place)
select distinct on (step.source_ref) p.line, step.source_ref, false, coalesce(step.parent_ref, ''),
       p.row_no::bigint * 65 + step.depth - 1
from (select distinct on (parent) parent, row_no, line from pending order by parent, row_no) p,
     accession.path_steps(p.parent) step
where not exists (select from pending own where own.key = p.parent)
  and accession.find('tags', p.parent) is null
  and not exists (select from pending own where own.key = step.source_ref)
  and accession.find('tags', step.source_ref) is null
order by step.source_ref, p.row_no;
analyze nodes;

-- Adopt orphans: only when the tree leaves no doubt which node an orphan is.

create temp table adoptions as
select key, (select t.id from tags t
             where accession.fold(t.name) = accession.fold(named.name collate "default")
               and normalize(t.name) = named.name
               and t.source_ref is null and t.parent_id is null
               and not exists (select from nodes n where n.id = t.id)
             order by t.id::text limit 1) as id
from (select min(key) as key, coalesce(name, substring(key from '[^/]*$')) as name
      from (select key, name from staged union all select key, name from nodes where row_no is null) tree
      group by 2 having count(*) = 1) named
where key in (select key from nodes where id is null and not key_is_id);
delete from adoptions where id is null;

insert into edits (relation, operation, data)
select 'accession.bases', 'delete', jsonb_build_object('relation', b.relation, 'key', b.key)
from accession.bases b join adoptions a on a.id = b.record_id;
call accession.apply_edits();

-- Merge

insert into proposals (line, row_no, key, key_is_id, fingerprint, id, fields)
select n.line, n.row_no, n.key, n.key_is_id, n.fingerprint, coalesce(n.id, a.id),
       accession.given(jsonb_build_object('name', n.name, 'source_ref', case when a.id is not null then n.key end))
from nodes n left join adoptions a using (key)
order by n.place;
call accession.claim('tags');
analyze proposals (key);

update proposals p
set fields = case when p.is_new then jsonb_build_object('name', substring(p.key from '[^/]*$')) else '{}' end
             || p.fields
             || jsonb_build_object('parent_id', coalesce(parent.id, accession.find('tags', n.parent)))
from nodes n left join proposals parent on parent.key = n.parent
where n.key = p.key;

create temp table placed as select p.id, p.line, p.key, n.parents from proposals p join nodes n using (key);
call accession.drop_echoes('tags');
call accession.merge('tags');
call accession.apply_edits();

insert into asks (kind, relation, record_id, field, topic, found, candidates, line)
select 'several_parents', 'tags', p.id, 'parent_id', md5(p.parents::text), t.name,
       array(select accession.find('tags', ref) from unnest(p.parents) ref), p.line
from placed p join tags t using (id)
where cardinality(p.parents) > 1;

-- Refuse cycles, also those that close through a tag moved by hand, and trees that are too deep.

do $$
declare
    fault record;
begin
    with recursive climb as (
        select p.id as start, p.line, p.key, t.parent_id as above, 1 as depth
        from placed p join tags t using (id)
        union all
        select start, line, key, (select parent_id from tags where id = above), depth + 1
        from climb
        where above <> start and depth <= 64)
    select line, key, above = start as is_cycle into fault
    from climb
    where above = start or depth > 64
    order by 3 desc, line
    limit 1;

    if fault.is_cycle then
        raise 'the tag "%" on line % is its own ancestor, and a cycle is no tree', fault.key, fault.line;
    elsif found then
        raise 'the tag "%" on line % lies deeper than the limit of 64 tags', fault.key, fault.line;
    end if;
end $$;
