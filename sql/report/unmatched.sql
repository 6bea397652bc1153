-- Takes a limit for each list, and gives the archive's scans that found no letter, and its letters that
-- lack a scan which they name. The columns are those of additions.sql, and each list's length.
(select 'scan_without_letter' as what, t.original_filename as name, count(*) over () as total
 from document_scans t join accession.base_documents b on b.id = t.document_id
 where b.is_current and b.fingerprint is null and b.file_hash is not null
 order by t.document_id, t.position limit $1)
union all
(select 'lacking_scan', accession.label('documents', id) || ': ' || lacking, total
 from (select id, lacking, count(*) over () as total
       from (select d.id, accession.lacking_scans(d.id, d.named_scans, d.original_filename) from documents d
             where d.named_scans is not null offset 0) named (id, lacking)
       where lacking is not null order by id limit $1) first)
