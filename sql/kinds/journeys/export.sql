-- The journeys with their items. One without items has a row without a position. A stamp is the item's,
-- with the journey's tokens added.
select coalesce(j.source_ref, j.id::text) as journey, j.title, r.position,
       coalesce(d.source_ref, d.id::text) as index, r.note,
       case when j.source_ref is null then 'true' end as key_is_id,
       concat_ws(' ', case when r.id is null then j.id end, @stamp(journey_items),
                 accession.token('title', j.title), accession.token('source_ref', j.source_ref)) as as_exported
from journeys j
left join journey_items r on r.journey_id = j.id
left join documents d on d.id = r.document_id
order by j.id, r.position
