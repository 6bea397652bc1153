-- A register has a person of the name that a catalogue had made a provisional one for. The
-- provisional one is the candidate.

-- For "staged_persons", once they are merged.
create procedure accession.ask_possible_duplicate_persons(block text)
language plpgsql set enable_seqscan = off as $$
#variable_conflict use_variable
begin
    if not exists (select from persons where provisional) then
        return;
    end if;
    insert into new_questions (kind, relation, record_id, field, topic, found, candidates, line)
    select 'possible_duplicate_person', 'persons', p.id, 'id', twin.id, own.name, array[twin.id], s.line
    from staged_persons s,
         lateral (select * from persons where id = accession.record_id(s.id, s.new_id, block, s.row_no) offset 0) p,
         accession.full_name(p.first_name, p.last_name) own (name),
         lateral (select id, provisional from persons
                  where accession.fold(accession.full_name(first_name, last_name)) = accession.fold(own.name)
                  union
                  select id, provisional from persons where accession.fold(alias) = accession.fold(own.name)
                  union
                  select id, provisional from persons where accession.fold(alias) = accession.fold(p.alias)) twin
    where twin.provisional and not p.provisional;
end $$;

create function accession.possible_duplicate_person_holds(q accession.questions, person jsonb) returns boolean
language sql stable as $$
    select exists (select from persons where id = q.candidates[1] and provisional
                     and (accession.fold(accession.full_name(first_name, last_name)) = accession.fold(q.found)
                          or not accession.changed_since_import('persons', id) ?| '{first_name, last_name}'))
           and accession.full_name(person ->> 'first_name', person ->> 'last_name') is not distinct from q.found
$$;

create function accession.possible_duplicate_person_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format('"%s" is in the register, and was also made from a catalogue.', q.found),
        'Answer "merge" if they are one person, or "keep".', '{merge, keep}',
        candidates => accession.describe_persons(q.candidates))
$$;

create procedure accession.answer_possible_duplicate_person(options accession.import_options)
language sql as $$
    -- One provisional person may have several namesakes in the register, but can be only one of them.
    with doubled as (
        delete from given_answers a
        using (select (q).candidates[1] as id, min(row_no) as row_no, min(line) as line from given_answers
               where (q).kind = 'possible_duplicate_person' and word = 'merge' group by 1) first
        where a.word = 'merge' and (a.q).candidates[1] = first.id and a.row_no > first.row_no
        returning a.row_no, a.line, first.line as first_line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format('line %s merges the same person into someone else', first_line) from doubled;

    insert into corrections_due (relation, action, id, survivor_id)
    select 'persons', 'merge', (q).candidates[1], (q).record_id
    from given_answers where (q).kind = 'possible_duplicate_person' and word = 'merge';
$$;
