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
select coalesce(d.source_ref, d.id::text) as index, d.title,
       accession.padded_ids(d.sender_text, case when coalesce(s.ref, co.refs[1]) is not null
                                                then array_prepend(coalesce(s.ref, '?'), co.refs) end) as sender_person_id,
       d.sender_text as sender_name,
       accession.padded_ids(d.receiver_text, r.refs) as receiver_person_ids, d.receiver_text as receiver_names,
       d.date_text as date, d.date_start as date_iso, d.date_end, d.date_precision,
       d.place as location, t.refs as tags, d.summary, d.box, d.folder,
       d.original_filename as stored_scan_name, d.file_hash as stored_scan_hash, d.file_path as stored_scan_path,
       case when d.source_ref is null then 'true' end as key_is_id, accession.as_texts(d.extra) as extra
from documents d
left join person s on s.id = d.sender_id
left join (select document_id as id, array_agg(ref order by p.id) as refs
           from document_co_senders join person p on p.id = person_id group by 1) co on co.id = d.id
left join (select d.id, array_agg(ref order by nullif(strpos(d.receiver_text, p.name), 0), p.id) as refs
           from document_receivers join person p on p.id = person_id join documents d on d.id = document_id
           group by 1) r on r.id = d.id
left join (select document_id as id, string_agg(ref, '|' order by tag.id) as refs
           from document_tags join tag on tag.id = tag_id group by 1) t on t.id = d.id
order by d.id
