-- The register, oldest first. src/export/export.c finishes the dates and "extra".
select coalesce(r.source_ref, id::text) as person_id, r.first_name, r.last_name, n.maiden_name, n.other_names,
       r.alias, r.person_type, r.provisional::text,
       r.birth_date_text as birth_date, r.birth_date as birth_date_iso, r.birth_date_end, r.birth_date_precision,
       r.birth_place,
       r.death_date_text as death_date, r.death_date as death_date_iso, r.death_date_end, r.death_date_precision,
       r.death_place,
       r.notes, case when r.source_ref is null then 'true' end as key_is_id,
       accession.as_texts(r.extra) as extra, @other_fields @stamp(persons) as as_exported
from persons r
left join (select person_id as id,
                  string_agg(last_name, '|' order by last_name) filter (where type = 'MAIDEN_NAME') as maiden_name,
                  string_agg(last_name, '|' order by last_name) filter (where type = 'OTHER') as other_names
           from person_name_aliases group by 1) n using (id)
order by id
