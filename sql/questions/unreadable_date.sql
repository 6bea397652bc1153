-- A date that is impossible, in the future or ambiguous. "detail" has the reason in words, and
-- what an earlier answer has said of its column: the "years" or the "order".

create procedure accession.ask_unreadable_dates(of_relation text, block text)
language plpgsql as $$
begin
    execute accession.expand($sql$
        insert into new_questions (kind, relation, record_id, field, topic, found, detail, line)
        select 'unreadable_date', '@relation', accession.record_id(s.id, s.new_id, $1, s.row_no), d.field,
               md5(d.written), d.written, jsonb_build_object('reason', d.doubt), s.line
        from @staged s, lateral (values [[fields,: ('@field', s.@written_as, s.@doubt)]]) d (field, written, doubt)
        where coalesce([[fields,: s.@doubt]]) is not null and d.doubt <> '' and s.is_deleted is not true
    $sql$, of_relation) using block;
end $$;

create function accession.unreadable_date_holds(q accession.questions, stored jsonb) returns boolean
language sql stable as $$
    select coalesce(stored ->> (accession.date_columns(q.field))[1], stored ->> (accession.date_columns(q.field))[2]) is null
$$;

-- What a date lacks that its whole column lacks: 'years', 'order' or null.
create function accession.column_doubt(q accession.questions) returns text
language sql immutable as $$
    select case when q.kind <> 'unreadable_date' then null
                when starts_with(q.detail ->> 'reason', 'has no century') then 'years'
                when starts_with(q.detail ->> 'reason', 'could begin with') then 'order' end
$$;

create function accession.list_asking(q accession.questions) returns text
language plpgsql stable as $$
begin
    return coalesce(q.detail ->> 'list', (select coalesce(collection, file) from accession.imports where id = q.asked_by));
end $$;

create function accession.unreadable_date_cause(q accession.questions) returns text
language sql stable as $$
    select q.field || ':' || case when accession.column_doubt(q) is null then 'text:' || q.found
                                  else accession.column_doubt(q) || ':' || accession.list_asking(q) end
$$;

-- The first release named a setting in the reason.
create function accession.unreadable_date_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The %s "%s" %s.'), accession._(replace(q.field, '_', ' ')), q.found,
               accession._(split_part(q.detail ->> 'reason', ' (', 1))),
        case doubt
            when 'years' then accession._('Answer with the years that this column''s dates lie in, a hundred at most, such as '
                                          '1873-1972.')
            when 'order' then accession._('Answer "dmy" if this column''s dates begin with the day, or "mdy" if with the '
                                          'month.')
            else accession._('Answer with a date such as 1921-03-04, or "ignore".') end,
        case doubt when 'order' then '{dmy, mdy, ignore}' else '{ignore}' end::text[], 'date')
    from accession.column_doubt(q) doubt
$$;

-- An answer as "1873-1972", "dmy" or "mdy", if it says how to read the question's column.
create function accession.column_answer(q accession.questions, answer text) returns text
language sql stable as $$
    select case accession.column_doubt(q)
        when 'order' then substring(lower(answer) from '^(dmy|mdy)$')
        when 'years' then case when years[2]::integer - years[1]::integer between 0 and 99
                               then array_to_string(years, '-') end end
    from regexp_match(answer, '^([12][0-9]{3}) *(?:-|–|bis|to) *([12][0-9]{3})$') years
$$;

-- The dates whose column a staged answer is about, with how to read them; see src/import/reread.c.
create function accession.dates_to_reread()
returns table (question_id bigint, written text, first_year text, last_year text, day_order text)
language sql stable as $$
    with given as materialized (
        select distinct on (cause) cause, jsonb_build_object(accession.column_doubt(q), word) as reading
        from staged_answers s join accession.questions q on q.id = s.key::bigint,
             accession.column_answer(q, s.answer) word, accession.unreadable_date_cause(q) cause
        where s.problem is null and word is not null and q.answer is null order by cause, s.row_no)
    select id, found, split_part(known ->> 'years', '-', 1), split_part(known ->> 'years', '-', 2), known ->> 'order'
    from (select id, found, detail, accession.unreadable_date_cause(q) as cause from accession.questions q
          where exists (select from given) and kind = 'unreadable_date' and closed_by is null offset 0) asked
    join given using (cause), lateral (select detail || reading) both_said (known)
$$;

-- The text stays: it is what the source wrote. A date that its column's answer leaves in another doubt
-- is asked about anew.
create procedure accession.answer_unreadable_date(options accession.import_options)
language sql as $$
    with reread as (
        update given_answers a
        set (date_start, date_end, date_precision) = (r.date_start, r.date_end, r.date_precision),
            type = case when r.date_doubt is null then 'date' end
        from reread_dates r where r.question_id = (a.q).id and a.word = accession.column_answer(a.q, a.word)
        returning a.q, a.word, r.date_doubt)
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, line)
    select (q).kind, (q).relation, (q).record_id, (q).field, md5((q).topic), (q).found,
           (q).detail || jsonb_build_object('reason', date_doubt, 'list', accession.list_asking(q),
                                            accession.column_doubt(q), word),
           (q).line
    from reread where date_doubt is not null;

    select accession.set_fields(array_agg(q), array_agg(jsonb_build_object(
               columns[1], date_start, columns[2], date_end, columns[3], date_precision)))
    from given_answers, accession.date_columns((q).field) columns
    where (q).kind = 'unreadable_date' and type = 'date';
$$;
