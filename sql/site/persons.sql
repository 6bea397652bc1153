-- The columns of this folder's queries are the members of a row in src/export/site/types.d.ts; one whose name
-- ends in "_json" is JSON already. Persons and tags are referred to by their place in these lists, from 0.
with person as (select p.id, row_number() over (order by p.id) - 1 as nth from persons p)
select coalesce(p.source_ref, p.id::text), coalesce(accession.full_name(p.first_name, p.last_name), p.alias, p.source_ref, '?'),
       p.last_name, p.alias, names.maiden, names.other, to_json(p.provisional) as provisional_json,
       coalesce(p.birth_date_text, p.birth_date::text), p.birth_place,
       coalesce(p.death_date_text, p.death_date::text), p.death_place,
       to_json(accession.year_of(p.birth_date, p.birth_date_end)) as born_json,
       to_json(accession.year_of(p.death_date, p.death_date_end)) as died_json,
       p.notes, accession.shown_extra(p.extra) as extra_json, relatives.list as relatives_json
from persons p
left join (select a.person_id, string_agg(a.last_name, ', ' order by a.last_name) filter (where a.type = 'MAIDEN_NAME'),
                  string_agg(a.last_name, ', ' order by a.last_name) filter (where a.type = 'OTHER')
           from person_name_aliases a group by 1) names (id, maiden, other) on names.id = p.id
left join (select r.person_id, json_agg(json_build_array(r.type, person.nth) order by person.nth)
           from person_relationships r join person on person.id = r.related_person_id group by 1) relatives (id, list)
       on relatives.id = p.id
order by p.id
