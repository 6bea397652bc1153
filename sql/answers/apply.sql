-- Carries out "answers". No base moves, so each counts as an edit by hand and survives later imports.

insert into outcomes select row_no, 'updated' from answers;
update accession.questions q set closed_by = accession.current_import(), answer = a.answer
from answers a where a.question_id = q.id;

-- Fields: one edit for each record, however many of its questions were answered.

insert into edits (relation, operation, data)
select relation, 'update',
       accession.nested(jsonb_object_agg(f.key, f.value), accession.record(relation, record_id) -> 'extra')
       || jsonb_build_object('id', record_id)
from answers, jsonb_each(case
    when field in ('sender_id', 'parent_id') and type is not null then jsonb_build_object(field, targets[1])
    -- The text stays: it is what the source wrote.
    when type = 'date' then accession.given_date(case field when 'date' then 'date_start' else field end, field,
                                                 date_start, date_end, date_precision, null) - (field || '_text')
    when word = 'take' and kind = 'edit_conflict' then (q).detail -> 'theirs'
end) f
group by relation, record_id;
call accession.raise_versions();

insert into edits (relation, operation, data)
select 'document_' || field, 'insert', jsonb_build_object('document_id', record_id, 'person_id', targets[1])
from answers where type = 'person' and field in ('receivers', 'co_senders');

-- A deleted record may come back once its base no longer claims to have been imported.
insert into edits (relation, operation, data)
select distinct 'accession.bases',
       case when exists (select from accession.bases b where b.relation = a.relation and b.key = (q).detail ->> 'key')
            then 'update' else 'insert' end,
       jsonb_build_object('relation', relation, 'key', (q).detail ->> 'key', 'fingerprint', null)
from answers a where word = 'take' and field = 'record';
call accession.apply_edits();
call accession.follow_renames();

-- Mentions

insert into edits (relation, operation, data)
select 'transcription_blocks', 'update', jsonb_build_object(
           'id', b.id, 'text', accession.rewrite_mentions(b.text, array_agg((q).found), array_agg(accession.new_name_in(q))))
from answers join transcription_blocks b on b.id = record_id
where word = 'take' and kind = 'ambiguous_mention'
group by b.id
union all
select 'transcription_block_mentioned_persons', 'update', jsonb_build_object(
           'block_id', record_id, 'person_id', (q).detail -> 'person_id', 'display_name', accession.new_name_in(q))
from answers where word = 'take' and kind = 'ambiguous_mention';
call accession.raise_versions();
call accession.apply_edits();

-- Merges and deletions

create temp table merges as
select (q).candidates[1] as id, record_id as survivor_id from answers where word = 'merge';

do $$
declare
    documents uuid[] := array(select record_id from answers
                              where word = 'take' and kind = 'missing_from_source' and relation = 'documents');
    persons uuid[] := array(select record_id from answers
                            where word = 'take' and kind = 'missing_from_source' and relation = 'persons');
begin
    if exists (select from merges) then
        call accession.merge_persons();
        call accession.settle_senders();
    end if;
    call accession.remove_documents(documents);
    call accession.remove_persons(persons);
end $$;
