-- Takes an import, a limit, and a limit for creations alone, and gives its changes in words:
-- a row for each changed field or link, and one for each record that was created or deleted.
-- Rows of other programs' tables are only counted. A held file has those that it would make.
-- Programs set no limits, and only they are told the columns that repeat a document's first scan.
with entry as materialized (
    select step, relation, key, before, after,
           -- The record itself, or the one that a link belongs to.
           accession.as_uuid(coalesce(key ->> 'id', key ->> 'document_id', key ->> 'block_id', key ->> 'person_id')) as owner,
           case when key ? 'id' then relation when key ? 'document_id' then 'documents'
                when key ? 'block_id' then 'transcription_blocks' else 'persons' end as owner_relation
    from (select step, relation, key, before, after from accession.changes
          where import_id = $1 and relation in (select accession.public_tables()) and relation <> 'document_scans'
          union all select * from accession.merge_entries($1, 'changed', $2)
          union all select * from accession.merge_entries($1, 'created', $3)) journal
), scan as materialized (
    select (image ->> 'document_id')::uuid as owner, coalesce((image ->> 'position')::integer, 1) as position, is_old,
           (c.after ->> 'document_id')::uuid as went_to,
           coalesce(image ->> 'original_filename', (select name from accession.sightings where id = (c.key ->> 'id')::uuid),
                    (select t.original_filename from document_scans t where t.id = (c.key ->> 'id')::uuid)) as name
    from accession.changes c, lateral (values (c.before, true), (c.after, false)) side (image, is_old)
    where import_id = $1 and relation = 'document_scans' and image ? 'document_id'
      and c.before -> 'document_id' is distinct from c.after -> 'document_id'
), merged as materialized (
    select jsonb_object_agg(owner, survivor_id) as survivors
    from (select owner, went_to from scan where is_old and went_to is not null
          union all
          select (key ->> 'id')::uuid, (after ->> 'survivor_id')::uuid from accession.changes
          where import_id = $1 and relation = 'accession.merged_documents' and before is null) went (owner, survivor_id)
), updated as (
    select 1 as rank, owner, owner_relation, f.name as field, f.old, f.new
    from entry,
         lateral (select name, accession.flat(before) -> name as old, accession.flat(after) -> name as new
                  from jsonb_object_keys(accession.flat(before) || accession.flat(after)) name) f
    where before is not null and after is not null and f.old is distinct from f.new and f.name <> 'version'
      and ($3 is null or f.name <> all (accession.scan_columns()) or owner not in (select owner from scan))
    union all
    select 2, owner, owner_relation, accession.english_noun(relation),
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
-- A document that has come or gone with its only scan needs no second row.
(select 'updated', accession.label_in($1, 'documents', owner), 'scan',
        case when is_old then name end, case when not is_old then name end
 from scan
 where owner not in (select owner from entry where key ? 'id' and after is null)
   and (position > 1 or is_old or owner not in (
       select owner from entry where key ? 'id' and before is null and after ->> 'file_hash' is not null))
 order by 2, position limit $2)
union all
(select case when survivor_id is null then 'deleted' else 'merged' end, accession.label_of(relation, before, $1),
        accession.english_noun(relation), case when survivor_id is null then accession.gist(before) end,
        accession.after_word(accession._('into %s'), accession.label_in($1, 'documents', survivor_id))
 from entry, merged, accession.as_uuid(survivors ->> owner::text) survivor_id
 where key ? 'id' and after is null order by step desc, owner)
union all
(select case when after is null then 'deleted' when before is null then 'created' else 'updated' end,
        relation, 'rows', count(*)::text, null
 from accession.changes
 where import_id = $1 and coalesce(before, after) is not null
   and relation not in (select accession.public_tables()) and not starts_with(relation, 'accession.')
 group by 1, 2 order by 2, 1)
union all
(select 'created', accession.label_of(relation, fields, $1), accession.english_noun(relation), null, accession.gist(fields)
 from created)
union all
(select c.*
 from accession.imports, jsonb_to_recordset(held_changes) c (change text, record text, field text, old text, new text)
 where id = $1)
limit $2
