-- Takes an import back: its steps in reverse, exactly or not at all. Whatever stands in the way is
-- collected in the work table "undo_obstacles". The two sorts of step are in undo_merge.sql and undo_rows.sql.

create function accession.changed_later(of_relation text, record_id uuid) returns text
language sql stable as $$
    select format(accession._('what was imported for "%s" has been changed by a later import'),
                  accession.label(of_relation, record_id))
$$;

-- Notes the rows that refer to the records in "doomed_records", other than their own links and each other.
-- Nor does a reference count that the same step of the merge wrote, as a stored tag's new parent.
create procedure accession.note_dependents(of_relation text, of_step integer, own_links text[])
language plpgsql as $$
declare
    link record;
begin
    for link in select * from accession.foreign_keys_to(of_relation::regclass)
                where is_accessible and not (referrer::text = any (own_links) and on_delete = 'c')
    loop
        execute format(
            'insert into undo_obstacles (what)
             select format($4, accession.named($1, p.id), accession.amount(count(*), ''row''), $2)
             from doomed_records d join %s p using (id) join %s t on (%s) = (%s)
             where %s
             group by p.id',
            of_relation, link.referrer, link.own_columns, link.target_columns,
            concat_ws(' and ', 'true',
                case when link.referrer::text = of_relation
                     then 'not exists (select from doomed_records where id = t.id)' end,
                (select format('not exists (select from accession.base_%s v where (v.id, v.step) = (t.id, $3)
                                            and v.taken & %s <> 0)', relation, 1 << bit)
                 from accession.merged_fields
                 where relation = of_relation and relation = link.referrer::text and field = link.column_name)))
        using of_relation, link.referrer::text, of_step, accession._('%s is now used by %s in %s');
    end loop;

    insert into undo_obstacles (what)
    select format(accession._('"%s" has been merged into %s'), m.name, accession.named(of_relation, m.survivor_id))
    from (select coalesce(source_ref, alias, id::text), survivor_id from accession.merged_persons
          union all
          select coalesce(source_ref, id::text), survivor_id from accession.merged_documents) m (name, survivor_id)
    join doomed_records d on d.id = m.survivor_id;
end $$;

-- Notes the later imports that have read their rows in the light of an import's merges and deletions
-- of persons: by linking an old name to its survivor, or by revising a letter that lost a person.
create procedure accession.note_reliance_on_persons(of_import integer)
language plpgsql as $$
begin
    if not exists (select from accession.changes where import_id = of_import and relation = 'persons' and after is null) then
        return;
    end if;
    insert into undo_obstacles (what)
    select distinct format(accession._('import %s has linked "%s" to its survivor'), w.import_id,
                           coalesce(m.source_ref, m.alias))
    from accession.changes c
    join accession.merged_persons m on m.id = (c.key ->> 'id')::uuid
    join accession.words w on w.target_id = m.survivor_id and w.import_id > of_import
    join accession.imports i on i.id = w.import_id and i.undone_by is null
    where c.import_id = of_import and c.relation = 'accession.merged_persons' and c.before is null
      and coalesce(nullif(w.ref, '') = m.source_ref, accession.fold(w.name) = accession.fold(m.alias));

    insert into undo_obstacles (what)
    select accession.changed_later('documents', b.id)
    from accession.base_documents b join accession.merge_steps m using (step)
    where b.is_current and m.import_id > of_import
      and b.id in (select accession.as_uuid(coalesce(key ->> 'document_id', key ->> 'id')) from accession.changes
                   where import_id = of_import and starts_with(relation, 'document'));
end $$;

-- Notes the answers that have acted on an import's questions.
create procedure accession.note_answers(of_import integer)
language sql as $$
    insert into undo_obstacles (what)
    select format(accession._('its question about "%s" has been answered by import %s'), subject, closed_by)
    from accession.questions where asked_by = of_import and lower(answer) not in ('keep', 'ignore') order by id;
$$;

-- Forgets an import's questions, and opens those that it closed, unless they have been asked again.
create procedure accession.undo_questions(of_import integer)
language sql as $$
    delete from accession.questions where asked_by = of_import;
    update accession.questions q
    set answer = null, closed_by = (
        select min(again.asked_by) from accession.questions again
        where (again.record_id, again.kind, again.field, again.topic) = (q.record_id, q.kind, q.field, q.topic)
          and again.id > q.id)
    where closed_by = of_import;
$$;

-- Takes back one step. False when it could not be, so that the earlier ones cannot be judged.
create function accession.undo_step(of_import integer, of_step integer, of_relation text, is_merge boolean)
returns boolean
language plpgsql as $$
declare
    theirs regclass[];
    counts bigint[];
    reason text;
    in_table text;
    noted bigint := (select count(*) from undo_obstacles);
begin
    if is_merge then
        call accession.judge_merge(of_relation, of_step);
    elsif not accession.judge_rows(of_import, of_step, of_relation) then
        return true;
    end if;

    -- Taking back an insert must not reach the rows of another program: those that we may not read,
    -- and those that refer to a link, are seen only by what it does to them.
    theirs := array(
        select referrer
        from (select of_relation union select link_table from accession.merged_lists where relation = of_relation) own (name),
             accession.foreign_keys_to(name::regclass)
        where not accession.is_ours(referrer)
          and (exists (select from doomed_records) or exists (select from accession.changes
                                                      where (import_id, step) = (of_import, of_step) and before is null)));
    counts := accession.write_counts(theirs);

    -- Even after an obstacle, so that the earlier steps are judged on their own.
    begin
        if is_merge then
            call accession.revert_merge(of_relation, of_step);
        else
            call accession.revert_rows(of_import, of_step, of_relation::regclass);
        end if;
    exception when integrity_constraint_violation then
        get stacked diagnostics reason = pg_exception_detail, in_table = table_name;
        insert into undo_obstacles (what)
        select format(accession._('a row of %s no longer fits: %s'), coalesce(nullif(in_table, ''), of_relation),
                      coalesce(nullif(reason, ''), sqlerrm))
        where noted = (select count(*) from undo_obstacles);
        return false;
    end;

    insert into undo_obstacles (what)
    select format(accession._('rows in %s refer to what it made'), t) from accession.written_since(theirs, counts) t
    where noted = (select count(*) from undo_obstacles);
    return true;
end $$;

create procedure accession.undo(of_import integer)
language plpgsql as $$
declare
    target accession.imports;
    step record;
    reason text;
    in_table text;
begin
    select * into target from accession.imports where id = of_import and id <> accession.current_import();
    if target.id is null then
        raise '%', format(accession._('there is no import %s'), of_import)
            using hint = accession._('List the imports with "accession log".');
    elsif target.undone_by is not null then
        raise '%', format(accession._('import %s has been undone already, by import %s'), of_import, target.undone_by);
    elsif target.outcome = 'refused' then
        raise '%', format(accession._('import %s was refused and changed nothing'), of_import);
    elsif target.kind = 'undo' then
        raise '%', format(accession._('import %s is itself an undo'), of_import)
            using hint = accession._('Import the file again instead.');
    end if;

    call accession.open_work_tables('undo_obstacles');
    call accession.note_reliance_on_persons(of_import);
    call accession.note_answers(of_import);
    call accession.note_later_scans(of_import);
    for step in select m.step as number, relation, true as is_merge from accession.merge_steps m where import_id = of_import
                union
                select c.step, relation, false from accession.changes c where import_id = of_import
                order by 1 desc
    loop
        call accession.open_work_tables('doomed_records');
        exit when not accession.undo_step(of_import, step.number, step.relation, step.is_merge);
    end loop;

    -- Positions are unique only at the commit.
    begin
        set constraints all immediate;
        set constraints all deferred;
    exception when integrity_constraint_violation then
        get stacked diagnostics reason = pg_exception_detail, in_table = table_name;
        insert into undo_obstacles (what)
        values (format(accession._('a row of %s no longer fits: %s'), in_table, coalesce(nullif(reason, ''), sqlerrm)));
    end;

    if exists (select from undo_obstacles) then
        raise '%', accession._('later work is in the way') using detail = (
            select string_agg(left(what, 160), E'\n') filter (where nth <= 20)
                   || case when count(*) > 20 then E'\n' || format(accession._('and %s more'), count(*) - 20) else '' end
            from (select what, row_number() over () as nth from undo_obstacles) listed),
        hint = accession._('Undo the later imports first, or take back the edits.');
    end if;

    call accession.undo_questions(of_import);
    delete from accession.scan_readings where id = any (array(
        select (key ->> 'id')::uuid from accession.changes
        where import_id = of_import and relation = 'accession.sightings' and before is null));
    update accession.imports set undone_by = accession.current_import() where id = of_import;
    insert into audit_log (kind, payload)
    values ('IMPORT_UNDONE', jsonb_build_object('undone', of_import, 'import', accession.current_import()));

    insert into row_tally (rows, created, updated, deleted)
    values (target.created + target.updated + target.deleted, target.deleted, target.updated, target.created);
end $$;
