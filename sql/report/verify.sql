-- Takes "store_files", and gives every path that the store, the documents or the list of scans
-- knows, with the hash that it should have and a document that refers to it.
select coalesce(known.file_path, s.file_path, ''), known.file_hash, known.document
from (select file_path, file_hash, min(document) as document
      from (select file_path collate "C", file_hash, coalesce(source_ref, id::text) as document
            from documents where file_hash is not null or file_path is not null
            union all
            select t.file_path, t.file_hash, coalesce(d.source_ref, d.id::text)
            from document_scans t join documents d on d.id = t.document_id where coalesce(t.file_hash, t.file_path) is not null
            union all
            select file_path, file_hash, null from accession.scans) reference
      group by 1, 2) known
full join store_files s on s.file_path = known.file_path
order by 1
