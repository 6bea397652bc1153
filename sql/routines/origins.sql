-- Reads accession.origins, the compact record of the documents that catalogues created, back as
-- links and as a base.

-- Each entry of an origin's lists with what it resolved to.
create function accession.entries_of(origin accession.origins)
returns table (list text, slot integer, said text, target_id uuid)
language sql stable as $$
    select l.list, e.slot, e.said,
           (select r.target_id from accession.resolutions r
            where r.import_id = origin.import_id and r.said = e.said and r.is_tag = (l.list = 'tags')
              and e.place between r.since and r.until)
    from (values ('senders', 0, origin.senders), ('receivers', 1, origin.receivers), ('tags', 0, origin.tags))
         l (list, list_no, entries),
         accession.entries(origin.row_no, l.list_no, l.entries) e
$$;

-- The link table of a list's entry. The first sender is sender_id, and no link.
create function accession.link_table_of(list text, target_id uuid, sender_id uuid) returns text
language sql immutable as $$
    select case when target_id is null then null
                when list = 'tags' then 'document_tags'
                when list = 'receivers' then 'document_receivers'
                when target_id is distinct from sender_id then 'document_co_senders' end
$$;

-- The columns that an origin gave its document.
create function accession.fields_of(origin accession.origins) returns jsonb
language sql stable as $$
    select to_jsonb(origin) - '{key, fingerprint, import_id, row_no, senders, receivers, tags}'::text[]
           || jsonb_build_object('source_ref', accession.source_ref_of(origin.key))
$$;

create function accession.base_of(origin accession.origins) returns accession.bases
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    return (
        with entry as materialized (select * from accession.entries_of(origin))
        select row('documents', origin.key, origin.id, origin.fingerprint,
               jsonb_strip_nulls(accession.flat(accession.fields_of(origin) - 'id')),
               (select coalesce(jsonb_object_agg(link_table, links), '{}')
                from (select link_table, accession.link_set(
                                 case link_table when 'document_tags' then 'tag_id' else 'person_id' end,
                                 array_agg(target_id)) as links
                      from entry, accession.link_table_of(list, target_id, origin.sender_id) link_table
                      where link_table is not null group by 1) by_table),
               (select coalesce(jsonb_object_agg(list, words), '{}')
                from (select list, jsonb_object_agg(said, target_id) as words from entry group by 1) by_list),
               null, null)::accession.bases);
end $$;

-- The origins of one import. Its journal holds their range of ids.
create function accession.origins_of(of_import integer) returns setof accession.origins
language sql stable as $$
    select o.*
    from accession.changes c
    join accession.origins o on o.id between (c.key ->> 'first')::uuid and (c.key ->> 'last')::uuid
    where c.import_id = of_import and c.relation = 'accession.origins'
$$;
