-- Each letter for src/export/cmif.c. A side is a JSON array of [name, address, is no person]; where nobody is
-- linked, it has the name as it was written.
with person as (
    select p.id, coalesce(accession.full_name(p.first_name, p.last_name), p.alias) as name,
           accession.authority_url(p.source_ref) as url, p.person_type <> 'PERSON' as is_body
    from persons p
), side as (
    select document_id, is_sent, json_agg(json_build_array(name, url, is_body) order by rank, id) as list
    from (select d.id, true, 0, d.sender_id from documents d
          union all select l.document_id, true, 1, l.person_id from document_co_senders l
          union all select l.document_id, false, 1, l.person_id from document_receivers l) link (document_id, is_sent, rank, id)
    join person using (id)
    group by 1, 2)
select coalesce(d.source_ref, d.id::text), sent.list, d.sender_text, received.list, d.receiver_text,
       case when d.date_start between '0001-01-01' and '9999-12-31' then d.date_start end,
       case when d.date_end between '0001-01-01' and '9999-12-31' then d.date_end end, d.date_precision, d.date_text,
       d.place, accession.authority_url(d.extra ->> 'senderPlaceID'),
       d.extra ->> 'addresseePlace', accession.authority_url(d.extra ->> 'addresseePlaceID'),
       accession.authority_url(d.extra ->> 'url')
from documents d
left join side sent on sent.document_id = d.id and sent.is_sent
left join side received on received.document_id = d.id and not received.is_sent
order by d.id
