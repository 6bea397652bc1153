-- Resolves the catalogue's words, and creates the documents of the new rows in "pending".
--
-- This is the bulk of a backfill, so it goes around the merge and the journal: a row is written
-- to its tables and to accession.origins, and the journal gets one entry for them all. The program
-- then adds the receivers and tags, and revise.sql ends the bulk load.

call accession.resolve_persons();
call accession.resolve_tags();

call accession.begin_bulk_load();

create temp view fresh as
select new_id as id, key, fingerprint, (select accession.current_import()) as import_id, row_no, nullif(title, '') as title,
       r.target_id as sender_id, nullif(sender_text, '') as sender_text, nullif(receiver_text, '') as receiver_text,
       date_start, date_end, coalesce(date_precision, 'UNKNOWN') as date_precision, nullif(date_text, '') as date_text,
       nullif(place, '') as place, nullif(summary, '') as summary, nullif(box, '') as box, nullif(folder, '') as folder,
       coalesce(jsonb_strip_nulls(extra), '{}') as extra, senders, receivers, tags
from pending
left join resolved_persons r on r.said = senders[1] and accession.place(row_no, 0, 1) between r.since and r.until;

insert into accession.origins select * from fresh;

insert into documents (id, source_ref, title, sender_id, sender_text, receiver_text, date_start, date_end,
                       date_precision, date_text, place, summary, box, folder, extra)
select id, accession.source_ref_of(key), title, sender_id, sender_text, receiver_text, date_start, date_end,
       date_precision, date_text, place, summary, box, folder, extra
from fresh;

insert into document_co_senders (document_id, person_id)
select f.new_id, r.target_id
from (select new_id, row_no, senders from pending where cardinality(senders) > 1 and (select has_co_senders from survey)) f
cross join accession.entries(f.row_no, 0, f.senders) e
join resolved_persons r on r.said = e.said and e.place between r.since and r.until
where r.target_id is not null
group by 1, 2
having min(e.slot) > 1;

insert into accession.resolutions (import_id, is_tag, said, since, until, target_id)
select (select accession.current_import()), *
from (select false, said, since, until, target_id from resolved_persons
      union all
      select true, said, since, until, target_id from resolved_tags) resolved
where exists (select from pending)
order by said;

update tally set created = created + survey.rows from survey;
insert into accession.changes (step, relation, key)
select accession.next_step(), 'accession.origins',
       jsonb_build_object('first', accession.id_in(accession.option('block'), first_row),
                          'last', accession.id_in(accession.option('block'), last_row))
from survey where rows > 0;
