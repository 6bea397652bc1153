-- Which person a word in a catalogue means, and the provisional persons that are made when it
-- means none.

-- The alias rule: exactly that alias, else that alias ignoring case; of several, the lowest id.
create function accession.alias_rule(written text, moment uuid) returns table (person_id uuid)
language sql stable as $$
    select person_id
    from (select id, id as person_id, alias from persons
          where accession.fold(alias) = accession.fold(alias_rule.written collate "default")
          union all
          select id, accession.living_person(id), alias from accession.merged_persons
          where accession.fold(alias) = accession.fold(written collate "default")
            and accession.living_person(id) is not null) known
    where accession.existed_at(id, moment)
    order by accession.is_exactly(alias, written) desc, id
    limit 1
$$;

-- Gives "wanted_persons" their candidates: all as of the file's end, or else those that have none
-- as of their first use. A name alone goes by alias, else by the sender rule.
create procedure accession.look_up_persons(block text, at_end boolean)
language plpgsql set enable_seqscan = off as $$
begin
    update wanted_persons set candidates = array_remove(array[accession.person_by_ref(ref)], null)
    where ref is not null and candidates = '{}';

    if not exists (select from wanted_persons where ref is null) then
        return;
    end if;
    update wanted_persons w set candidates = (
        select coalesce((select array[person_id] from accession.alias_rule(w.name, moment)),
                        (select candidates from accession.sender_rule(w.full_name, null, w.name, w.maiden_name, moment)))
        from accession.id_in(block, case when at_end then accession.last_position() else w.since end) moment)
    where ref is null and verdict = 'somebody' and (at_end or candidates = '{}');
end $$;

-- Creates the provisional persons that are staged. Their names were only implied by a catalogue, so
-- they have no fingerprint, and a register may complete them.
create procedure accession.create_provisional_persons()
language plpgsql as $$
begin
    call accession.free_staged_keys('persons');
    call accession.merge('persons');
    call accession.open_work_tables('staged_persons');
end $$;

-- Creates the persons that "wanted_persons" lacks, each with the id of the position where a
-- row-at-a-time import would have made it. Those with an id go first: no name can stand in for
-- them, but they can stand in for a later name.
create procedure accession.create_wanted_persons(block text)
language plpgsql as $$
begin
    call accession.open_work_tables('staged_persons');
    insert into staged_persons (new_id, key, first_name, last_name, person_type, provisional, maiden_names)
    select distinct on (ref) accession.id_in(block, since), ref, first_name, last_name, person_type, true,
           array_remove(array[maiden_name], null)
    from wanted_persons where ref is not null and candidates = '{}'
    order by ref, since;
    if found then
        call accession.create_provisional_persons();
        call accession.look_up_persons(block, at_end => false);
    end if;

    -- Of the spellings of one name, the first makes the person and the others then find it,
    -- unless they give different maiden names.
    insert into staged_persons (new_id, alias, first_name, last_name, person_type, provisional, maiden_names)
    select accession.id_in(block, since), name, first_name, last_name, person_type, true,
           array_remove(array[maiden_name], null)
    from (select *, row_number() over spellings as nth,
                 first_value(maiden_name) over spellings as first_maiden_name,
                 row_number() over (partition by spelling, accession.fold(maiden_name) order by since) as nth_born_so
          from wanted_persons, accession.fold(coalesce(full_name, name)) spelling
          where ref is null and verdict = 'somebody' and candidates = '{}'
          window spellings as (partition by spelling order by since)) unknown
    where nth = 1 or (nth_born_so = 1 and maiden_name is not null and first_maiden_name is not null)
    order by since;
    if found then
        call accession.create_provisional_persons();
    end if;
end $$;

-- Adds the "word_meanings" of the names in "first_uses".
--
-- Candidates are only ever added. So those that a name has in the end, it has had since the last
-- of them was made; only the rare name used before then is resolved use by use.
create procedure accession.resolve_persons()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    if not exists (select from staged_words where not is_tag) then
        return;
    end if;
    call accession.open_work_tables('wanted_persons');
    insert into wanted_persons (word, since, until, name, ref, verdict, person_type, full_name, first_name, last_name,
                                maiden_name, candidates)
    select word, since, accession.last_position(), nullif(w.name, ''), nullif(w.ref, ''),
           case when w.type = 'NOBODY' then 'nobody' else w.verdict end,
           case when is_body then 'INSTITUTION' else w.person_type end,
           case when not is_body and w.first_name is not null then accession.full_name(w.first_name, w.last_name) end,
           case when not is_body then w.first_name end,
           case when is_body then nullif(w.name, '') else w.last_name end,
           w.maiden_name, '{}'
    from first_uses join staged_words w on w.id = word
    cross join coalesce(w.type = 'INSTITUTION', false) is_body
    where not w.is_tag;
    call accession.look_up_persons(block, at_end => false);

    if exists (select from wanted_persons where candidates = '{}' and (ref is not null or verdict = 'somebody')) then
        call accession.create_wanted_persons(block);
        call accession.look_up_persons(block, at_end => true);
        with shifting as (
            delete from wanted_persons
            where ref is null and exists (select from unnest(candidates) id
                                          where not accession.existed_at(id, accession.id_in(block, since)))
            returning *)
        insert into wanted_persons (word, since, until, name, maiden_name, full_name, verdict, candidates)
        select word, at_position, at_position, name, maiden_name, full_name, verdict, '{}'
        from accession.staged_entries() join shifting using (word)
        where exists (select from shifting);
        call accession.look_up_persons(block, at_end => false);
    end if;

    insert into word_meanings (word, since, until, target_id, doubt, candidates)
    select word, min(since), max(until), accession.the_one(candidates),
           case when cardinality(candidates) > 1 then 'ambiguous'
                when bool_or(ref is null and verdict = 'doubtful') then 'doubtful' end,
           candidates
    from wanted_persons group by word, candidates;
end $$;
