-- Takes an import and a limit for each list, and gives what it added that no row had asked for in so
-- many words: a misspelt name or tag shows here, as does a misnamed scan.
with step as (
    select m.step, m.relation, i.kind from accession.merge_steps m join accession.imports i on i.id = m.import_id
    where i.id = $1
)
(select 'provisional_person' as what, coalesce(accession.full_name(first_name, last_name), alias, source_ref) as name
 from step, lateral (select * from accession.base_persons where step = step.step offset 0) v
 where relation = 'persons' and action = 'created' and provisional
 order by id limit $2)
union all
(select 'tag', coalesce(source_ref, name)
 from step, lateral (select * from accession.base_tags where step = step.step offset 0) v
 where relation = 'tags' and action = 'created' and kind <> 'tags'
 order by id limit $2)
union all
(select 'scan_without_letter', original_filename
 from step, lateral (select * from accession.base_documents where step = step.step offset 0) v
 where relation = 'documents' and action = 'created' and kind = 'scans'
 order by id limit $2)
