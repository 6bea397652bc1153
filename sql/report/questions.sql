-- Takes an import, or null for all, and a limit, and gives the open questions in words.
-- The columns begin with those of enum question_column; lists have one entry a line.
select q.id, q.kind,
       -- A record may have been renumbered since.
       coalesce(accession.record(q.relation, q.record_id) ->> 'source_ref', q.subject) as subject,
       left(w.text, 2000) as question, left(q.found, 2000) as found,
       array_to_string(w.candidates, E'\n') as candidates, w.advice,
       array_to_string(case when w.answer_type in ('person', 'tag') then w.candidates end || w.words, E'\n') as choices,
       (select file from accession.imports where id = q.asked_by) as file, q.line,
       accession.check_of(q, w) as "check", q.asked_by as import, q.field, q.record_id, w.in_database, w.in_file
from accession.questions q, accession.wording(q) w
where q.id in (select id from accession.open_questions where $1::integer is null or asked_by = $1
               order by id limit $2)
order by q.id
