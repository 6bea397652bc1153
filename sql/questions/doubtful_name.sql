-- A catalogue's name has a question mark, may be several people's, or is no name at all. Or it stands
-- beside the id of somebody who is called otherwise: then "detail" has that "ref", and they are linked.

-- Whether a name has a word in common with any name of a person, or either has none to compare.
create function accession.may_be_called(person_id uuid, written text) returns boolean
language plpgsql stable set enable_seqscan = off as $$
declare
    names text := (select concat_ws(' ', p.first_name, p.last_name, p.alias,
                                    (select string_agg(a.last_name, ' ') from person_name_aliases a where a.person_id = p.id))
                   from persons p where p.id = $1);
begin
    if names = written then
        return true;
    end if;
    names := concat_ws(' ', names, (select string_agg(concat_ws(' ', name, alias), ' ')
                                    from accession.merged_persons where survivor_id = $1));
    return (select bool_or(own = other) from accession.words_in_name(written) own, accession.words_in_name(names) other)
           is not false;
end $$;

create function accession.words_in_name(name text) returns setof text
language sql immutable as $$
    select word from string_to_table(translate(accession.loosen(replace(name, '.', ' ')), ',-;:/’''', '       '), ' ') word
    where length(word) > 1 and word <> all ('{von, van, de, der, zu, dr, herr, frau, und}')
$$;

-- An authority's id stands for all of a person's names, and an export's for a link that is there already.
create procedure accession.ask_doubtful_names(block text, is_export boolean)
language plpgsql as $$
begin
    call accession.ask_about_names('doubtful_name', 'doubtful', '{senders, receivers}', block);
    if is_export or not exists (select from staged_words where ref <> '' and verdict = 'somebody') then
        return;
    end if;
    analyze staged_words (id);
    update word_meanings m set doubt = 'other'
    from staged_words w
    where w.id = m.word and w.ref <> '' and w.verdict = 'somebody' and w.ref !~ '^(gnd:|viaf:|https?://)'
      and case when m.target_id is not null then not accession.may_be_called(m.target_id, w.name collate "default") end;
    call accession.ask_about_names('doubtful_name', 'other', '{senders, receivers}', block);
end $$;

create function accession.doubtful_name_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select case when not q.detail ? 'ref' then accession.name_is_unlinked(q, document)
                else accession.is_linked(q, document, accession.living_person(q.candidates[1]))
                     and not accession.may_be_called(accession.living_person(q.candidates[1]), q.found) end
$$;

create function accession.is_linked(q accession.questions, document jsonb, person_id uuid) returns boolean
language sql stable as $$
    select case ($1).field
        when 'sender_id' then ($2 ->> 'sender_id')::uuid is not distinct from $3 and $3 is not null
        when 'receivers' then exists (select from document_receivers t
                                      where (t.document_id, t.person_id) = (($1).record_id, $3))
        else exists (select from document_co_senders t where (t.document_id, t.person_id) = (($1).record_id, $3)) end
$$;

-- A nickname beside one id is one cause. A doubt is each letter's own.
create function accession.doubtful_name_cause(q accession.questions) returns text
language sql stable as $$
    select case when q.detail ? 'ref' then q.candidates[1] || q.found end
$$;

create function accession.doubtful_name_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select case when q.detail ? 'ref' then accession.worded(
        format(accession._('The %s "%s" stands beside the id "%s", and is linked to its person, %s.'),
               accession.role_in_words(q), q.found,
               q.detail ->> 'ref', accession.person_name(accession.living_person(q.candidates[1]))),
        accession._('Answer "keep" if that is right, or else with a person.'),
        '{keep}', 'person', accession.describe_persons(q.candidates || accession.near_misses(q.found)))
    else accession.worded(
        format(accession._('The %s "%s" does not name anybody for certain.'), accession.role_in_words(q), q.found),
        accession._('Answer with a person, or "ignore". For several, put "|" between them in the list.'),
        '{ignore}', 'person', accession.describe_persons(accession.near_misses(q.found))) end
$$;

create procedure accession.answer_doubtful_name(options accession.import_options)
language plpgsql as $$
declare
    list text;
begin
    foreach list in array '{receivers, co_senders}'::text[] loop
        perform accession.delete_rows('document_' || list, array(
            select jsonb_build_object('document_id', (q).record_id, 'person_id', linked)
            from given_answers, accession.living_person((q).candidates[1]) linked
            where (q).kind = 'doubtful_name' and (q).field = list and (q).detail ? 'ref' and targets[1] <> linked));
    end loop;
    call accession.answer_with_persons('doubtful_name');
end $$;
