-- For src/import/links.c, so that its memory stays flat: into how many parts of 24 MiB the words
-- must be split, and how many rows have at most some 50,000 entries.
select (select ceil(sum(octet_length(said) + 200) / 25165824.0)
        from accession.resolutions where import_id = accession.current_import() and most_entries > 0),
       greatest(50000 / greatest(most_entries, 1), 50)
from survey
