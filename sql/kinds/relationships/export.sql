-- The relationships.
select ends.refs[1] as person_id, ends.refs[2] as related_person_id, r.type,
       accession.stamp(a.id, (select accession.archive_mark()),
                       accession.relationship_tokens(ends.refs[1], ends.refs[2], r.type)) as as_exported
from person_relationships r
join persons a on a.id = r.person_id
join persons b on b.id = r.related_person_id
cross join lateral (select array[coalesce(a.source_ref, a.id::text), coalesce(b.source_ref, b.id::text)]) ends (refs)
order by a.id, b.id, r.type
