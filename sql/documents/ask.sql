-- Asks about what the catalogue left open, and carries out its deletions.

insert into asks (kind, relation, record_id, field, topic, found, candidates, line)
select case when r.doubt = 'doubtful' then 'doubtful_name'
            when e.list = 'senders' then 'ambiguous_sender'
            else 'ambiguous_receiver' end,
       'documents', e.id, accession.role_of(e.list, e.slot), e.said, accession.name_in(e.said), r.candidates, e.line
from (select new_id as id, line, list, slot, place, said
      from fresh_entries where list <> 'tags'
      union all
      select p.id, p.line, list, slot, place, e.said from revised_entries e join revisions p using (row_no)
      where list <> 'tags' and not is_known) e
join resolved_persons r on r.said = e.said and e.place between r.since and r.until
where r.doubt is not null and exists (select from resolved_persons where doubt is not null)
order by e.place;

insert into asks (kind, relation, record_id, field, topic, found, detail, line)
select 'unreadable_date', 'documents', id, 'date', md5(date_text), date_text,
       jsonb_build_object('reason', date_doubt), line
from stored where date_doubt is not null;

insert into asks (kind, relation, record_id, field, found, candidates, line)
select 'duplicate_key', 'documents', s.id, 'source_ref', k.first_key, array[accession.find('documents', k.first_key)], s.line
from second_keys k join stored s using (row_no)
where exists (select from second_keys);

call accession.aim_corrections('documents');
insert into outcomes select row_no, 'deleted' from corrections;
do $$
declare
    ids uuid[] := array(select id from corrections);
begin
    call accession.remove_documents(ids);
end $$;
