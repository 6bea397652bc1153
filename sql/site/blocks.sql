-- They go by keys, since their file may be loaded beside an older or newer list of letters.
select coalesce(d.source_ref, d.id::text), b.text, mentions.list as mentions_json
from transcription_blocks b
join documents d on d.id = b.document_id
left join (select m.block_id, json_agg(json_build_array(coalesce(p.source_ref, p.id::text), m.display_name))
           from transcription_block_mentioned_persons m join persons p on p.id = m.person_id
           group by 1) mentions (id, list) on mentions.id = b.id
where b.text <> ''
order by b.document_id, b.position
