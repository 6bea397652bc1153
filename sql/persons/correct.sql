-- Takes the "corrections" of a register, or of a command, and carries them out. Then follows up
-- on whatever has changed among the persons.

call accession.aim_corrections('persons');

-- Rename. It is an edit like any by hand: the base stays, so the old register does not revert it.

insert into edits (relation, operation, data, row_no)
select 'persons', 'update', names || jsonb_build_object('id', c.id), c.row_no
from corrections c
join persons p using (id)
cross join accession.given(jsonb_build_object('first_name', c.first_name, 'last_name', c.last_name)) names
where c.action = 'rename' and not to_jsonb(p) @> names
for update of p;
call accession.apply_edits();
call accession.follow_renames();

-- Merge, following chains such as A into B and B into C to their end.

create temp table merges as
with recursive hop as (
    select id, accession.person_by_ref(merge_into) as next from corrections where action = 'merge'
), chain as (
    select id, next, 1 as length from hop
    union all
    select chain.id, hop.next, length + 1 from chain join hop on hop.id = chain.next
    where chain.next <> chain.id and length < 64)
select distinct on (id) id, next as survivor_id from chain order by id, length desc;

with faulty as (
    delete from merges m using corrections c
    where c.id = m.id and (m.survivor_id is null or m.survivor_id in (select id from corrections where action <> 'rename'))
    returning c.row_no, c.line, case
        when accession.person_by_ref(c.merge_into) is null
            then format('no person has the source_ref or id "%s"', c.merge_into)
        when m.survivor_id = m.id then format('"%s" cannot be merged into itself', c.key)
        else format('"%s" does not survive this file, so nobody can be merged into it', c.merge_into) end)
insert into accession.rejections (row_no, line, cause) select * from faulty;

insert into outcomes
select row_no, 'deleted' from corrections where action = 'delete' or id in (select id from merges);

do $$
declare
    ids uuid[] := array(select id from corrections where action = 'delete');
begin
    if exists (select from merges) then
        call accession.merge_persons();
    end if;
    call accession.remove_persons(ids);
    if exists (select from outcomes) then
        call accession.settle_senders();
    end if;
end $$;

-- The relationships of a person tree are staged next.
drop table staged, pending, corrections, repeats;
