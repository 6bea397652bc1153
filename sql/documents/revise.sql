-- Merges the changed rows, which match.sql left in "revisions", and the transcription column.

call accession.end_bulk_load();

update revised_entries e set target_id = r.target_id from resolved_tags r
where e.list = 'tags' and not e.is_known and r.said = e.said and e.place between r.since and r.until;

update revised_entries e set target_id = r.target_id from resolved_persons r
where e.list <> 'tags' and not e.is_known and r.said = e.said and e.place between r.since and r.until;

with list as (
    select row_no, list, jsonb_object_agg(word, target_id) as words,
           array_agg(case list when 'tags' then target_id else accession.living_person(target_id) end
                     order by slot) as ids
    from revised_entries group by 1, 2)
insert into proposals (row_no, line, key, fingerprint, id, is_new, base, fields, links, said)
select row_no, p.line, p.key, p.fingerprint, p.id, p.is_new, p.base,
       p.fields || case when r.senders is null then '{}' else jsonb_build_object('sender_id', s.ids[1]) end,
       accession.given_list('document_co_senders', r.senders is not null,
                             accession.link_set('person_id', array_remove(s.ids, s.ids[1])))
       || accession.given_list('document_receivers', r.receivers is not null, accession.link_set('person_id', v.ids))
       || accession.given_list('document_tags', r.tags is not null, accession.link_set('tag_id', t.ids)),
       accession.given_list('senders', r.senders is not null, coalesce(s.words, '{}'))
       || accession.given_list('receivers', r.receivers is not null, coalesce(v.words, '{}'))
       || accession.given_list('tags', r.tags is not null, coalesce(t.words, '{}'))
from revisions p
join revised r using (row_no)
left join (select * from list where list = 'senders') s using (row_no)
left join (select * from list where list = 'receivers') v using (row_no)
left join (select * from list where list = 'tags') t using (row_no);

call accession.drop_echoes('documents');

-- A question about a name that the row no longer has, in that role, has lost its cause. One about a
-- name that has moved between sender and co-sender moves with it.
with closed as (
    update accession.questions q set closed_by = accession.current_import()
    from proposals p
    where q.record_id = p.id and q.closed_by is null and q.kind <> 'edit_conflict'
      and p.said ? case when q.field in ('sender_id', 'co_senders') then 'senders' else q.field end
      and not exists (select from revised_entries e
                      where (e.row_no, accession.role_of(e.list, e.slot), e.word) = (p.row_no, q.field, q.topic))
    returning q.*, p.row_no, p.line as new_line)
insert into asks (kind, relation, record_id, field, topic, found, candidates, line)
select q.kind, q.relation, q.record_id, accession.role_of(e.list, e.slot), q.topic, q.found, q.candidates, q.new_line
from closed q join revised_entries e on (e.row_no, e.word) = (q.row_no, q.topic)
where e.list = 'senders' and e.is_known and q.field in ('sender_id', 'co_senders');

-- From one name that links nobody to another, the merge sees no change. But a sender who was chosen
-- by hand for the old name is then in conflict with the new.
insert into asks (kind, relation, record_id, field, topic, line, detail)
select 'edit_conflict', 'documents', p.id, 'sender_id', md5(e.word), p.line, '{"theirs": {"sender_id": null}}'
from proposals p
join revised_entries e on e.row_no = p.row_no and e.list = 'senders' and e.slot = 1 and not e.is_known
where p.fields -> 'sender_id' = 'null' and not (p.base).fields ? 'sender_id'
  and accession.fold(p.fields ->> 'sender_text') <> accession.fold((p.base).fields ->> 'sender_text')
  and accession.record('documents', p.id) ->> 'sender_id' is not null;

call accession.merge('documents');
call accession.apply_edits();

-- The rows that were stored and may need more, with their documents. Only changed rows are counted
-- one by one.
create temp view stored as
select new_id as id, null::integer as counted_as, row_no, line,
       date_text, date_doubt, transcription
from pending where (select has_transcriptions or has_date_doubts or exists (select from second_keys) from survey)
union all
select p.id, row_no, row_no, r.line, date_text, date_doubt, transcription
from revisions p join revised r using (row_no);

create temp view wanted_blocks as
select counted_as as row_no, line, md5(transcription)::uuid as fingerprint, id as document_id, 1 as position,
       transcription as text, null::uuid[] as mention_ids
from stored s
where transcription is not null
  and md5(transcription)::uuid is distinct from
      (select fingerprint from accession.bases b where b.relation = 'transcription_blocks' and b.key = s.id || '/1')
  and (transcription <> ''
       or exists (select from transcription_blocks b where b.document_id = s.id and b.position = 1));
call accession.merge_blocks();
