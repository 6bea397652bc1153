-- The journeys with their items. One without items has a row without a position.
select coalesce(j.source_ref, j.id::text) as journey, j.title, i.position,
       coalesce(d.source_ref, d.id::text) as index, i.note,
       case when j.source_ref is null then 'true' end as key_is_id
from journeys j
left join journey_items i on i.journey_id = j.id
left join documents d on d.id = i.document_id
order by j.id, i.position
