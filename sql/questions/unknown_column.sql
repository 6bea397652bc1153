-- A catalogue has made letters, and has no column for their senders or their dates, but others that nothing
-- was made of. "found" is the field that lacks, and "detail" has those headers with sample cells. The
-- question is about no record.

create procedure accession.ask_unknown_columns(options accession.import_options)
language plpgsql as $$
declare
    this_import accession.imports := (select i from accession.imports i where id = accession.current_import());
    lacking text[] := array(
        select field from (values ('sender_name', '{sender_name, sender_person_id}'), ('date', '{date, date_iso, date_raw}')
                          ) wanted (field, any_of)
        where not options.fields && any_of::text[]);
    samples jsonb;
    said text;
begin
    if lacking = '{}' or options.collection is null or not exists (
        select from jsonb_array_elements(this_import.reading -> 'columns') c
        where c ->> 'field' = 'extra' and not c ? 'part_of')
    then
        return;
    end if;
    select jsonb_object_agg(key, cells) into samples
    from (select key, (array_agg(distinct left(value, 40)))[:3] as cells
          from (select v.extra from accession.merge_steps m,
                     lateral (select extra from accession.base_documents where step = m.step and action = 'created' limit 50) v
                where m.import_id = this_import.id and m.relation = 'documents') new, jsonb_each_text(extra)
          where value is not null
            and not this_import.reading -> 'columns' @> jsonb_build_array(jsonb_build_object('header', key, 'part_of', 'date'))
          group by key order by key limit 50) sampled;
    if samples is null then
        return;
    end if;

    insert into new_questions (kind, relation, record_id, field, topic, subject, found, detail)
    select 'unknown_column', 'files', md5(array(select jsonb_object_keys(samples))::text)::uuid, 'record', field,
           this_import.file, field, samples
    from unnest(lacking) field;
    delete from new_questions n
    where kind = 'unknown_column' and exists (select from accession.questions q
                                              where (q.record_id, q.topic) = (n.record_id, n.topic) and answer is not null);
    select format(accession._('No column was found for %s of its new letters. '
                              'If one of these is that, say so in the review sheet: %s.'),
                  string_agg(accession.lacking_in_words(n.found), ' ' || accession._('or') || ' ' order by n.found desc),
                  (select string_agg('"' || header || '"', ', ') from jsonb_object_keys(samples) header))
    into said from new_questions n where kind = 'unknown_column' having count(*) > 0;
    call accession.warn(said);
end $$;

create function accession.lacking_in_words(field text) returns text
language sql stable as $$
    select case field when 'date' then accession._('the date') else accession._('the sender') end
$$;

create function accession.unknown_column_holds(q accession.questions, nothing jsonb) returns boolean
language sql stable as $$
    select not exists (select from accession.answered_columns where field = q.found and q.detail ? header)
$$;

create function accession.unknown_column_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('Which column has %s?'), accession.lacking_in_words(q.found)),
        accession._('Answer with the column''s title, or "ignore" if there is none.'), '{ignore}', 'column',
        array(select format('%s: %s', key, (select string_agg(cell, '; ') from jsonb_array_elements_text(value) cell))
              from jsonb_each(q.detail)))
$$;

-- The header that an answer means: by itself, or as the sheet offers it with its samples.
create function accession.column_named(q accession.questions, answer text) returns text
language sql stable as $$
    select header from jsonb_object_keys(q.detail) header
    where accession.fold(answer) = accession.fold(header) or starts_with(answer, header || ': ')
    order by header = answer desc, length(header) desc limit 1
$$;

-- The program goes on from here; see src/import/answered_columns.c.
create procedure accession.answer_unknown_column(options accession.import_options)
language sql as $$
    select accession.insert_rows('accession.answered_columns', array(
        select jsonb_build_object('id', accession.new_id(), 'header', accession.column_named(q, answer), 'field', (q).found)
        from given_answers where (q).kind = 'unknown_column' and type = 'column'));
$$;

-- A catalogue's row for each letter that has a cell under a header just named, and no file has given that field.
create function accession.cells_of_answered_columns() returns setof jsonb
language sql stable as $$
    select jsonb_object_agg(c.field, b.extra ->> c.header) || jsonb_build_object('index', b.id)
    from accession.answered_columns c join accession.base_documents b on b.is_current and b.extra ->> c.header is not null
    where c.answered_by = accession.current_import() and exists (select from documents d where d.id = b.id)
      and case c.field when 'date' then b.date_text is null else b.sender_text is null and b.sender_id is null end
    group by b.id order by b.id
$$;

-- Stores those rows. They count as the answer, and leave each base its key and fingerprint.
create procedure accession.store_answered_columns(is_preview boolean)
language plpgsql as $$
declare
    tallies accession.row_tally[] := array(select row(t.*)::accession.row_tally from row_tally t);
    outcomes accession.row_outcomes[] := array(select row(o.*)::accession.row_outcomes from row_outcomes o);
    options accession.import_options;
begin
    delete from staged_documents where problem is not null;
    call accession.screen('documents');
    update staged_documents s set fingerprint = b.fingerprint, lists_fingerprint = null
    from accession.base_documents b where b.id = s.key::uuid and b.is_current;
    options.fields := '{}';
    options.is_export := false;
    options.is_preview := is_preview;
    call accession.store_documents(options, accession.id_block());
    call accession.open_work_tables('row_tally', 'row_outcomes');
    insert into row_tally select * from unnest(tallies);
    insert into row_outcomes select * from unnest(outcomes);
end $$;
