-- Takes an import, or null for all, and a limit, and gives the open questions in words, first those
-- whose answer mends the most letters.
-- The columns begin with those of enum question_column; lists have one entry a line.
select q.id, q.kind,
       -- A record may have been renumbered since.
       coalesce(accession.record(q.relation, q.record_id) ->> 'source_ref', q.subject)
       || case when records > 1 then ' ' || format(accession._('and %s more'), accession.numeral(records - 1))
               else '' end as subject,
       left(w.text, 2000) || case when records > 1
           then ' ' || format(accession._('One answer settles all %s.'), accession.amount(
           records, case q.relation when 'documents' then 'letter' else accession.english_noun(q.relation) end))
       else '' end as question,
       left(q.found, 2000) as found,
       array_to_string(w.candidates, E'\n') as candidates, w.advice,
       array_to_string(case when w.answer_type in ('person', 'tag', 'column') then w.candidates end || w.words,
                       E'\n') as choices,
       (select file from accession.imports where id = q.asked_by) as file, q.line,
       accession.check_of(q, w) || case when records > 1 then '+' else '' end as "check",
       q.asked_by as import, q.field, q.record_id, w.in_database, w.in_file,
       array_to_string(case q.kind when 'possible_duplicate_person' then q.candidates || q.record_id
                                   when 'ambiguous_sender' then accession.namesakes(q)
                                   when 'ambiguous_receiver' then accession.namesakes(q)
                                   else q.candidates end, E'\n') as candidate_ids,
       coalesce(w.letters, records) as letters
from (select * from accession.open_causes($1) order by records desc, id limit $2) cause,
     accession.questions q, accession.wording(q) w
where q.id = cause.id
order by letters desc, q.id
