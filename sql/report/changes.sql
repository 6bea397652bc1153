-- Takes an import, a limit, and a limit for creations alone, and gives its changes in words:
-- a row for each changed field or link, and one for each record that was created or deleted.
with entry as materialized (
    select step, relation, key, before, after,
           -- The record itself, or the one that a link belongs to.
           accession.as_uuid(coalesce(key ->> 'id', key ->> 'document_id', key ->> 'block_id', key ->> 'person_id')) as owner,
           case when key ? 'id' then relation when key ? 'document_id' then 'documents'
                when key ? 'block_id' then 'transcription_blocks' else 'persons' end as owner_relation
    from accession.changes
    where import_id = $1 and not starts_with(relation, 'accession.')
), updated as (
    select 1 as rank, owner, owner_relation, f.name as field, f.old, f.new
    from entry,
         lateral (select name, accession.flat(before) -> name as old, accession.flat(after) -> name as new
                  from jsonb_object_keys(accession.flat(before) || accession.flat(after)) name) f
    where before is not null and after is not null and f.old is distinct from f.new and f.name <> 'version'
    union all
    select 2, owner, owner_relation, accession.noun(relation),
           case when after is null then link end, case when before is null then link end
    from entry, lateral (select key - accession.owner_column(owner_relation) as link) own
    where not key ? 'id' and (before is null or after is null)
      and not exists (select from entry whole
                      where whole.owner = entry.owner and whole.key ? 'id' and (whole.before is null or whole.after is null))
    order by 2, 1, 4
    limit $2
), created as (
    (select step, owner, relation, after as fields from entry where key ? 'id' and before is null
     order by step desc, owner limit $3)
    union all
    (select 1 << 30, o.id, 'documents', accession.fields_of(o)
     from (select * from accession.origins_of($1) order by id limit $3) first
     join accession.origins o using (id))
    order by 1 desc, 2
    limit $3
)
(select 'updated' as change, accession.label_in($1, owner_relation, owner) as record,
        regexp_replace(field, '_id$|^extra\.', '') as field,
        accession.value_in($1, field, old) as old, accession.value_in($1, field, new) as new
 from updated)
union all
(select 'deleted', accession.label_of(relation, before, $1), accession.noun(relation), accession.gist(before), null
 from entry where key ? 'id' and after is null order by step desc, owner)
union all
(select 'created', accession.label_of(relation, fields, $1), accession.noun(relation), null, accession.gist(fields)
 from created)
limit $2
