-- What was last imported for a record: recalling it, and moving it on.

-- A base with its persons as they are now: merging or deleting a person is no edit of a letter.
create function accession.with_living_persons(base accession.bases) returns accession.bases
language plpgsql stable as $$
declare
    link_table text;
begin
    perform from jsonb_array_elements_text(jsonb_path_query_array(base.links, '$.*[*].person_id')
                                           || coalesce(base.fields -> 'sender_id', '[]')) person (id)
    where accession.living_person(id::uuid) is distinct from id::uuid;
    if not found then
        return base;
    end if;

    if base.fields ? 'sender_id' then
        base.fields := jsonb_strip_nulls(base.fields || jsonb_build_object(
            'sender_id', accession.living_person((base.fields ->> 'sender_id')::uuid)));
    end if;
    for link_table in select key from jsonb_each(base.links) where value -> 0 ? 'person_id' loop
        base.links := base.links || jsonb_build_object(link_table, accession.link_set('person_id', array(
            select accession.living_person((link ->> 'person_id')::uuid)
            from jsonb_array_elements(base.links -> link_table) link)));
    end loop;
    return base;
end $$;

-- The base under a key, or else the one that the record has under another key.
create function accession.recall(of_relation text, row_key text, of_record uuid) returns accession.bases
language plpgsql stable set enable_seqscan = off as $$
declare
    base accession.bases;
    origin accession.origins;
begin
    select * into base from accession.bases where relation = of_relation and key = row_key;
    if not found and of_relation = 'documents' then
        select * into origin from accession.origins where key = row_key;
    end if;
    if not found and of_record is not null then
        select * into base from accession.bases where record_id = of_record and relation = of_relation;
        if not found and of_relation = 'documents' then
            select * into origin from accession.origins where id = of_record;
        end if;
    end if;

    if not found then
        return null;
    elsif origin.id is not null then
        base := accession.base_of(origin);
    end if;
    return accession.with_living_persons(base);
end $$;

-- The id that a REF had before its record was deleted; for a REF that never had one, itself.
create function accession.former_id(of_relation text, ref text) returns text
language sql stable as $$
    select coalesce((accession.recall(of_relation, ref, null)).record_id::text, ref)
$$;

-- Whether a proposal says anything that its base does not. "Empty" and "never imported" are one.
create function accession.is_news(base accession.bases, fields jsonb, links jsonb, said jsonb) returns boolean
language plpgsql immutable as $$
begin
    return exists (select from jsonb_each(fields) where value <> coalesce(base.fields -> key, accession.blank_of(key)))
        or exists (select from jsonb_each(links) where value <> coalesce(base.links -> key, '[]'))
        or exists (select from jsonb_each(said) where value <> coalesce(base.said -> key, '{}'));
end $$;

-- What the file says becomes the base. A key's first base is written at once; the others are queued.
create procedure accession.advance_bases(of_relation text)
language plpgsql as $$
declare
    this_step integer := accession.next_step();
begin
    with next as materialized (
        select *, exists (select from accession.bases b where b.relation = of_relation and b.key = next.key) as is_stored
        from (select coalesce((old.base).key, p.key) as key, p.id as record_id,
                     coalesce(p.fingerprint, (old.base).fingerprint) as fingerprint,
                     jsonb_strip_nulls(coalesce((old.base).fields || p.fields, p.fields)) as fields,
                     coalesce((old.base).links || p.links, p.links) as links,
                     coalesce((old.base).said || p.said, p.said) as said
              from proposals p, lateral (select case when not p.is_new then p.base end as base) old
              where (old.base).record_id is distinct from p.id
                 or ((old.base).fingerprint is null and p.fingerprint is not null)
                 or accession.is_news(old.base, p.fields, p.links, p.said)) next
    ), queued as (
        insert into edits (relation, operation, data)
        select 'accession.bases', 'update', (to_jsonb(next) - 'is_stored') || jsonb_build_object('relation', of_relation)
        from next where is_stored
    )
    insert into accession.bases (relation, key, record_id, fingerprint, fields, links, said, made_by, made_in)
    select of_relation, key, record_id, fingerprint, fields, links, said, (select accession.current_import()), this_step
    from next where not is_stored
    on conflict do nothing;
    if found then
        insert into accession.changes (step, relation, key) values (this_step, 'accession.first_bases', '{}');
    end if;
end $$;
