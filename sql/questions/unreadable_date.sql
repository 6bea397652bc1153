-- A date that is impossible, in the future or ambiguous. "detail" has the reason in words.

create procedure accession.ask_unreadable_dates(of_relation text, block text)
language plpgsql as $$
begin
    execute accession.expand($sql$
        insert into new_questions (kind, relation, record_id, field, topic, found, detail, line)
        select 'unreadable_date', '@relation', accession.record_id(s.id, s.new_id, $1, s.row_no), d.field,
               md5(d.written), d.written, jsonb_build_object('reason', d.doubt), s.line
        from @staged s, lateral (values [[fields,: ('@field', s.@written_as, s.@doubt)]]) d (field, written, doubt)
        where coalesce([[fields,: s.@doubt]]) is not null and d.doubt is not null and s.is_deleted is not true
    $sql$, of_relation) using block;
end $$;

create function accession.unreadable_date_holds(q accession.questions, stored jsonb) returns boolean
language sql stable as $$
    select coalesce(stored ->> (accession.date_columns(q.field))[1], stored ->> (accession.date_columns(q.field))[2]) is null
$$;

create function accession.unreadable_date_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format('The %s "%s" %s.', replace(q.field, '_', ' '), q.found, q.detail ->> 'reason'),
        'Answer with a date such as 1921-03-04, or "ignore".', '{ignore}', 'date')
$$;

-- The text stays: it is what the source wrote.
create procedure accession.answer_unreadable_date(options accession.import_options)
language sql as $$
    select accession.set_fields(array_agg(q), array_agg(jsonb_build_object(
               columns[1], date_start, columns[2], date_end, columns[3], date_precision)))
    from given_answers, accession.date_columns((q).field) columns
    where (q).kind = 'unreadable_date' and type = 'date';
$$;
