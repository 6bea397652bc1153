with tag as (select t.id, row_number() over (order by t.id) - 1 as nth from tags t)
select coalesce(t.source_ref, t.id::text), t.name, parent.nth as parent_json
from tags t left join tag parent on parent.id = t.parent_id
order by t.id
