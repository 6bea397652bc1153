-- The file has changed a field that somebody has also edited by hand. "detail" has the file's
-- columns as "theirs", and as "agreed" those that file and database last had in common.
--
-- Deleting is an edit too. Then the field is "record", and the record stays deleted.

-- For a step of the merge, once its records are written.
create procedure accession.ask_edit_conflicts(of_relation text, this_step integer)
language plpgsql as $$
declare
    concerned uuid[];
begin
    concerned := accession.records_in_question(of_relation, this_step);
    if concerned = '{}' then
        return;
    end if;
    execute accession.expand($sql$
        with changed as materialized (
            select v.id, v.row_no, c.*
            from unnest($2) concerned (id),
                 lateral (select * from @bases where (id, step) = (concerned.id, $1) offset 0) v
            left join lateral (select * from @bases where (id, step) = (v.id, v.previous_step) offset 0) b on true,
                 lateral (select * from @relation where id = v.id offset 0) r,
                 lateral (select null::text, null::jsonb, null::jsonb, null::boolean where false
                          [[fields: union all @changes]]) c (field, theirs, base, is_conflict)
        ), outdated as (
            -- A question about the file's former value has lost its cause.
            update accession.questions q set closed_by = accession.current_import()
            from changed c
            where q.record_id = c.id and q.field = c.field and q.closed_by is null
              and q.kind in ('edit_conflict', 'unreadable_date')
            returning q.record_id, q.field, q.detail -> 'agreed' as agreed)
        insert into new_questions (kind, relation, record_id, field, topic, line, detail)
        select 'edit_conflict', '@relation', c.id, c.field, md5(c.theirs::text), s.line,
               jsonb_build_object('theirs', c.theirs, 'agreed', coalesce(o.agreed, c.base))
        from changed c
        join @staged s using (id)
        left join outdated o on o.record_id = c.id and o.field = c.field and o.agreed is not null
        -- A file that goes back to the value that was edited by hand has withdrawn its objection.
        where c.is_conflict and c.theirs is distinct from o.agreed
    $sql$, of_relation) using this_step, concerned;
end $$;

-- The records of a step that have a conflict, or a change and a question.
create function accession.records_in_question(of_relation text, this_step integer) returns uuid[]
language plpgsql stable set enable_seqscan = off as $$
declare
    ids uuid[];
begin
    execute accession.expand($sql$
        select array(select id from @bases v
                     where step = $1 and changed <> 0 and (conflicts <> 0 or exists (
                         select from accession.questions where record_id = v.id and closed_by is null offset 0)))
    $sql$, of_relation) into ids using this_step;
    return ids;
end $$;

-- For the staged rows of deleted records. One question stands for later changes too, and so
-- does the answer that the record stays deleted.
create procedure accession.ask_about_deleted_records(of_relation text)
language plpgsql as $$
begin
    execute accession.expand($sql$
        insert into new_questions (kind, relation, record_id, field, topic, subject, line)
        select 'edit_conflict', '@relation', s.id, 'record', s.fingerprint,
               accession.label_of('@relation', to_jsonb(b) || jsonb_build_object('id', s.key)), s.line
        from $sql$ || accession.three_sides() || ' where s.is_deleted and ' || accession.news_test() || $sql$
          and not exists (select from accession.questions q
                          where record_id = s.id and field = 'record' and (closed_by is null or (
                              lower(answer) in ('keep', 'ignore') and closed_by > (
                                  select import_id from accession.merge_steps where step = b.step))))
    $sql$, of_relation);
end $$;

-- A deleted record's row that is back as it was has withdrawn its objection. Before it is taken out as unchanged.
create procedure accession.close_for_unchanged_rows(of_relation text)
language plpgsql as $$
begin
    if exists (select from accession.questions where kind = 'edit_conflict' and closed_by is null and field = 'record') then
        execute accession.expand($sql$
            update accession.questions q set closed_by = accession.current_import()
            from @bases b join @staged s using (key, fingerprint)
            where b.id = q.record_id and b.is_current
              and q.kind = 'edit_conflict' and q.closed_by is null and q.field = 'record'
        $sql$, of_relation);
    end if;
end $$;

-- From one name that links nobody to another, the merge sees no change. But a sender who was chosen
-- by hand for the old name is then in conflict with the new.
create procedure accession.ask_about_chosen_senders()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, topic, line, detail)
    select 'edit_conflict', 'documents', s.id, 'sender_id', md5(w.name), s.line, '{"theirs": {"sender_id": null}}'
    from staged_documents s
    join staged_words w on w.id = s.senders[1],
         lateral (select * from accession.base_documents where id = s.id and is_current offset 0) b
    where s.sender_id = accession.no_id() and accession.living_person(b.sender_id) is null
      and accession.fold(s.sender_text) <> accession.fold(b.sender_text) and s.sender_text <> ''
      and accession.record('documents', s.id) ->> 'sender_id' is not null;
$$;

create function accession.edit_conflict_holds(q accession.questions, stored jsonb) returns boolean
language sql stable as $$
    select case when q.field = 'record' then stored is null else exists (
        select from jsonb_each(q.detail -> 'theirs') theirs
        where theirs.value <> coalesce(accession.flat(stored) -> theirs.key, 'null')) end
$$;

-- One side of a conflict in words. Of a date's columns, the text says it best.
create function accession.side_of(q accession.questions, fields jsonb, between_days text) returns text
language sql stable as $$
    select case when fields ? columns[3]
        then nullif(concat_ws(' ', fields ->> columns[4], '(' || nullif(
                 concat_ws(' ' || between_days || ' ', fields ->> columns[1], fields ->> columns[2]), '') || ')'), '')
        else accession.value_in(null, q.field, fields -> q.field) end
    from (select case when not starts_with(q.field, 'extra.') then accession.date_columns(q.field) end) date (columns)
$$;

create function accession.edit_conflict_wording(q accession.questions) returns accession.wording
language plpgsql stable as $$
declare
    stored jsonb := accession.flat(accession.record(q.relation, q.record_id));
    ours text;
    theirs text;
begin
    if q.field = 'record' then
        return accession.worded(
            format(accession._('This %s was deleted, and the file has since changed its row.'), accession.noun(q.relation)),
            accession._('Answer "keep" to leave it deleted, or "take" and then import the file again.'), '{keep, take}');
    end if;
    ours := accession.side_of(q, stored, accession._('to'));
    theirs := accession.side_of(q, q.detail -> 'theirs', accession._('to'));
    return accession.worded(
        format(accession._('The %s was edited to %s, and the file now says %s.'),
               accession._(replace(regexp_replace(q.field, '_id$|^extra\.', ''), '_', ' ')),
               accession.quoted(ours), accession.quoted(theirs)),
        accession._('Answer "keep" for the edit, or "take" for the file''s value.'), '{keep, take}',
        in_database => ours, in_file => theirs, at_stake => accession.side_of(q, stored, 'to'));
end $$;

create procedure accession.answer_edit_conflict(options accession.import_options)
language plpgsql as $$
declare
    deleted record;
begin
    perform accession.set_fields(array_agg(q), array_agg((q).detail -> 'theirs'))
    from given_answers where (q).kind = 'edit_conflict' and word = 'take' and (q).field <> 'record';

    -- A deleted record may come back once nothing remembers that it was imported.
    for deleted in select (q).relation, array_agg((q).record_id) as ids from given_answers
                   where (q).kind = 'edit_conflict' and word = 'take' and (q).field = 'record' group by 1 loop
        call accession.retire_bases(deleted.relation, deleted.ids);
    end loop;
end $$;
