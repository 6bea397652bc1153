-- For src/import/links.c: takes a part and the number of parts, and gives that part of what this
-- import's words mean. All the words for one target are in the same part.
select said, is_tag, since, until, target_id
from accession.resolutions
where import_id = accession.current_import() and abs(uuid_hash(target_id) % $2::integer) = $1::integer
order by said, is_tag, since
