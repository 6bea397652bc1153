-- For src/import/links.c: each new document, and for each list the place before it and its entries.
declare lists no scroll cursor for
select new_id, accession.place(row_no, 1, 0), array_to_string(receivers, '|'),
       accession.place(row_no, 0, 0), array_to_string(tags, '|')
from pending
