-- Takes an import and a limit for each list, and gives what it added that no row had asked for in so
-- many words: a misspelt name or tag shows here, as does a misnamed scan. Then its letters that still
-- lack a scan which they name.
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
 where relation = 'documents' and action = 'created' and fingerprint is null and file_hash is not null
 order by id limit $2)
union all
(select 'lacking_scan', accession.label('documents', id) || ': ' || lacking
 from (select v.id from step, lateral (select id from accession.base_documents
                                       where step = step.step and named_scans is not null offset 0) v
       union
       select (after ->> 'document_id')::uuid from accession.changes where import_id = $1 and relation = 'document_scans'
       order by 1) changed,
      lateral (select accession.lacking_scans(d.id, d.named_scans, d.original_filename) from documents d
               where d.id = changed.id and d.named_scans is not null offset 0) named (lacking)
 where lacking is not null limit $2)
