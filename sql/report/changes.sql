-- Takes an import, a limit, and a limit for creations alone, and gives its changes in words:
-- a row for each changed field or link, and one for each record that was created or deleted.
-- Rows of other programs' tables are only counted. A held file has those that it would make.
with entry as materialized (
    select step, relation, key, before, after,
           -- The record itself, or the one that a link belongs to.
           accession.as_uuid(coalesce(key ->> 'id', key ->> 'document_id', key ->> 'block_id', key ->> 'person_id')) as owner,
           case when key ? 'id' then relation when key ? 'document_id' then 'documents'
                when key ? 'block_id' then 'transcription_blocks' else 'persons' end as owner_relation
    from (select step, relation, key, before, after from accession.changes
          where import_id = $1 and relation in (select accession.public_tables())
          union all select * from accession.merge_entries($1, 'changed', $2)
          union all select * from accession.merge_entries($1, 'created', $3)) journal
), updated as (
    select 1 as rank, owner, owner_relation, f.name as field, f.old, f.new
    from entry,
         lateral (select name, accession.flat(before) -> name as old, accession.flat(after) -> name as new
                  from jsonb_object_keys(accession.flat(before) || accession.flat(after)) name) f
    where before is not null and after is not null and f.old is distinct from f.new and f.name <> 'version'
    union all
    select 2, owner, owner_relation, accession.noun(relation),
           case when after is null then link end, case when before is null then link end
    from entry, lateral (select key - (select owner_column from accession.merged_relations m
                                    where m.relation = owner_relation) as link) own
    where not key ? 'id' and (before is null or after is null)
      and not exists (select from entry whole
                      where whole.owner = entry.owner and whole.key ? 'id' and (whole.before is null or whole.after is null))
    order by 2, 1, 4
    limit $2
), created as (
    select step, owner, relation, after as fields from entry where key ? 'id' and before is null
    order by step desc, owner limit $3
)
(select 'updated' as change, accession.label_in($1, owner_relation, owner) as record,
        regexp_replace(field, '_id$|^extra\.', '') as field,
        accession.value_in($1, field, old) as old, accession.value_in($1, field, new) as new
 from updated)
union all
(select 'deleted', accession.label_of(relation, before, $1), accession.noun(relation), accession.gist(before), null
 from entry where key ? 'id' and after is null order by step desc, owner)
union all
(select case when after is null then 'deleted' when before is null then 'created' else 'updated' end,
        relation, 'rows', count(*)::text, null
 from accession.changes
 where import_id = $1 and coalesce(before, after) is not null
   and relation not in (select accession.public_tables()) and not starts_with(relation, 'accession.')
 group by 1, 2 order by 2, 1)
union all
(select 'created', accession.label_of(relation, fields, $1), accession.noun(relation), null, accession.gist(fields)
 from created)
union all
(select c.*
 from accession.imports, jsonb_to_recordset(held_changes) c (change text, record text, field text, old text, new text)
 where id = $1)
limit $2
