-- Two persons may be one; see rules/doubles.sql. The record is the one to keep, and the candidate is
-- provisional. "detail" has a digest of both their names, unless the first release has asked.

create function accession.names_digest(a uuid, b uuid) returns text
language plpgsql stable set enable_seqscan = off as $$
begin
    return (select left(md5(string_agg(concat(p.first_name, '|', p.last_name), '|' order by p.id)), 8)
            from persons p where p.id in ($1, $2) having count(*) = 2);
end $$;

-- For the "likely_doubles". A pair is not asked about again, also once either has been merged into a third.
create procedure accession.ask_possible_duplicate_persons()
language plpgsql set enable_nestloop = off as $$
begin
    if not exists (select from likely_doubles) then
        return;
    end if;
    call accession.drop_chance_doubles();
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
    with pair as (
        select distinct on (least(id, survivor_id), greatest(id, survivor_id))
               least(id, survivor_id) as low, greatest(id, survivor_id) as high, id, survivor_id
        from likely_doubles order by 1, 2, survivor_id
    ), known as (
        select least(a, b) as low, greatest(a, b) as high, q
        from (select accession.living_person(record_id) as a, accession.living_person(candidates[1]) as b, q
              from accession.questions q
              where kind = 'possible_duplicate_person' and (answer is not null or closed_by is null) offset 0) asked)
    select 'possible_duplicate_person', 'persons', survivor_id, 'id', id || ':' || names, accession.person_name(survivor_id),
           jsonb_build_object('names', names), array[id]
    from (select id, survivor_id, accession.names_digest(id, survivor_id) as names
          from pair left join known using (low, high)
          group by 1, 2
          having bool_or((q).answer is not null or ((q).id is not null and accession.cause_holds(q))) is not true) new
    where names is not null;
end $$;

create function accession.person_name(person_id uuid) returns text
language plpgsql stable set enable_seqscan = off as $$
begin
    return (select coalesce(accession.full_name(p.first_name, p.last_name), p.alias) from persons p where p.id = $1);
end $$;

create function accession.possible_duplicate_person_holds(q accession.questions, person jsonb) returns boolean
language sql stable as $$
    select exists (
        select from persons p, accession.life_of(p.id) other, accession.life_of(($1).record_id) own
        where p.id = ($1).candidates[1] and (p.provisional or ($2 -> 'provisional')::boolean)
          and (own.born && other.born and own.died && other.died) is not false
          and case when ($1).detail ? 'names' then ($1).detail ->> 'names' = accession.names_digest(p.id, ($1).record_id)
                   else accession.person_name(($1).record_id) = ($1).found
                        and (accession.fold(accession.person_name(p.id)) = accession.fold(($1).found)
                             or not accession.changed_since_import('persons', p.id) ?| '{first_name, last_name}') end)
$$;

create function accession.letters_of(person_id uuid, out letters bigint, out in_words text)
language plpgsql stable set enable_seqscan = off as $$
begin
    select count(*), concat_ws(', ', accession.amount(count(*), 'letter'),
                               min(l.first_year) || coalesce('-' || nullif(max(l.last_year), min(l.first_year)), ''))
    into letters, in_words
    from (select d.id from documents d where d.sender_id = $1
          union select t.document_id from document_receivers t where t.person_id = $1
          union select t.document_id from document_co_senders t where t.person_id = $1) own,
         lateral (select extract(year from coalesce(d.date_start, d.date_end)),
                         extract(year from coalesce(d.date_end, d.date_start))
                  from documents d where d.id = own.id offset 0) l (first_year, last_year);
end $$;

create function accession.possible_duplicate_person_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('"%s" (%s) may be "%s" (%s).'), accession.person_name(q.candidates[1]), other.in_words,
               accession.person_name(q.record_id), own.in_words),
        accession._('Answer "merge" if they are one person, or "keep".'), '{merge, keep}',
        candidates => accession.describe_persons(q.candidates || q.record_id), letters => other.letters)
    from accession.letters_of(q.record_id) own, accession.letters_of(q.candidates[1]) other
$$;

-- Answers may join three or more. Each goes to whom its two have been merged into so far.
create procedure accession.answer_possible_duplicate_person(options accession.import_options)
language plpgsql as $$
declare
    answer record;
    merged uuid[] := '{}';
    survivors uuid[] := '{}';
    lines integer[] := '{}';
    pair uuid[];
    provisionals uuid[];
begin
    for answer in select row_no, line, (q).record_id, (q).candidates[1] as id from given_answers
                  where (q).kind = 'possible_duplicate_person' and word = 'merge' order by row_no loop
        pair := array[coalesce(survivors[array_position(merged, answer.id)], answer.id),
                      coalesce(survivors[array_position(merged, answer.record_id)], answer.record_id)];
        continue when pair[1] = pair[2];
        provisionals := array(select own.id from unnest(pair) with ordinality own (id, nth)
                              where (accession.record('persons', own.id) -> 'provisional')::boolean order by nth);
        if provisionals = '{}' then
            delete from given_answers where row_no = answer.row_no;
            insert into accession.rejections (row_no, line, cause)
            values (answer.row_no, answer.line, format(accession._('line %s merges the same person into someone else'), lines[
                coalesce(array_position(merged, answer.id), array_position(merged, answer.record_id))]));
        else
            pair := provisionals[1] || array_remove(pair, provisionals[1]);
            merged := merged || pair[1];
            survivors := array_replace(survivors, pair[1], pair[2]) || pair[2];
            lines := lines || answer.line;
        end if;
    end loop;
    insert into corrections_due (relation, action, id, survivor_id) select 'persons', 'merge', * from unnest(merged, survivors);
end $$;
