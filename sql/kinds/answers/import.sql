-- Takes "staged_answers", and has each kind of question carry out those that fit; see sql/questions/.

-- Whom or what an answer names: by an id, by the id in a candidate's brackets, or by a name.
-- Unlike a catalogue's word, it never creates anything and never picks among several.
create function accession.answer_targets(type text, answer text) returns uuid[]
language sql stable as $$
    select case type
        when 'person' then coalesce(
            nullif(array[coalesce(accession.person_by_ref(answer), accession.person_by_ref(bracketed))], '{null}'),
            nullif(array(select id from persons where accession.fold(alias) = accession.fold(answer_targets.answer)), '{}'),
            accession.senders_named(regexp_replace(answer, '^([^,]+), *([^,]+)$', '\2 \1'), null, answer))
        when 'tag' then coalesce(
            nullif(array[coalesce(accession.find('tags', answer), accession.find('tags', bracketed))], '{null}'),
            array(select id from tags
                  where accession.fold(name) = accession.fold(answer_targets.answer) and name = answer_targets.answer))
    end
    from substring(answer from '^.* \[(.*)\]$') bracketed
$$;

-- Sets fields of the questions' records, as flat() names them: one edit for each record.
create function accession.set_fields(questions accession.questions[], fields jsonb[]) returns void
language plpgsql as $$
declare
    edit record;
begin
    for edit in
        select relation, array_agg(accession.nested(changed, accession.record(relation, record_id) -> 'extra')
                                   || jsonb_build_object('id', record_id)) as rows
        from (select (q).relation, (q).record_id, jsonb_object_agg(key, value) as changed
              from (select unnest(questions) as q, unnest(fields) as answer) given, jsonb_each(answer)
              group by 1, 2) by_record
        group by relation
    loop
        perform accession.update_rows(edit.relation, edit.rows);
    end loop;
end $$;

-- Stores the rows that answers have staged. They count as those answers.
create procedure accession.store_for_answers(of_relation text, options accession.import_options)
language plpgsql as $$
begin
    options.fields := '{transcription, tei_blocks}';
    update survey set date_doubts = 1;
    execute format('call accession.%I($1, $2)', 'store_' || of_relation) using options, accession.id_block();
end $$;

-- Leaves in "given_answers" those that fit a question which is still open, and rejects the others. The first
-- for a cause also goes to that cause's questions which have no answer of their own.
create procedure accession.judge_answers()
language sql as $$
    with open_cause as materialized (
        select cause, q from (select accession.cause_of(q) as cause, q from accession.questions q where closed_by is null) asked
        where case when cause in (select accession.cause_of(q) from staged_answers s
                                  join accession.questions q on q.id = s.question_id) then accession.cause_holds(q) end
    ), read as materialized (
        select s.*, q, w, word, case when word is null then w.answer_type end as type,
               case when word is null then accession.answer_targets(w.answer_type, s.answer) end as targets
        from staged_answers s
        left join accession.questions q on q.id = s.question_id
        left join accession.wording(q) w on true
        cross join lateral (select case when lower(s.answer) = any (w.words || '{keep, ignore, take, merge}')
                                        then lower(s.answer) else accession.column_answer(q, s.answer) end as word) typed
    ), judged as materialized (
        select *, case
            when (q).id is null then format(accession._('there is no question %s'), question_id)
            when (q).answer is not null
                then format(accession._('question %s was already answered with "%s"'), question_id, accession._((q).answer))
            when ((q).closed_by is not null or not accession.cause_holds(q)) and not is_for_all
                then format(accession._('question %s is no longer open'), question_id)
            when "check" <> '' and rtrim("check", '+') <> accession.check_of(q, w)
                then format(accession._('question %s has changed since this sheet was written; use a new one'), question_id)
            when word = any ((w).words || '{keep, ignore}') or word = accession.column_answer(q, word) then null
            -- A date is one letter's, and a span is more likely meant for the column.
            when accession.column_doubt(q) is not null and type = 'date' and date_precision <> 'DAY'
                 and (date_precision = 'RANGE' or "check" like '%+')
                then format(accession._('"%s" does not answer question %s. %s'), answer, question_id, (w).advice)
            when type is null then format(accession._('"%s" does not answer question %s. %s'), answer, question_id, (w).advice)
            when type = 'column' then case when accession.column_named(q, answer) is null
                then format(accession._('"%s" is none of the columns that question %s lists'), answer, question_id) end
            when type = 'date' then case when date_precision = 'UNKNOWN'
                then format(accession._('the date "%s" %s'), answer,
                            coalesce(accession._(date_doubt), accession._('names no day'))) end
            when targets = '{}' then format(accession._('"%s" is no %s in the archive'), answer, accession._(type))
            when cardinality(targets) > 1
                then format(accession._('"%s" could be any of %s; answer with the id in brackets'), answer,
                            cardinality(targets))
        end as cause
        from read, accession.cause_of(q) shared,
             -- A sheet that showed one letter has asked about only that one, unless the answer is about its column.
             lateral (select (shared in (select cause from open_cause) and case
                 when accession.column_doubt(q) is not null and type = 'date' then false
                 else coalesce("check", '') = '' or "check" like '%+' or word = accession.column_answer(q, word) end) is true
             ) reach (is_for_all)
    ), rejected as (
        insert into accession.rejections (row_no, line, cause) select row_no, line, cause from judged where cause is not null)
    insert into given_answers
    select distinct on ((reached).id) row_no, line, reached, answer, word, type, targets, date_start, date_end, date_precision
    from (select j.*, j.q as reached from judged j where not is_for_all
          union all
          select j.*, o.q
          from (select distinct on (shared) * from judged where is_for_all and cause is null order by shared, row_no) j
          join open_cause o on o.cause = j.shared
          union all
          select j.*, o.q from judged j join open_cause o on (o.q).id = (j.q).id where is_for_all) given
    where cause is null order by (reached).id, (reached).id = (q).id desc;
$$;

create procedure accession.import_answers(options accession.import_options)
language plpgsql as $$
declare
    relation text;
    kind text;
begin
    call accession.open_work_tables('given_answers', 'corrections_due');
    call accession.screen('answers');
    call accession.reject_repeats('answers');
    delete from staged_answers where coalesce(answer, '') = '';
    -- The same sheet may come twice.
    delete from staged_answers s using accession.questions q where q.id = s.question_id and q.answer = s.answer;

    foreach relation in array array(
        select distinct q.relation from accession.questions q join staged_answers s on s.question_id = q.id
        where q.relation <> 'files' order by 1)
    loop
        execute format('select from %s where id in (select record_id from accession.questions q
                        join staged_answers s on s.question_id = q.id) order by id for update', relation);
    end loop;
    call accession.judge_answers();

    foreach kind in array array(select (q).kind from given_answers group by 1 order by min(row_no)) loop
        if to_regproc('accession.answer_' || kind) is not null then
            execute format('call accession.%I($1)', 'answer_' || kind) using options;
        end if;
    end loop;
    call accession.follow_renames(options.rewrites_mentions);
    delete from row_tally where rows is null;
    insert into row_outcomes select row_no, 'updated' from given_answers;
    update accession.questions asked set closed_by = accession.current_import(), answer = a.answer
    from given_answers a where (a.q).id = asked.id;

    -- Last, so that no other answer is left with a record that is gone.
    call accession.merge_and_delete();
    if exists (select from corrections_due where action = 'merge')
       or exists (select from given_answers where (q).relation = 'persons') then
        call accession.settle_names();
    end if;
    call accession.claim_waiting_scans();
end $$;
