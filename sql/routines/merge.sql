-- The three-way merge between what was last imported (the base), what the file says (theirs) and
-- what the database holds (ours), for every kind.
--
-- A kind fills "proposals", calls claim(), completes the proposals in the light of their bases,
-- calls drop_echoes() if they come from a sheet, and then merge(), which queues the edits.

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

    update proposals set fields = accession.decide_dates(fields, case when id is not null then (base).fields end)
    where 'null' in (fields -> 'date_precision', fields -> 'birth_date_precision', fields -> 'death_date_precision');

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
