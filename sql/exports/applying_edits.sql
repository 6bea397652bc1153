-- Carrying out the "exported_rows", once the file's other rows are merged. They are edits by hand: no base moves.

-- The words that were added to a letter's list, in their places. Untouched ones must not be resolved,
-- which would bring back a person or tag that has been deleted.
create function accession.added_words(x anyelement, list text) returns integer[]
language sql stable as $$
    select array_agg(case when is_added then word::integer end order by slot)
    from (select word, slot, name = any (x.edited) and (name = 'sender_id' or accession.token(
                     name, accession.ref_of(accession.cell_target(name), value)) <> all (x.known)) as is_added
          from jsonb_array_elements_text(nullif(x.staged -> list, 'null')) with ordinality e (word, slot),
               lateral (select case when list = 'senders' and slot = 1 then 'sender_id' else list end) cell (name),
               lateral (select case name when 'sender_id' then x.fields ->> name
                               else x.fields -> list ->> (slot::integer - 1 - (list = 'senders')::integer) end)
                       said (value)) entry
    having bool_or(is_added)
$$;

-- Letters' edits are resolved like any row's words, as rows that say nothing else. A column
-- "transcription" is in no export, and is imported as usual.
create procedure accession.stage_added_words()
language sql as $$
    insert into staged_documents (row_no, line, id, transcription, is_suspect, senders, receivers, tags)
    select row_no, line, id, nullif(staged ->> 'transcription', ''), (staged -> 'is_suspect')::boolean,
           accession.added_words(x, 'senders'), accession.added_words(x, 'receivers'), accession.added_words(x, 'tags')
    from exported_rows x;
$$;

create function accession.targets_of(words integer[]) returns uuid[]
language sql stable as $$
    select array(select (select case when exists (select from tags where id = w.target_id) then target_id
                                     else accession.living_person(target_id) end
                         from accession.words w where id = word) from unnest(words) word)
$$;

-- Once they are resolved: notes what they mean, and leaves the merge nothing of them.
create procedure accession.take_added_words()
language sql as $$
    update exported_rows x
    set targets = jsonb_build_object('sender_id', accession.targets_of(s.senders[:1]),
                                     'senders', accession.targets_of(s.senders[2:]),
                                     'receivers', accession.targets_of(s.receivers), 'tags', accession.targets_of(s.tags))
    from staged_documents s where s.row_no = x.row_no;

    update staged_documents set (sender_id, senders, receivers, tags) = (null, null, null, null)
    where row_no in (select row_no from exported_rows);
$$;

-- Fills "cell_edits" with each edited value and added entry, as it is to be stored.
create procedure accession.read_edits(of_relation text)
language plpgsql as $$
declare
    names text[] := accession.cell_names(of_relation);
begin
    call accession.open_work_tables('cell_edits');
    insert into cell_edits (row_no, id, name, is_list, written, value)
    select row_no, id, name, is_list, c.value, case
               when target is null then c.value
               when target = 'persons' then accession.person_by_ref(c.value)::text
               when target = 'documents' then accession.document_by_ref(c.value)::text
               else accession.find(target, c.value)::text end
    from exported_rows x, accession.cells(fields, names) c, accession.cell_target(name) target
    where name = any (edited) and (not is_list or token <> all (known)) and (targets ? name) is not true
    union all
    select row_no, id, name, name <> 'sender_id', null, value
    from exported_rows, jsonb_each(targets) list (name, ids)
    left join jsonb_array_elements_text(ids) value on true
    where name = any (edited) and (value is not null or name = 'sender_id');

    with faulty as (
        select distinct on (row_no) row_no, case when name = 'source_ref'
                   then format(accession._('another %s has the key "%s"'), accession.noun(of_relation), value)
                   else format(accession._('no %s has the source_ref or id "%s"'),
                               accession.noun(accession.cell_target(name)), written) end as cause
        from cell_edits
        where (written <> '' and value is null) or (name = 'source_ref' and accession.find(of_relation, value) <> id)
    ), rejected as (
        delete from exported_rows x using faulty where faulty.row_no = x.row_no returning x.row_no, x.line, cause
    ), dropped as (
        delete from cell_edits where row_no in (select row_no from faulty))
    insert into accession.rejections (row_no, line, cause) table rejected;
end $$;

-- Whether a record's field is as an earlier drop of the current file has left it.
create function accession.is_edit_of_this_file(of_relation text, record_id uuid, ours jsonb) returns boolean
language sql stable as $$
    select exists (
        select from accession.imports now
        join accession.imports i on i.file = now.file and i.id < now.id and i.undone_by is null
        join accession.changes c on c.import_id = i.id and c.relation = of_relation and c.key ->> 'id' = record_id::text
        where now.id = accession.current_import() and accession.flat(c.after) ?| array(select jsonb_object_keys(ours))
          and not exists (select from jsonb_each(ours) o where accession.flat(c.after) -> o.key <> o.value))
$$;

-- A field that has also changed in the archive since the export is a conflict.
create procedure accession.apply_edited_fields(of_relation text)
language plpgsql as $$
declare
    names text[] := accession.cell_names(of_relation);
    edits jsonb[];
begin
    with edit as (
        select distinct e.row_no, coalesce(c.field, e.name) as field, case c.type
                   when 'date' then (select jsonb_object_agg(name, coalesce(nullif(x.fields ->> name, ''),
                                                                            case when name = e2.precision then 'UNKNOWN' end))
                                     from unnest(accession.date_columns(c.field)) name,
                                          concat(c.field, '_precision') e2 (precision))
                   else jsonb_build_object(e.name, case c.sql_type when 'boolean' then x.fields -> e.name
                                                                   when 'integer' then x.fields -> e.name
                                                                   else to_jsonb(nullif(e.value, '')) end) end as theirs
        from cell_edits e join exported_rows x using (row_no)
        left join accession.merged_columns c on (c.relation, c.name) = (of_relation, e.name)
        where not e.is_list
    ), compared as materialized (
        select row_no, line, id, field, theirs, ours, x.fields ->> (field || '_doubt') as doubt,
               exists (select from jsonb_object_keys(theirs) name
                       where array(select t from unnest(accession.tokens(stored, names)) t
                                   where starts_with(t, accession.name_token(name)))
                             <> array(select t from unnest(as_it_was) t where starts_with(t, accession.name_token(name))))
               and not accession.is_edit_of_this_file(of_relation, id, ours) as is_conflict
        from edit join exported_rows x using (row_no), accession.record(of_relation, id) stored,
             lateral (select jsonb_object_agg(name, accession.flat(stored) -> name)
                      from jsonb_object_keys(theirs) name) now (ours)
        where theirs <> ours
          and not exists (select from jsonb_each_text(theirs) where accession.spoils(value, ours ->> key))
    ), asked as (
        insert into new_questions (kind, relation, record_id, field, topic, found, detail, line)
        select 'edit_conflict', of_relation, id, field, md5(theirs::text), null, jsonb_build_object('theirs', theirs), line
        from compared c
        where is_conflict and not exists (select from accession.questions
                                          where record_id = c.id and topic = md5(theirs::text) and answer is not null)
        union all
        select 'unreadable_date', of_relation, id, field, md5(written), written, jsonb_build_object('reason', doubt), line
        from compared, concat(theirs ->> (field || '_text')) written where not is_conflict and doubt <> '')
    select array_agg(accession.nested(changed, accession.record(of_relation, id) -> 'extra') || jsonb_build_object('id', id))
    into edits
    from (select id, jsonb_object_agg(key, value) as changed
          from compared, jsonb_each(theirs) where not is_conflict group by id) c;

    insert into row_outcomes
    select row_no, 'updated'
    from accession.update_rows(of_relation, edits) key join exported_rows on id = (key ->> 'id')::uuid;
end $$;

create procedure accession.apply_edited_list(list accession.merged_lists)
language plpgsql as $$
declare
    owner_column text := (select owner_column from accession.merged_relations where relation = list.relation);
    link text := format('jsonb_build_object(''@owner'', owner, %L, target %s)', list.target_column,
                        ', ' || quote_literal(list.also_column) || ', ' || list.also_value);
    added jsonb[];
    dropped jsonb[];
    keys jsonb[];
begin
    execute accession.expand(format($sql$
        select array(select distinct %1$s from (select id as owner, value::%2$s as target from cell_edits
                                                where name = $1 and value <> '') l),
               array(select %1$s from (%3$s) l join exported_rows x on x.id = owner
                     cross join accession.token($1, coalesce(accession.ref_of(accession.cell_target($1), target::text),
                                                             target::text)) token
                     where $1 = any (edited) and token = any (droppable) and token <> all (accession.tokens(fields, array[$1]))
                       and not exists (select from cell_edits e where (e.id, e.name, e.value) = (owner, $1, target::text)))
    $sql$, link, case when accession.cell_target(list.list) is null then 'text' else 'uuid' end,
        accession.stored_links(list, 'select id from exported_rows')), list.relation)
    into added, dropped using list.list;

    keys := array(select accession.delete_rows(list.link_table::regclass, dropped));
    keys := keys || array(select accession.insert_rows(list.link_table, added));
    insert into row_outcomes
    select row_no, 'updated' from unnest(keys) key join exported_rows on id = (key ->> owner_column)::uuid;
end $$;

create procedure accession.apply_edits(of_relation text)
language plpgsql as $$
declare
    list accession.merged_lists;
begin
    if not exists (select from exported_rows) then
        return;
    end if;
    execute format('select from %I where id in (select id from exported_rows) order by id for update', of_relation);
    call accession.read_edits(of_relation);
    call accession.apply_edited_fields(of_relation);
    for list in select * from accession.merged_lists where relation = of_relation loop
        call accession.apply_edited_list(list);
    end loop;
end $$;
