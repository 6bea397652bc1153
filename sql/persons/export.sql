-- The register, oldest first. src/export/export.c finishes the dates and "extra".
select coalesce(source_ref, id::text) as person_id, first_name, last_name, names.maiden_name, names.other_names,
       alias, person_type, provisional::text,
       birth_date_text as birth_date, birth_date as birth_date_iso, birth_date_end, birth_date_precision, birth_place,
       death_date_text as death_date, death_date as death_date_iso, death_date_end, death_date_precision, death_place,
       notes, case when source_ref is null then 'true' end as key_is_id, accession.as_texts(extra) as extra
from persons p
left join (select person_id as id,
                  string_agg(last_name, '|' order by last_name) filter (where type = 'MAIDEN_NAME') as maiden_name,
                  string_agg(last_name, '|' order by last_name) filter (where type = 'OTHER') as other_names
           from person_name_aliases group by 1) names using (id)
order by id
