-- The transcription blocks. The empty last column marks the sheet as an export.
select coalesce(d.source_ref, d.id::text) as index, b.position as block, b.text,
       (select string_agg(coalesce(p.source_ref, p.id::text), '|' order by p.id)
        from transcription_block_mentioned_persons m join persons p on p.id = m.person_id
        where m.block_id = b.id) as mention_person_ids,
       null as key_is_id
from transcription_blocks b join documents d on d.id = b.document_id
order by d.id, b.position
