-- In the order of their dates.
with person as materialized (select p.id, (row_number() over (order by p.id) - 1)::integer as nth from persons p),
     tag as (select t.id, (row_number() over (order by t.id) - 1)::integer as nth from tags t)
select coalesce(d.source_ref, d.id::text), to_json(d.source_ref is not null) as has_mark_json, d.title,
       d.sender_text, d.receiver_text, nullif(d.date_text, d.date_start::text), d.date_start, nullif(d.date_end, d.date_start),
       d.date_precision, accession.year_of(d.date_start, d.date_end) as year_json, d.place, d.summary, d.box, d.folder,
       accession.shown_extra(d.extra) as extra_json,
       '[' || concat_ws(',', sender.nth, co_senders.list) || ']' as senders_json,
       '[' || receivers.list || ']' as receivers_json, '[' || tagged.list || ']' as tags_json, scans.list as scans_json
from documents d
left join person sender on sender.id = d.sender_id
left join (select l.document_id, string_agg(person.nth::text, ',') from document_co_senders l
           join person on person.id = l.person_id group by 1) co_senders (id, list) on co_senders.id = d.id
left join (select l.document_id, string_agg(person.nth::text, ',') from document_receivers l
           join person on person.id = l.person_id group by 1) receivers (id, list) on receivers.id = d.id
left join (select l.document_id, string_agg(tag.nth::text, ',') from document_tags l
           join tag on tag.id = l.tag_id group by 1) tagged (id, list) on tagged.id = d.id
left join (select s.document_id, json_agg(json_build_array(s.name, s.path) order by s.nth) from accession.stored_scans() s
           group by 1) scans (id, list) on scans.id = d.id
order by coalesce(d.date_start, d.date_end), d.id
