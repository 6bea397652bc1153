-- Questions: asking each once, and what every kind of question must provide.
--
-- A kind is the file KIND.sql in this folder. It has whatever asks it, by adding to the work table
-- "new_questions", and these routines, which dispatch.sql finds by their names:
--
--   KIND_holds(q, record)  whether its cause still holds, given its record as JSON. This is worked
--                          out on reading, so a question closes by itself when any client mends it.
--   KIND_wording(q)        the question for people, and what may answer it.
--   KIND_cause(q)          if there is one: text that the questions of one cause share. Each record has
--                          its own row, but people are asked once, and their answer goes to all.
--   answer_KIND(options)   carries out its rows of "given_answers". It may be left out, since "keep"
--                          and "ignore" close any question and change nothing. No base moves, so an
--                          answer counts as an edit by hand, and survives later imports.

create type accession.wording as (
    text        text,
    advice      text,
    words       text[],  -- the words to offer as answers
    answer_type text,    -- 'person', 'tag', 'date' or 'column', if more than a word may answer
    candidates  text[],  -- as an answer may name them
    in_database text,
    in_file     text,
    letters     bigint,  -- how many an answer mends, if not one
    at_stake    text     -- what an answer might overwrite, the same in every language
);

create function accession.worded(
    text text, advice text, words text[], answer_type text default null, candidates text[] default '{}',
    in_database text default null, in_file text default null, letters bigint default null,
    at_stake text default null) returns accession.wording
language sql immutable as $$
    select text, advice, words, answer_type,
           array(select translate(described, E'\n', ' ') from unnest(candidates) with ordinality c (described, nth)
                 where described is not null group by described order by min(nth) limit 50),
           in_database, in_file, letters, at_stake
$$;

-- Files "new_questions", leaving out what is open or has been answered.
create procedure accession.file_questions()
language sql as $$
    insert into accession.questions (
        kind, relation, record_id, field, topic, subject, found, detail, candidates, line, asked_by)
    select kind, relation, record_id, field, coalesce(topic, ''), coalesce(subject, accession.label(relation, record_id)),
           found, coalesce(detail, '{}'), coalesce(candidates, '{}'), line, (select accession.current_import())
    from (select distinct on (record_id, kind, field, topic) * from new_questions
          order by record_id, kind, field, topic, line) a
    where not exists (select from accession.questions q
                      where (q.record_id, q.kind, q.field, q.topic) = (a.record_id, a.kind, a.field, coalesce(a.topic, ''))
                        -- A field's conflict is raised only when the file changes, so each is a new one.
                        and (q.closed_by is null
                             or (q.answer is not null and (q.kind <> 'edit_conflict' or q.field = 'record')))
                      offset 0)
    order by line, record_id, field <> 'sender_id', kind, field, topic;
$$;

-- Outside an import, a question about persons belongs to the one that made the later of them.
create procedure accession.file_questions_of_no_import()
language sql as $$
    insert into accession.questions (kind, relation, record_id, field, topic, subject, found, detail, candidates, asked_by)
    select kind, relation, record_id, field, topic, accession.label(relation, record_id), found, detail, candidates,
           coalesce((select max(import_id) from accession.base_persons b join accession.merge_steps using (step)
                     where b.id = any (candidates || record_id) and action = 'created'), 0)
    from new_questions order by record_id, topic;
$$;

-- Goes into the review sheet and comes back with the answer. It shows a sheet to be another
-- archive's, or to be older than an edit that the answer would overwrite.
create function accession.check_of(q accession.questions, w accession.wording) returns text
language sql stable as $$
    select 'q' || left(md5(concat(q.kind, q.record_id, q.topic, w.at_stake)), 8)
$$;

-- A row of a report's query as JSON wants it: a question's lists are arrays.
create function accession.for_programs(report_row jsonb) returns jsonb
language sql stable as $$
    select report_row || case when report_row ? 'choices' then jsonb_build_object(
        'candidates', string_to_array(report_row ->> 'candidates', E'\n'),
        'candidate_ids', string_to_array(report_row ->> 'candidate_ids', E'\n'),
        'choices', string_to_array(report_row ->> 'choices', E'\n')) else '{}' end
$$;
