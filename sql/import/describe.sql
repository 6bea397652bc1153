-- Takes what the merges need to know of the table that has just been staged.
select set_config('accession.collection', $1, true),
       set_config('accession.is_export', $2, true),
       set_config('accession.is_person_tree', $3, true)
