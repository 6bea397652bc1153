-- The catalogue, oldest first. src/export/export.c finishes the date and "extra".
with tag as (
    -- An orphan goes by its name where that can mean no other tag.
    select id, coalesce(source_ref, case
               when strpos(name, '|') = 0 and count(*) over (partition by name) = 1
                    and accession.find('tags', name) is null
               then name else id::text end) as ref
    from tags
), person as (
    select id, coalesce(source_ref, id::text) as ref, coalesce(alias, accession.full_name(first_name, last_name)) as name
    from persons
)
select coalesce(r.source_ref, r.id::text) as index, r.title,
       accession.padded_ids(r.sender_text, case when coalesce(s.ref, co.refs[1]) is not null
                                                then array_prepend(coalesce(s.ref, '?'), co.refs) end) as sender_person_id,
       r.sender_text as sender_name,
       accession.padded_ids(r.receiver_text, rec.refs) as receiver_person_ids, r.receiver_text as receiver_names,
       r.date_text as date, r.date_start as date_iso, r.date_end, r.date_precision,
       r.place as location, t.refs as tags, r.summary, r.box, r.folder,
       r.original_filename as stored_scan_name, r.file_hash as stored_scan_hash, r.file_path as stored_scan_path,
       case when r.source_ref is null then 'true' end as key_is_id,
       accession.as_texts(r.extra) as extra, @other_fields accession.further_scans_of(r.id, r.file_hash) as further_scans,
       @stamp(documents) as as_exported
from documents r
left join person s on s.id = r.sender_id
left join (select document_id as id, array_agg(p.ref order by p.id) as refs
           from document_co_senders join person p on p.id = person_id group by 1) co on co.id = r.id
left join (select r.id, array_agg(p.ref order by nullif(strpos(r.receiver_text, p.name), 0), p.id) as refs
           from document_receivers l join person p on p.id = l.person_id join documents r on r.id = l.document_id
           group by 1) rec on rec.id = r.id
left join (select document_id as id, string_agg(tag.ref, '|' order by tag.id) as refs
           from document_tags join tag on tag.id = tag_id group by 1) t on t.id = r.id
order by r.id
