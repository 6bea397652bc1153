-- The transcription blocks.
select coalesce(d.source_ref, d.id::text) as index, r.position as block, r.text,
       (select string_agg(coalesce(p.source_ref, p.id::text), '|' order by p.id)
        from transcription_block_mentioned_persons m join persons p on p.id = m.person_id
        where m.block_id = r.id) as mention_person_ids,
       null as key_is_id, @stamp(transcription_blocks) as as_exported
from transcription_blocks r join documents d on d.id = r.document_id
order by d.id, r.position
