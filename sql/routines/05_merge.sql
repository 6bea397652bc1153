-- The three-way merge between what was last imported (the base), what the file says (theirs) and
-- what the database holds (ours), for every kind.
--
-- A kind fills "proposals", calls claim(), completes the proposals in the light of their bases,
-- calls drop_echoes() if they come from a sheet, and then merge(), which queues the edits.

-- Each key of "extra" merges as a field of its own, "extra.KEY".
create function accession.flat(fields jsonb) returns jsonb
language plpgsql immutable as $$
begin
    if jsonb_typeof(fields -> 'extra') is distinct from 'object' or fields -> 'extra' = '{}' then
        return fields - 'extra';
    end if;
    return (fields - 'extra') || (select jsonb_object_agg('extra.' || key, value) from jsonb_each(fields -> 'extra'));
end $$;

-- The reverse of flat(), laid over a record's present "extra".
create function accession.nested(fields jsonb, extra jsonb) returns jsonb
language plpgsql immutable as $$
begin
    if strpos(fields::text, '"extra.') = 0 then
        return fields;
    end if;
    return (
        select coalesce(jsonb_object_agg(key, value) filter (where not is_extra), '{}')
               || case when bool_or(is_extra) then jsonb_build_object('extra',
                      (coalesce(extra, '{}') || jsonb_object_agg(substr(key, 7), value) filter (where is_extra))
                      - coalesce(array_agg(substr(key, 7)) filter (where is_extra and value = 'null'), '{}'))
                  else '{}' end
        from (select key, value, starts_with(key, 'extra.') as is_extra from jsonb_each(fields)) cell);
end $$;

-- The columns of a date merge as one field, or half a hand edit could meet half a new date.
create function accession.field_of(column_name text) returns text
language sql immutable as $$
    select case when starts_with(column_name, 'date_') then 'date'
                when starts_with(column_name, 'birth_date') then 'birth_date'
                when starts_with(column_name, 'death_date') then 'death_date'
                else column_name end
$$;

-- The base of a column that was never imported: what a bare INSERT leaves in it.
create function accession.blank_of(column_name text) returns jsonb
language sql immutable as $$
    select case when column_name in ('date_precision', 'birth_date_precision', 'death_date_precision')
                    then '"UNKNOWN"'
                when column_name = 'person_type' then '"PERSON"'
                when column_name = 'provisional' then 'false'
                else 'null' end::jsonb
$$;

-- The column by which a link table names the record that owns it.
create function accession.owner_column(relation text) returns text
language sql immutable as $$
    select case relation when 'documents' then 'document_id' when 'persons' then 'person_id'
                         when 'transcription_blocks' then 'block_id' end
$$;

-- Links in one order and without repeats, so that equal sets compare equal.
create function accession.link_set(column_name text, ids uuid[]) returns jsonb
language plpgsql immutable as $$
begin
    ids := coalesce(array_remove(ids, null), '{}');
    if cardinality(ids) < 2 then
        return case when ids = '{}' then '[]' else jsonb_build_array(jsonb_build_object(column_name, ids[1])) end;
    end if;
    return (select jsonb_agg(jsonb_build_object(column_name, id)) from (select distinct unnest(ids) as id order by 1) target);
end $$;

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

-- Gives each proposal its base and its record, locked until the commit, or else a new id.
-- A proposal that cannot go on is taken out.
create procedure accession.claim(of_relation text)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    if not exists (select from proposals) then
        return;
    end if;
    update proposals p set base = accession.recall(of_relation, key, id)
    where id is not null
       or exists (select from accession.bases b where b.relation = of_relation and b.key = p.key)
       or (of_relation = 'documents' and exists (select from accession.origins o where o.key = p.key));
    -- The base still knows a record whose key was changed by hand.
    update proposals set id = (base).record_id where id is null and (base).record_id is not null;
    analyze proposals (id);

    -- An editor who holds one of these rows is waited for, and the edit is then seen.
    execute format(
        'with locked as materialized (
             select id from %s where id in (select id from proposals) order by id for update)
         update proposals p set id = null where id is not null and not exists (select from locked l where l.id = p.id)',
        of_relation);

    with doubled as (
        delete from proposals p
        using (select id, min(row_no) as row_no, min(line) as line from proposals
               where id is not null group by id having count(*) > 1) first
        where p.id = first.id and p.row_no > first.row_no
        returning p.row_no, p.line, first.line as first_line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format('line %s names the same %s', first_line, accession.noun(of_relation))
    from doubled;

    -- Deleting is an edit too: the record stays deleted, and the changed row is a conflict.
    with deleted as (
        delete from proposals where id is null and (base).fingerprint is not null and fingerprint is not null
        returning *)
    insert into asks (kind, relation, record_id, field, topic, subject, line, detail)
    select 'edit_conflict', of_relation, (base).record_id, 'record', fingerprint,
           accession.label_of(of_relation, (base).fields || jsonb_build_object('id', key)), line,
           jsonb_build_object('key', (base).key)
    from deleted;

    update proposals p
    set is_new = true,
        id = case when key_is_id then key::uuid else accession.id_in(block, n.place) end,
        fields = case when of_relation in ('tags', 'persons', 'documents', 'journeys') and not key_is_id
                      then fields || jsonb_build_object('source_ref', accession.source_ref_of(key))
                      else fields end
    from (select seq, row_number() over (order by seq) as place from proposals where id is null) n
    where n.seq = p.seq;
end $$;

-- Field by field: a field is taken when the file changed it and nobody else did.
create procedure accession.merge_fields(of_relation text)
language plpgsql as $$
begin
    insert into edits (relation, operation, data)
    select of_relation, 'insert', accession.nested(fields, null) || jsonb_build_object('id', id)
    from proposals where is_new order by id;
    insert into outcomes select row_no, 'created' from proposals where is_new and row_no is not null;

    with live as materialized (
        select id, row_no, line, fields, (base).fields as base, record, accession.flat(record) as ours
        from proposals, accession.record(of_relation, id) record
        where not is_new
    ), cell as (
        select id, f.key as column_name, f.value as theirs,
               coalesce(base -> f.key, accession.blank_of(f.key)) as base,
               coalesce(ours -> f.key, 'null') as ours
        from live, jsonb_each(fields) f
        -- One column of a date matters even unchanged, if another has changed.
        where f.value is distinct from base -> f.key or accession.field_of(f.key) <> f.key
    ), changed as materialized (
        select id, accession.field_of(column_name) as field,
               jsonb_object_agg(column_name, theirs) as theirs, jsonb_object_agg(column_name, base) as base,
               case when bool_and(ours = theirs) then 'agree'
                    when bool_and(ours = base) then 'take'
                    else 'conflict' end as verdict
        from cell
        group by 1, 2
        having not bool_and(theirs = base)
    ), outdated as (
        -- A question about the file's former value has lost its cause.
        update accession.questions q set closed_by = accession.current_import()
        from changed c
        where q.record_id = c.id and q.field = c.field and q.closed_by is null
          and q.kind in ('edit_conflict', 'unreadable_date')
        returning q.record_id, q.field, q.detail -> 'agreed' as agreed
    ), conflicts as (
        insert into asks (kind, relation, record_id, field, topic, line, detail)
        select 'edit_conflict', of_relation, c.id, c.field, md5(c.theirs::text), live.line,
               jsonb_build_object('theirs', c.theirs, 'agreed', coalesce(o.agreed, c.base))
        from changed c
        join live using (id)
        left join outdated o on o.record_id = c.id and o.field = c.field and o.agreed is not null
        -- A file that goes back to the value that was edited by hand has withdrawn its objection.
        where c.verdict = 'conflict' and c.theirs is distinct from o.agreed
    )
    insert into edits (relation, operation, data, row_no)
    select of_relation, 'update',
           accession.nested(taken.fields, live.record -> 'extra') || jsonb_build_object('id', id), live.row_no
    from (select id, jsonb_object_agg(f.key, f.value) as fields
          from changed, jsonb_each(theirs) f where verdict = 'take' group by id) taken
    join live using (id);
end $$;

-- Link by link: only what the file added or dropped since its base is added or dropped.
create procedure accession.merge_links(of_relation text)
language sql as $$
    insert into edits (relation, operation, data, row_no)
    select list.key, change.operation,
           change.link || jsonb_build_object(accession.owner_column(of_relation), p.id),
           case when not p.is_new then p.row_no end
    from proposals p
    cross join jsonb_each(p.links) list
    cross join coalesce(case when not p.is_new then (p.base).links -> list.key end, '[]') was
    cross join lateral (
        select 'delete', link from jsonb_array_elements(was) link where not list.value @> jsonb_build_array(link)
        union all
        select 'insert', link from jsonb_array_elements(list.value) link where not was @> jsonb_build_array(link)
    ) change (operation, link)
    where list.value <> was
    order by p.id;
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
    step integer := accession.next_step();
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
    select of_relation, key, record_id, fingerprint, fields, links, said, (select accession.current_import()), step
    from next where not is_stored
    on conflict do nothing;
    if found then
        call accession.journal_as_one('accession.first_bases');
    end if;
end $$;

-- Queues the edits for the proposals and empties them. The caller applies the edits.
create procedure accession.merge(of_relation text)
language plpgsql as $$
begin
    if exists (select from proposals) then
        call accession.merge_fields(of_relation);
        call accession.merge_links(of_relation);
        call accession.advance_bases(of_relation);
        truncate proposals;
    end if;
end $$;
