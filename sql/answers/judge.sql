-- Takes "staged" answers and leaves in "answers" those that fit a question which is still open.

call accession.screen();
call accession.reject_repeats();
delete from staged where coalesce(answer, '') = '';

-- The same sheet may come twice.
delete from staged s using accession.questions q where q.id = s.question_id and q.answer = s.answer;

do $$
declare
    relation text;
begin
    foreach relation in array array(
        select distinct q.relation from accession.questions q join staged s on s.question_id = q.id order by 1)
    loop
        execute format('select from %s where id in (select record_id from accession.questions q
                        join staged s on s.question_id = q.id) order by id for update', relation);
    end loop;
end $$;

create temp table answers as
select s.row_no, s.line, s.question_id, s."check", s.date_start, s.date_end, s.date_precision, s.date_doubt, s.answer,
       q, q.kind, q.relation, q.record_id, q.field, word,
       case when word is null then accession.answer_type(q) end as type,
       case when word is null then accession.answer_targets(accession.answer_type(q), s.answer) end as targets
from staged s
left join accession.questions q on q.id = s.question_id
cross join lateral (select case when lower(s.answer) in ('keep', 'take', 'merge', 'ignore')
                                then lower(s.answer) end as word) typed;

with judged as materialized (
    select row_no, line, case
        when kind is null then format('there is no question %s', question_id)
        when (q).answer is not null then format('question %s was already answered with "%s"', question_id, (q).answer)
        when (q).closed_by is not null or not accession.cause_holds(q)
            then format('question %s is no longer open', question_id)
        when "check" <> '' and "check" <> accession.check_of(q)
            then format('question %s has changed since this sheet was written; use a new one', question_id)
        when word in ('keep', 'ignore') then null
        when word = 'take' and kind = 'missing_from_source' and not accession.option('may_delete')::boolean
            then 'the inbox takes answers that delete only with the setting allow_deletes on'
        when word = any (accession.answer_words(q)) then null
        when type is null then format('"%s" does not answer question %s. %s', answer, question_id, (accession.wording(q)).advice)
        when type = 'date' then case when date_precision = 'UNKNOWN'
            then format('the date "%s" %s', answer, coalesce(date_doubt, 'names no day')) end
        when targets = '{}' then format('"%s" is no %s in the archive', answer, type)
        when cardinality(targets) > 1
            then format('"%s" could be any of %s; answer with the id in brackets', answer, cardinality(targets))
        when type = 'tag' and accession.is_below(targets[1], record_id)
            then format('"%s" lies below this tag, and cannot be its parent', answer)
    end as cause
    from answers
), faulty as (
    delete from answers where row_no in (select row_no from judged where cause is not null))
insert into accession.rejections (row_no, line, cause) select * from judged where cause is not null;

-- One provisional person may have several namesakes in the register, but can be only one of them.
with doubled as (
    delete from answers a using answers first
    where a.word = 'merge' and first.word = 'merge' and first.row_no < a.row_no
      and (first.q).candidates[1] = (a.q).candidates[1]
    returning a.row_no, a.line, first.line as first_line)
insert into accession.rejections (row_no, line, cause)
select row_no, line, format('line %s merges the same person into someone else', first_line) from doubled;
