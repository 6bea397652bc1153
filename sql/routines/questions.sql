-- Questions: asking each once, knowing which are still open, and putting them into words.

-- Whether a document's text still has the name that a question is about. It goes by words, since
-- "Walter Muster" may be written within "Walter und Eugenie Muster".
create function accession.still_names(q accession.questions, document jsonb) returns boolean
language plpgsql stable as $$
declare
    written text := document ->> case q.field when 'receivers' then 'receiver_text' else 'sender_text' end;
begin
    return written is null or not exists (
        select from string_to_table(accession.fold(q.found), ' ') word where strpos(accession.fold(written), word) = 0);
end $$;

-- Whether what raised a question still holds. It is worked out on reading, so that a question
-- closes by itself when any client removes its cause.
create function accession.cause_holds(q accession.questions) returns boolean
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    return (
        select case
            when q.field = 'record' then record is null
            when record is null then false
            when q.kind = 'edit_conflict' then exists (
                select from jsonb_each(q.detail -> 'theirs') theirs
                where theirs.value <> coalesce(accession.flat(record) -> theirs.key, 'null'))
            when q.field in ('sender_id', 'co_senders', 'receivers') and not accession.still_names(q, record) then false
            when q.field = 'sender_id' then record ->> 'sender_id' is null
            when q.field = 'receivers' then not exists (
                select from document_receivers l
                where l.document_id = q.record_id
                  and l.person_id in (select accession.living_person(c) from unnest(q.candidates) c))
            when q.field = 'co_senders' then not exists (
                select from document_co_senders l
                where l.document_id = q.record_id
                  and l.person_id in (select accession.living_person(c) from unnest(q.candidates) c))
            when q.kind = 'unreadable_date' then
                coalesce(record ->> q.field, record ->> (q.field || '_start'), record ->> (q.field || '_end')) is null
            when q.kind = 'possible_duplicate_person' then
                exists (select from persons where id = q.candidates[1] and provisional)
                and accession.full_name(record ->> 'first_name', record ->> 'last_name') is not distinct from q.found
            when q.kind = 'duplicate_key' then
                exists (select from documents where id = q.candidates[1]) and record ->> 'source_ref' = q.subject
            when q.kind = 'scan_name_taken' then record ->> 'source_ref' is null
            when q.kind = 'several_parents' then record ->> 'parent_id' = q.candidates[1]::text
            when q.kind = 'ambiguous_mention' then exists (
                select from transcription_block_mentioned_persons m
                where m.block_id = q.record_id and m.person_id = (q.detail ->> 'person_id')::uuid
                  and coalesce(m.display_name, q.found) = q.found)
            else true
        end
        from accession.record(q.relation, q.record_id) record);
end $$;

create view accession.open_questions as
select * from accession.questions q where closed_by is null and accession.cause_holds(q);

-- Files the temporary table "asks", leaving out what is open or has been answered.
create procedure accession.file_questions()
language sql as $$
    insert into accession.questions (kind, relation, record_id, field, topic, subject, found, detail, candidates, line)
    select kind, relation, record_id, field, topic, coalesce(subject, accession.label(relation, record_id)),
           found, detail, candidates, line
    from (select distinct on (record_id, kind, field, topic) * from asks
          order by record_id, kind, field, topic, seq) a
    where not exists (select from accession.questions q
                      where (q.record_id, q.kind, q.field, q.topic) = (a.record_id, a.kind, a.field, a.topic)
                        -- A field's conflict is raised only when the file changes, so each is a new one.
                        and (q.closed_by is null
                             or (q.answer is not null and (q.kind <> 'edit_conflict' or q.field = 'record'))))
    order by line, seq;
$$;

-- One side of a conflict in words. Of a date's columns, the text says it best.
create function accession.side_of(q accession.questions, fields jsonb) returns text
language sql stable as $$
    select case when q.field in ('date', 'birth_date', 'death_date')
        then nullif(concat_ws(' ', fields ->> (q.field || '_text'), '(' || nullif(concat_ws(' to ',
                 coalesce(fields ->> q.field, fields ->> (q.field || '_start')), fields ->> (q.field || '_end')),
                 '') || ')'), '')
        else accession.value_in(null, q.field, fields -> q.field) end
$$;

-- The present name of the person whose rename an ambiguous mention is about.
create function accession.new_name_in(q accession.questions) returns text
language sql stable as $$
    select coalesce((select accession.full_name(first_name, last_name) from persons
                     where id = (q.detail ->> 'person_id')::uuid), q.detail ->> 'new_name')
$$;

-- A question for people: what was found, and what to do about it.
create function accession.wording(
    q accession.questions, out text text, out advice text, out in_database text, out in_file text)
language plpgsql stable as $$
declare
    role text := case q.field when 'receivers' then 'receiver' when 'co_senders' then 'co-sender' else 'sender' end;
begin
    case
    when q.field = 'record' then
        text := format('This %s was deleted, and the file has since changed its row.', accession.noun(q.relation));
        advice := 'Answer "keep" to leave it deleted, or "take" and then import the file again.';
    when q.kind = 'edit_conflict' then
        in_database := accession.side_of(q, accession.flat(accession.record(q.relation, q.record_id)));
        in_file := accession.side_of(q, q.detail -> 'theirs');
        text := format('The %s was edited to %s, and the file now says %s.',
                       replace(regexp_replace(q.field, '_id$|^extra\.', ''), '_', ' '),
                       coalesce('"' || in_database || '"', 'nothing'), coalesce('"' || in_file || '"', 'nothing'));
        advice := 'Answer "keep" for the edit, or "take" for the file''s value.';
    when q.kind in ('ambiguous_sender', 'ambiguous_receiver') then
        text := format('The %s "%s" could be any of %s people.', role, q.found, cardinality(q.candidates));
        advice := 'Answer with one of the candidates, or "ignore".';
    when q.kind = 'unknown_sender' then
        text := format(case when q.detail ? 'last_name' then 'The sender "%s" is not in the register.'
                            else 'The sender "%s" has no first name.' end, q.found);
        advice := case when q.detail ? 'last_name' then 'Add them to the register, or answer' else 'Answer' end
                  || ' with a person or "ignore".';
    when q.kind = 'doubtful_name' then
        text := format('The %s "%s" does not name anybody for certain.', role, q.found);
        advice := 'Answer with a person, or "ignore".';
    when q.kind = 'unreadable_date' then
        text := format('The %s "%s" %s.', replace(q.field, '_', ' '), q.found, q.detail ->> 'reason');
        advice := 'Answer with a date such as 1921-03-04, or "ignore".';
    when q.kind = 'possible_duplicate_person' then
        text := format('"%s" is in the register, and was also made from a catalogue.', q.found);
        advice := 'Answer "merge" if they are one person, or "keep".';
    when q.kind = 'duplicate_key' then
        text := format('The key "%s" stands on an earlier row with other cells, so this row became a second document.',
                       q.found);
        advice := 'Answer "keep" if these are two letters. If they are one, delete this document.';
    when q.kind = 'scan_name_taken' then
        text := format('The document "%s" already has another scan, so this one became a new document.', q.found);
        advice := 'Answer "keep", or give it a shelf mark of its own.';
    when q.kind = 'missing_from_source' then
        text := format('Its row has no key and is no longer in "%s"; it was changed or removed.', q.found);
        advice := format('Answer "keep", or "take" to delete the %s.', accession.noun(q.relation));
    when q.kind = 'several_parents' then
        text := format('The tag "%s" has %s parents, and was put under the first.', q.found, cardinality(q.candidates));
        advice := 'Answer with one of the candidates, or "keep".';
    when q.kind = 'ambiguous_mention' then
        text := format('"@%s" stands for several people here, one of whom is now "%s".', q.found, accession.new_name_in(q));
        advice := 'Answer "take" to rewrite every such mention, or "keep".';
    end case;
end $$;

-- The persons whose names differ from one only in spelling or in order: Mueller for Müller, or
-- "Müller Hans". They are offered, and never applied unasked.
create function accession.near_misses(name text) returns uuid[]
language plpgsql stable set enable_seqscan = off as $$
begin
    return array(
        select distinct id
        from accession.loosen(name) loose,
             unnest(array[loose, regexp_replace(loose, '^(.*) ([^ ]+)$', '\2 \1'),
                          regexp_replace(loose, '^([^ ]+) (.*)$', '\2 \1'),
                          regexp_replace(loose, '^(.*), (.*)$', '\2 \1')]) spelling,
             lateral (select id from persons
                      where accession.loosen(accession.full_name(first_name, last_name)) = spelling offset 0) person
        order by id);
end $$;

-- A question's candidates as an answer may name them.
create function accession.candidates_of(q accession.questions) returns text[]
language plpgsql stable as $$
begin
    return array(
        select translate(described, E'\n', ' ')
        from unnest(case when q.kind in ('unknown_sender', 'doubtful_name') then accession.near_misses(q.found)
                         else q.candidates end) with ordinality candidate (id, n)
        cross join lateral (select case
            when q.kind = 'several_parents' then
                (select format('%s [%s]', name, coalesce(source_ref, t.id::text)) from tags t where t.id = candidate.id)
            when q.kind in ('duplicate_key', 'scan_name_taken') then accession.label('documents', candidate.id)
            else accession.describe_person(accession.living_person(candidate.id)) end as described) words
        where described is not null
        group by described order by min(n) limit 50);
end $$;
