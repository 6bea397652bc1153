-- Takes "staged" relationships and leaves them stored. A relationship has no fields to merge:
-- it is added once, and its base keeps the same file from undoing its removal by hand.

alter table staged add person_id uuid, add related_person_id uuid;
update staged set person_id = accession.person_by_ref(person_ref),
                  related_person_id = accession.person_by_ref(related_ref)
where problem is null;

-- The row of a deleted person was imported once and is no news.
update staged
set key = concat_ws('/', coalesce(person_id::text, accession.former_id('persons', person_ref)),
                    coalesce(related_person_id::text, accession.former_id('persons', related_ref)), type),
    fingerprint = '00000000-0000-0000-0000-000000000000',
    problem = case when person_ref = related_ref then 'a person cannot be related to themselves' end
where problem is null;
call accession.screen();
call accession.find_pending('person_relationships');

with unknown as (delete from pending where person_id is null or related_person_id is null returning *)
insert into accession.rejections (row_no, line, cause)
select row_no, line, format('no person has the source_ref or id "%s"',
                            case when person_id is null then person_ref else related_ref end)
from unknown;

-- Two who have been merged into one are related no more.
delete from pending where person_id = related_person_id;

insert into outcomes
select row_no, 'created' from pending p
where not exists (select from person_relationships r
                  where (r.person_id, r.related_person_id, r.type) = (p.person_id, p.related_person_id, p.type));

insert into edits (relation, operation, data)
select 'person_relationships', 'insert',
       jsonb_build_object('person_id', person_id, 'related_person_id', related_person_id, 'type', type)
from pending
union all
select 'accession.bases', 'insert',
       jsonb_build_object('relation', 'person_relationships', 'key', key, 'fingerprint', fingerprint)
from pending;
call accession.apply_edits();

drop table staged, pending, corrections, repeats;
