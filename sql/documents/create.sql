-- Resolves the catalogue's words, and creates the documents of the new rows in "pending".
--
-- This is the bulk of a backfill, so it goes around the merge and the journal: a row is written
-- to its tables and to accession.origins, and the journal gets one entry for them all.

call accession.resolve_persons();
call accession.resolve_tags();

call accession.begin_bulk_load();

select set_config('accession.block', accession.id_block(), true);

with origin as (
    insert into accession.origins (
        id, key, fingerprint, import_id, row_no, title, sender_id, sender_text, receiver_text, date_start,
        date_end, date_precision, date_text, place, summary, box, folder, extra, senders, receivers, tags)
    select accession.id_in((select accession.option('block')), row_no), key, fingerprint,
           (select accession.current_import()), row_no, nullif(title, ''), r.target_id,
           nullif(sender_text, ''), nullif(receiver_text, ''), date_start, date_end,
           coalesce(date_precision, 'UNKNOWN'), nullif(date_text, ''), nullif(place, ''), nullif(summary, ''),
           nullif(box, ''), nullif(folder, ''), coalesce(jsonb_strip_nulls(extra), '{}'), senders, receivers, tags
    from pending
    left join resolved_persons r
           on r.said = senders[1] and accession.place(row_no, 0, 1) between r.since and r.until
    returning *)
insert into documents (id, source_ref, title, sender_id, sender_text, receiver_text, date_start, date_end,
                       date_precision, date_text, place, summary, box, folder, extra)
select id, accession.source_ref_of(key), title, sender_id, sender_text, receiver_text, date_start, date_end,
       date_precision, date_text, place, summary, box, folder, extra
from origin;

insert into document_co_senders (document_id, person_id)
select f.id, r.target_id
from (select accession.id_in(accession.option('block'), row_no) as id, row_no, senders
      from pending where cardinality(senders) > 1) f
cross join accession.entries(f.row_no, 0, f.senders) e
join resolved_persons r on r.said = e.said and e.place between r.since and r.until
where r.target_id is not null
group by 1, 2
having min(e.slot) > 1;

insert into document_receivers (document_id, person_id)
select accession.id_in((select accession.option('block')), row_no), target_id
from (select distinct on (1, 2) e.row_no, r.target_id
      from fresh_entries e join resolved_persons r on r.said = e.said and e.place between r.since and r.until
      where e.list = 'receivers' and r.target_id is not null
      order by 1, 2) link;

insert into document_tags (document_id, tag_id)
select accession.id_in((select accession.option('block')), row_no), target_id
from (select distinct on (1, 2) e.row_no, r.target_id
      from fresh_entries e join resolved_tags r on r.said = e.said and e.place between r.since and r.until
      where e.list = 'tags' and r.target_id is not null
      order by 1, 2) link;

call accession.end_bulk_load();

insert into accession.resolutions (is_tag, said, since, until, target_id)
select * from (select false, said, since, until, target_id from resolved_persons
               union all
               select true, said, since, until, target_id from resolved_tags) resolved
where exists (select from pending);

with span as (select min(row_no) as first, max(row_no) as last, count(*) as documents from pending),
counted as (update tally set created = created + span.documents from span)
insert into accession.changes (step, relation, key)
select accession.next_step(), 'accession.origins',
       jsonb_build_object('first', accession.id_in(accession.option('block'), first),
                          'last', accession.id_in(accession.option('block'), last))
from span where documents > 0;
