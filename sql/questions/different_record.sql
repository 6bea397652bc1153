-- A row may be somebody else than the record that has its key, or may be any of several records. It is
-- not applied, and waits in "detail" with its words. "found" is what it says.

-- The loose rows that have no record, with the living one that each might be.
create function accession.unclear_rows(of_relation text) returns table (row_no integer, id uuid, is_other boolean)
language sql stable as $$
    select distinct on (row_no) row_no, id, is_other and l.key = p.key
    from weighed_pairs join loose_rows l using (row_no) join stored_rows p using (id)
    left join fitting_pairs f using (row_no, id)
    where not exists (select from row_pairs where row_pairs.row_no = l.row_no)
      and not exists (select from row_pairs where row_pairs.id = p.id)
      and (f.score is not null or l.key = p.key
           or (not is_other and l.first_key is null and accession.key_family(l.key) = accession.key_family(p.key)))
      and (accession.record(of_relation, id) is not null or l.collection is null)
    order by row_no, l.key = p.key desc, f.score desc nulls last, id
$$;

-- Once the rows are paired. A question about a row that its list no longer has, or that has found its
-- record, is closed. "collection" is that of a whole list, else null.
create procedure accession.ask_different_records(of_relation text, collection text)
language plpgsql as $$
declare
    said text;
begin
    if exists (select from weighed_pairs) then
        create index if not exists staged_words_id on staged_words (id);
    end if;
    execute accession.expand($sql$
        with unclear as materialized (
            select * from accession.unclear_rows('@relation')
        ), unloosened as (
            delete from loose_rows where row_no in (select row_no from unclear)
        ), held as (
            delete from @staged s using unclear u where u.row_no = s.row_no
            returning u.id as record_id, u.is_other, s.row_no, s.line, s.action, s.key, s.fingerprint,
                      jsonb_strip_nulls(to_jsonb(s.*) - 'extra') || jsonb_build_object('extra', s.extra) as cells
        ), rejected as (
            insert into accession.rejections (row_no, line, cause)
            select row_no, line, format(accession._('the row is not the %s "%s", which has its key'),
                                        accession.noun('@relation'),
                                        accession.label('@relation', record_id))
            from held where action is not null)
        insert into new_questions (kind, relation, record_id, field, topic, found, line, detail)
        select 'different_record', '@relation', record_id, 'record', fingerprint, accession.gist(cells), line,
               jsonb_build_object('row', cells, 'is_other', is_other, 'list', $1, 'words', (
                   select jsonb_agg(w)
                   from (select distinct jsonb_array_elements_text(coalesce(cells -> 'senders', '[]')
                             || coalesce(cells -> 'receivers', '[]') || coalesce(cells -> 'tags', '[]'))::integer) used (id),
                        lateral (select * from staged_words where id = used.id offset 0) w))
        from held where action is null
    $sql$, of_relation) using collection;

    update accession.questions q set closed_by = accession.current_import()
    where kind = 'different_record' and closed_by is null and relation = of_relation
      and (detail ->> 'list' = collection or topic in (select fingerprint::text from loose_rows))
      and (record_id, topic) not in (select record_id, topic from new_questions where kind = 'different_record');

    select format(accession._('What an earlier question is about was again left out: %s.'),
                  accession.rows_from(count(*), min(line)))
    into said from new_questions n
    where kind = 'different_record' and exists (
        select from accession.questions q
        where (q.record_id, q.kind, q.topic) = (n.record_id, n.kind, n.topic)
          and (q.closed_by is null or q.answer is not null))
    having count(*) > 0;
    call accession.warn(said);
end $$;

-- A record that was deleted or merged keeps its key, so the row still waits. One that was undone does not.
create function accession.different_record_holds(q accession.questions, stored jsonb) returns boolean
language sql stable as $$
    select stored is not null or accession.former_id(q.relation, q.record_id::text) is not null
$$;

create function accession.different_record_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select case when stored is null then accession.worded(
        format(accession._('The row "%s" has the key of another %s, which was deleted or merged. Nothing was changed.'),
               q.found, accession.noun(q.relation)),
        format(accession._('Answer "add" to store the row as a new %s, or "keep" to leave it out.'),
               accession.noun(q.relation)),
        '{add, keep}', in_file => q.found)
    else accession.worded(
        format(case when (q.detail -> 'is_other')::boolean
                    then accession._('The row with its key says "%s", but the %s is "%s". Nothing was changed.')
                    else accession._('The row "%s" may or may not be the %s "%s". Nothing was changed.') end,
               q.found, accession.noun(q.relation), ours),
        format(accession._('Answer "add" to store the row as a new %1$s, "take" to change this %1$s by it, or "keep" to leave '
                           'it out.'),
               accession.noun(q.relation)),
        '{add, take, keep}', in_database => ours, in_file => q.found,
        at_stake => (stored - accession.scan_columns() - '{sender_id, metadata_complete}'::text[])::text) end
    from accession.record(q.relation, q.record_id) stored, accession.gist(stored) ours
$$;

-- Stages the waiting rows of a relation's answers again, each under the answer's row number.
create procedure accession.stage_waiting_rows(of_relation text)
language plpgsql as $$
declare
    next_word integer := accession.open_staging(of_relation);
    a accession.given_answers;
    cells jsonb;
    new_ids jsonb;
    list text;
    key text;
    staged_id uuid;
begin
    for a in select * from given_answers
             where (q).kind = 'different_record' and (q).relation = of_relation and word in ('add', 'take') order by row_no
    loop
        cells := (a.q).detail -> 'row';
        with word as materialized (
            select w, next_word + nth - 1 as new_id
            from jsonb_array_elements(nullif((a.q).detail -> 'words', 'null')) with ordinality e (w, nth)
        ), staged as (
            insert into staged_words
            select (jsonb_populate_record(null::staged_words, w || jsonb_build_object('id', new_id, 'first_row', a.row_no))).*
            from word)
        select jsonb_object_agg(w ->> 'id', new_id), next_word + count(*) into new_ids, next_word from word;
        for list in select m.list from accession.merged_lists m where holds = 'words' and cells ? m.list loop
            cells := cells || jsonb_build_object(list, array(select new_ids -> jsonb_array_elements_text(cells -> list)));
        end loop;

        key := cells ->> 'key';
        execute accession.expand('select $2 from @staged where key = $1', of_relation)
        into staged_id using key, (a.q).record_id;
        if a.word = 'take' then
            key := accession.last_imported(of_relation, (a.q).record_id) ->> 'key';
        elsif coalesce(staged_id, accession.former_id(of_relation, key), accession.find(of_relation, key)) is not null then
            key := accession.free_key(of_relation, key);
        end if;
        execute accession.expand('insert into @staged select * from jsonb_populate_record(null::@staged, $1)', of_relation)
        using cells || jsonb_build_object('row_no', a.row_no, 'line', a.line, 'key', key, 'first_key', null);
    end loop;
end $$;

-- Unlike other answers, these import the row, so that its list finds it unchanged next time.
create procedure accession.answer_different_record(options accession.import_options)
language plpgsql as $$
declare
    of_relation text;
begin
    foreach of_relation in array array(select distinct (q).relation from given_answers
                                       where (q).kind = 'different_record' and word in ('add', 'take')) loop
        call accession.stage_waiting_rows(of_relation);
        call accession.store_for_answers(of_relation, options);
    end loop;
end $$;
