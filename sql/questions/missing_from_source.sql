-- A list had a row without a key, and has it no more; or it has given a row's number to another row.
-- "found" is the collection. The candidate, if there is one, is the new record that is likely its twin:
-- the same row, edited.

-- Once the keys are settled. A row that is back closes its question, also in a sheet of mended rows.
create procedure accession.ask_missing_from_source(of_relation text, block text, is_whole boolean)
language plpgsql as $$
begin
    update accession.questions set closed_by = accession.current_import()
    where kind = 'missing_from_source' and closed_by is null
      and record_id in (select id from unchanged_rows union all select id from row_pairs);
    if not is_whole then
        return;
    end if;

    with missing as materialized (
        select id, collection,
               exists (select from accession.questions
                       where record_id = p.id and kind = 'missing_from_source' and (closed_by is null or answer is not null)
                       offset 0) as was_asked
        from (select * from stored_rows p where is_own and not exists (select from row_pairs where id = p.id) offset 0) p
        where (accession.is_content_key(key) or id in (select id from key_moves where row_no is null))
          and id not in (select record_id from new_questions where kind = 'different_record')
          and accession.record(of_relation, id) is not null
    ), twin as (
        select id, row_no
        from (select id, row_no, count(*) over (partition by id order by agree - differ desc) as as_good_for_record,
                     count(*) over (partition by row_no order by agree - differ desc, was_asked) as as_good_for_row
              from weighed_pairs join missing using (id) join loose_rows l using (row_no)
              where agree > 0 and agree * 2 >= differ and not is_other
                and not exists (select from row_pairs where row_no = l.row_no)) ranked
        where as_good_for_record = 1 and as_good_for_row = 1
    ), superseded as (
        update accession.questions set closed_by = accession.current_import()
        where kind = 'missing_from_source' and closed_by is null and record_id in (select id from twin))
    insert into new_questions (kind, relation, record_id, field, topic, found, candidates)
    select 'missing_from_source', of_relation, id, 'id', twin_id, collection, array_remove(array[twin_id], null)
    from missing left join twin using (id), lateral (select accession.id_in(block, row_no)) new (twin_id)
    -- A twin is news. A row that could not be read may be any of those that seem to be missing.
    where row_no is not null
       or (not was_asked and (select count(*) from missing) - (select count(*) from twin) > (select problems from survey));
end $$;

create function accession.missing_from_source_holds(q accession.questions, stored jsonb) returns boolean
language sql immutable as $$
    select true
$$;

-- What would go with a record, in words; null for nothing.
create function accession.what_hangs_on(relation text, record_id uuid) returns text
language sql stable as $$
    select string_agg(case count when 1 then accession._('its ' || noun)
        else accession.amount(count, noun) end, ', ' order by nth)
    from (values
        (1, 'scan', (select greatest(count(*), (select count(file_hash) from documents where id = $2))
                     from document_scans where document_id = $2)),
        (2, 'transcription block', (select count(*) from transcription_blocks where document_id = $2)),
        (3, 'journey item', (select count(*) from journey_items where document_id = $2)),
        (4, 'letter link', (select count(*) from documents where sender_id = $2)
                           + (select count(*) from document_receivers where person_id = $2)
                           + (select count(*) from document_co_senders where person_id = $2)),
        (5, 'relationship', (select count(*) from person_relationships where $2 in (person_id, related_person_id))),
        (6, 'hand edit', (select count(*) from jsonb_object_keys(accession.changed_since_import(relation, record_id)) name
                          where not accession.states_no_fact(name) and name <> 'date_text'))
    ) part (nth, noun, count)
    where count > 0
$$;

create function accession.missing_from_source_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        concat_ws(' ', format(accession._('Its row is no longer in "%s"; it was changed or removed.'), q.found),
                  case when twin is not null
                       then format(accession._('It is likely the row that now says "%s".'), accession.gist(twin)) end),
        format(case when twin is null then accession._('Answer "keep", or "take" to delete the %s%s.')
                    else accession._('Answer "merge" if the two are one, "keep", or "take" to delete the %s%s.') end,
               accession.noun(q.relation),
               ' ' || accession._('with') || ' ' || accession.what_hangs_on(q.relation, q.record_id)),
        case when twin is not null then '{merge}'::text[] end || '{keep, take}',
        candidates => array[accession.label_of(q.relation, twin)])
    from accession.record(q.relation, q.candidates[1]) twin
$$;

create procedure accession.answer_missing_from_source(options accession.import_options)
language plpgsql as $$
declare
    of_relation text;
begin
    with judged as (
        select row_no, case
            when word = 'take' and not options.may_delete
                then accession._('the inbox takes answers that delete only with the setting allow_deletes on')
            when word = 'merge' and count(*) over (partition by word, (q).candidates[1] order by row_no) > 1
                then accession._('an earlier line merges the same row into another') end as cause
        from given_answers a where (q).kind = 'missing_from_source'
    ), refused as (
        delete from given_answers a using judged where judged.row_no = a.row_no and cause is not null
        returning a.row_no, a.line, cause)
    insert into accession.rejections (row_no, line, cause) table refused;

    foreach of_relation in array array(select distinct (q).relation from given_answers
                                       where (q).kind = 'missing_from_source' and word = 'merge') loop
        call accession.open_work_tables('twins');
        insert into twins
        select row_no, line, (q).record_id, (q).candidates[1] from given_answers
        where (q).kind = 'missing_from_source' and (q).relation = of_relation and word = 'merge';
        call accession.join_twins(of_relation, options);
    end loop;

    insert into corrections_due (relation, action, id)
    select (q).relation, 'delete', (q).record_id from given_answers where (q).kind = 'missing_from_source' and word = 'take';
end $$;
