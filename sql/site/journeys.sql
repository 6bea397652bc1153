select coalesce(j.source_ref, j.id::text), j.title,
       (select json_agg(json_build_array(coalesce(d.source_ref, d.id::text), i.note) order by i.position)
        from journey_items i left join documents d on d.id = i.document_id where i.journey_id = j.id) as items_json
from journeys j
order by j.id
