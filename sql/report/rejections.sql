-- Takes an import and a limit, and gives its rejected rows.
select line, cause from accession.rejections where import_id = $1 order by row_no limit $2
