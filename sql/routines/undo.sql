-- Takes an import back: its journal in reverse, exactly or not at all. Whatever stands in the way
-- is collected in the temporary table "obstacles".

-- Notes the rows that refer to the records in "doomed", other than the doomed themselves.
create procedure accession.note_dependents(relation text, except_from text[] default '{}')
language plpgsql as $$
declare
    link record;
begin
    for link in select * from accession.referrers(relation) where referrer <> all (except_from) loop
        execute format(
            'insert into obstacles (what)
             select format(''the %%s "%%s" is now used by %%s %%s'', accession.noun(%1$L), accession.label(%1$L, t.%3$I),
                           count(*), case count(*) when 1 then ''row in '' else ''rows in '' end || %2$L)
             from %2$s t join doomed d on d.id = t.%3$I
             where %4$s
             group by t.%3$I',
            relation, link.referrer, link.column_name,
            case when link.referrer = relation then 't.id not in (select id from doomed)' else 'true' end);
    end loop;
end $$;

-- A journal entry's row in words.
create function accession.describe_change(relation text, key jsonb, image jsonb) returns text
language sql stable as $$
    select case
        when relation = 'accession.bases' then format('what was imported for "%s"', accession.label_of(
            key ->> 'relation', coalesce(accession.record(key ->> 'relation', (image ->> 'record_id')::uuid),
                                         coalesce(image -> 'fields', '{}') || jsonb_build_object('id', key -> 'key'))))
        when key ? 'id' then format('the %s "%s"', accession.noun(relation), accession.label_of(
            relation, coalesce(accession.record(relation, (key ->> 'id')::uuid), image || key)))
        else format('the %s link "%s"', accession.noun(relation), accession.value_in(null, '', key))
    end
$$;

create procedure accession.undo_step(of_import integer, of_step integer, relation text)
language plpgsql as $$
declare
    f record := accession.fragments(relation);
    reason text;
begin
    execute format(
        'with entry as materialized (
             select c.key, c.before, c.after, now.image
             from accession.changes c
             cross join jsonb_populate_record(null::%1$s, c.key) k
             left join lateral (select %2$s as image from %1$s t where %3$s for update) now on true
             where c.import_id = $1 and c.step = $2
         ), judged as materialized (
             select *, case
                 when after is null then case when image is not null then ''has been made again'' end
                 when image is null then ''has been deleted''
                 when $3 = ''accession.bases'' and accession.differing(after, image) <> ''{}''
                     then ''has been changed by a later import''
                 else ''has been changed: '' || (select string_agg(name, '', '')
                                                 from jsonb_object_keys(accession.differing(after, image)) name)
             end as obstacle
             from entry
         ), noted as (
             insert into obstacles (what)
             select accession.describe_change($3, key, coalesce(image, after, before)) || '' '' || obstacle
             from judged where obstacle is not null
         )
         insert into edits (relation, operation, data)
         select $3, case when before is null then ''delete'' when after is null then ''insert'' else ''update'' end,
                key || coalesce(before, ''{}'')
         from judged where obstacle is null',
        relation, f.image_of_t, f.matches)
    using of_import, of_step, relation;

    if exists (select from accession.referrers(relation)) then
        truncate doomed;
        insert into doomed select (data ->> 'id')::uuid from edits where operation = 'delete';
        call accession.note_dependents(relation);
        insert into obstacles (what)
        select format('"%s" has been merged into the person "%s"', coalesce(m.source_ref, m.alias, m.id::text),
                      accession.label('persons', m.survivor_id))
        from accession.merged_persons m join doomed d on d.id = m.survivor_id;
    end if;

    begin
        call accession.apply_edits(journaled => false);
        set constraints all immediate;
        set constraints all deferred;
    exception when integrity_constraint_violation then
        get stacked diagnostics reason = pg_exception_detail;
        insert into obstacles (what)
        values (format('a row of %s no longer fits: %s', relation, coalesce(nullif(reason, ''), sqlerrm)));
        truncate edits;
    end;
end $$;

-- The bases that later imports, which still stand, have changed.
create function accession.bases_changed_after(of_import integer) returns table (relation text, key text)
language sql stable as $$
    select c.key ->> 'relation', c.key ->> 'key'
    from accession.changes c join accession.imports i on i.id = c.import_id
    where c.import_id > of_import and i.undone_by is null and c.relation = 'accession.bases'
$$;

-- Takes back the bases that a step made, unless an import that still stands has built on them.
create procedure accession.undo_first_bases(of_import integer, of_step integer)
language sql as $$
    with gone as (delete from accession.bases where made_by = of_import and made_in = of_step returning *)
    insert into obstacles (what)
    select accession.describe_change('accession.bases', to_jsonb(gone), to_jsonb(gone))
           || ' has been changed by a later import'
    from gone
    where (relation, key) in (select * from accession.bases_changed_after(of_import));
$$;

-- Takes back the documents that a catalogue created, if they are still as their origins say.
create procedure accession.undo_origins(of_import integer)
language plpgsql as $$
begin
    truncate doomed;
    insert into doomed select id from accession.origins_of(of_import);
    analyze doomed;
    perform from documents where id in (select id from doomed) order by id for update;

    insert into obstacles (what)
    select format('the document "%s" %s', accession.label_of('documents', accession.fields_of(o)), obstacle)
    from doomed
    join accession.origins o using (id)
    left join documents d using (id)
    cross join lateral (select case
        when d.id is null then 'has been deleted'
        else 'has been changed: ' || (select string_agg(name, ', ') from jsonb_object_keys(accession.differing(
            accession.fields_of(o) || '{"original_filename": null, "file_hash": null, "file_path": null}',
            to_jsonb(d))) name)
    end as obstacle) judged
    where obstacle is not null;

    insert into obstacles (what)
    select format('what was imported for "%s" has been changed by a later import', accession.label('documents', id))
    from doomed join accession.bases b on b.record_id = doomed.id;

    with imported as (
        select distinct link_table, o.id, e.target_id
        from doomed join accession.origins o using (id), accession.entries_of(o) e,
             accession.link_table_of(e.list, e.target_id, o.sender_id) link_table
        where link_table is not null
    ), present (link_table, id, target_id) as (
        select 'document_tags', id, tag_id from document_tags join doomed on id = document_id
        union all
        select 'document_receivers', id, person_id from document_receivers join doomed on id = document_id
        union all
        select 'document_co_senders', id, person_id from document_co_senders join doomed on id = document_id
    )
    insert into obstacles (what)
    select distinct format('the document "%s" has been changed: %ss', accession.label('documents', id),
                           accession.noun(link_table))
    from imported full join present using (link_table, id, target_id)
    where (imported.id is null or present.id is null) and exists (select from documents d where d.id = coalesce(imported.id, present.id));

    call accession.note_dependents('documents', '{document_tags, document_receivers, document_co_senders}');

    -- Even after an obstacle, so that the earlier steps are judged on their own.
    delete from journey_items where document_id in (select id from doomed);
    delete from documents where id in (select id from doomed);
    delete from accession.origins where id in (select id from doomed);
    delete from accession.resolutions where import_id = of_import;
end $$;

-- Notes the later imports that have read their rows in the light of an import's merges and deletions
-- of persons: by linking an old name to its survivor, or by revising a letter that lost a person.
create procedure accession.note_reliance_on_persons(of_import integer)
language plpgsql as $$
begin
    if not exists (select from accession.changes where import_id = of_import and relation = 'persons' and after is null) then
        return;
    end if;
    insert into obstacles (what)
    select distinct format('import %s has linked "%s" to its survivor', r.import_id, coalesce(m.source_ref, m.alias))
    from accession.changes c
    join accession.merged_persons m on m.id = (c.key ->> 'id')::uuid
    join accession.resolutions r on r.target_id = m.survivor_id and r.import_id > of_import
    where c.import_id = of_import and c.relation = 'accession.merged_persons' and c.before is null
      and coalesce(accession.ref_in(r.said) = m.source_ref,
                   accession.fold(accession.name_in(r.said)) = accession.fold(m.alias));

    insert into obstacles (what)
    select format('what was imported for "%s" has been changed by a later import', accession.label('documents', record_id))
    from accession.bases b
    where record_id in (select accession.as_uuid(coalesce(key ->> 'document_id', key ->> 'id')) from accession.changes
                        where import_id = of_import and starts_with(relation, 'document'))
      and (made_by > of_import or (relation, key) in (select * from accession.bases_changed_after(of_import)));
end $$;

create procedure accession.undo(of_import integer)
language plpgsql as $$
declare
    target accession.imports;
    steps integer[];
    relations text[];
begin
    select * into target from accession.imports where id = of_import and id <> accession.current_import();
    if target.id is null then
        raise 'there is no import %', of_import using hint = 'List the imports with "accession log".';
    elsif target.undone_by is not null then
        raise 'import % has been undone already, by import %', of_import, target.undone_by;
    elsif target.outcome = 'refused' then
        raise 'import % was refused and changed nothing', of_import;
    elsif target.kind = 'undo' then
        raise 'import % is itself an undo', of_import using hint = 'Import the file again instead.';
    end if;

    create temp table obstacles (seq serial, what text);
    create temp table doomed (id uuid);
    call accession.note_reliance_on_persons(of_import);
    select array_agg(step order by step desc), array_agg(relation order by step desc) into steps, relations
    from (select distinct step, relation from accession.changes where import_id = of_import) journal;

    for i in 1 .. coalesce(cardinality(steps), 0) loop
        if relations[i] = 'accession.origins' then
            call accession.undo_origins(of_import);
        elsif relations[i] = 'accession.first_bases' then
            call accession.undo_first_bases(of_import, steps[i]);
        else
            call accession.undo_step(of_import, steps[i], relations[i]);
        end if;
    end loop;

    if exists (select from obstacles) then
        raise 'later work is in the way' using detail = (
            select string_agg(what, E'\n' order by seq) filter (where nth <= 20)
                   || case when count(*) > 20 then format(E'\nand %s more', count(*) - 20) else '' end
            from (select seq, left(what, 160) as what, row_number() over (order by seq) as nth from obstacles) listed),
        hint = 'Undo the later imports first, or take back the edits.';
    end if;

    delete from accession.questions where asked_by = of_import;
    update accession.questions set closed_by = null, answer = null where closed_by = of_import;
    update accession.imports set undone_by = accession.current_import() where id = of_import;
    insert into audit_log (kind, payload)
    values ('IMPORT_UNDONE', jsonb_build_object('undone', of_import, 'import', accession.current_import()));

    update tally set rows = target.created + target.updated + target.deleted,
                     created = target.deleted, updated = target.updated, deleted = target.created;
end $$;
