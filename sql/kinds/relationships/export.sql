-- The relationships.
select coalesce(a.source_ref, a.id::text) as person_id, coalesce(b.source_ref, b.id::text) as related_person_id, r.type
from person_relationships r
join persons a on a.id = r.person_id
join persons b on b.id = r.related_person_id
order by a.id, b.id, r.type
