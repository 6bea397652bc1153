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

-- Those of a name's candidates whom its life dates allow, and of those the ones who are known to have them.
-- Where the name is contested, nobody without dates will do. A name without dates does not mean a
-- provisional person whom only their dates have set apart, if it can mean another.
create function accession.living_then(candidates uuid[], w accession.wanted_persons) returns uuid[]
language plpgsql stable set enable_seqscan = off as $$
declare
    is_dated boolean := coalesce(w.birth_year, w.death_year) is not null;
begin
    return (
        with fitting as (
            select id, case when is_dated then (born @> w.birth_year or died @> w.death_year) is true
                            else not is_implied or coalesce(born, died) is null end as is_likely
            from unnest(candidates) id, accession.life_of(id)
            where (born @> w.birth_year and died @> w.death_year and lower(born) <= w.death_year
                   and upper(died) > w.birth_year) is not false)
        select coalesce(array_agg(id order by id) filter (where is_likely),
                        array_agg(id order by id) filter (where not (is_dated and w.is_contested is true)))
        from fitting);
end $$;

-- For a name that means nobody as it is read: with a curly apostrophe, as somebody's alias, or as the name
-- of somebody who was merged away.
create function accession.otherwise_named(w accession.wanted_persons, written text, moment uuid) returns uuid[]
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
declare
    plain text := coalesce(w.full_name, w.last_name);
    ids uuid[];
begin
    if plain <> w.name or strpos(plain, '''') > 0 then
        ids := (select nullif(candidates, '{}')
                from accession.sender_rule(replace(w.full_name, '''', '’'), null, plain, w.maiden_name, moment)
                where w.full_name is null or strpos(plain, '''') > 0);
    end if;
    if ids is null and w.maiden_name is null then
        ids := coalesce((select array[person_id] from accession.alias_rule(plain, moment) where plain <> written),
                        (select array_agg(distinct accession.living_person(id)) from accession.merged_persons
                         where accession.fold(name) = accession.fold(plain) and accession.living_person(id) is not null));
    end if;
    return case when ids is not null then accession.living_then(ids, w) end;
end $$;

-- Gives "wanted_persons" their candidates: all as of the file's end, or else those that have none
-- as of their first use. A name alone goes by alias, else by the sender rule: first as it is written,
-- since a register may have a title in a name, and then as it is read.
create procedure accession.look_up_persons(block text, at_end boolean)
language plpgsql set enable_seqscan = off as $$
declare
    has_merged boolean := exists (select from accession.merged_persons);
begin
    update wanted_persons set candidates = array_remove(array[accession.person_by_ref(ref)], null)
    where ref is not null and candidates = '{}';

    if not exists (select from wanted_persons where ref is null) then
        return;
    end if;
    update wanted_persons w set candidates = (
        select coalesce(
            (select array[person_id] from accession.alias_rule(w.name, moment)),
            case when w.name <> w.full_name collate "C" and written <> w.full_name then
                (select nullif(candidates, '{}') from accession.sender_rule(written, null, null, null, moment)) end,
            (select case when candidates = '{}' then null
                         when cardinality(candidates) = 1 and coalesce(w.birth_year, w.death_year) is null then candidates
                         else accession.living_then(candidates, row(w.*)) end
             from accession.sender_rule(w.full_name, null, w.name, w.maiden_name, moment)),
            case when has_merged or w.name <> coalesce(w.full_name, w.last_name) collate "C" or strpos(w.name, '''') > 0
                 then accession.otherwise_named(row(w.*), written, moment) end,
            '{}')
        from accession.id_in(block, case when at_end then accession.last_position() else w.since end) moment,
             lateral (select case when strpos(w.name, ', ') = 0 then w.name
                                  else substr(w.name, strpos(w.name, ', ') + 2) || ' ' || split_part(w.name, ', ', 1)
                             end collate "default") turned (written))
    where ref is null and verdict = 'somebody' and (at_end or candidates = '{}');
end $$;

-- Makes dates of the years that the staged persons have as text.
create procedure accession.stage_life_dates()
language sql as $$
    update staged_persons
    set birth_date = make_date(birth_date_text::integer, 1, 1), birth_date_end = make_date(birth_date_text::integer, 12, 31),
        birth_date_precision = case when birth_date_text is not null then 'YEAR' end::date_precision,
        death_date = make_date(death_date_text::integer, 1, 1), death_date_end = make_date(death_date_text::integer, 12, 31),
        death_date_precision = case when death_date_text is not null then 'YEAR' end::date_precision
    where coalesce(birth_date_text, death_date_text) is not null;
$$;

-- Creates the provisional persons that are staged. Their names were only implied by a catalogue, so
-- they have no fingerprint, and a register may complete them.
create procedure accession.create_provisional_persons()
language plpgsql as $$
begin
    call accession.stage_life_dates();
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
    insert into staged_persons (new_id, key, first_name, last_name, person_type, provisional, maiden_names,
                                birth_date_text, death_date_text)
    select distinct on (ref) accession.id_in(block, since), ref, first_name, last_name, person_type, true,
           array_remove(array[maiden_name], null), birth_year, death_year
    from wanted_persons where ref is not null and candidates = '{}'
    order by ref, since;
    if found then
        call accession.create_provisional_persons();
        call accession.look_up_persons(block, at_end => false);
    end if;

    -- Of the spellings of one name, the first makes the person and the others then find it,
    -- unless they give different maiden names or life dates.
    insert into staged_persons (new_id, alias, first_name, last_name, person_type, provisional, maiden_names,
                                birth_date_text, death_date_text)
    select accession.id_in(block, since), alias, first_name, last_name, person_type, true,
           array_remove(array[maiden_name], null), birth_year, death_year
    from (select *, row_number() over spellings as nth,
                 first_value(maiden_name) over spellings as first_maiden_name,
                 row_number() over (partition by spelling, accession.fold(maiden_name) order by since) as nth_born_so,
                 row_number() over (partition by spelling, birth_year, death_year order by since) as nth_dated_so
          from wanted_persons,
               -- A lone name is found only by its alias, so that is kept plain.
               coalesce(case when coalesce(full_name, maiden_name, birth_year::text, death_year::text) is null
                             then last_name end, name collate "default") alias,
               accession.fold(coalesce(full_name, alias)) spelling
          where ref is null and verdict = 'somebody' and candidates = '{}'
          window spellings as (partition by spelling order by since)) unknown
    where nth = 1 or (nth_born_so = 1 and maiden_name is not null and first_maiden_name is not null)
       or (nth_dated_so = 1 and is_contested and coalesce(birth_year, death_year) is not null)
    order by since;
    if found then
        call accession.create_provisional_persons();
    end if;
end $$;

-- A provisional person gets the first life dates that stand by their name, so that others then rule them out.
create procedure accession.complete_life_dates()
language plpgsql set enable_seqscan = off as $$
begin
    call accession.open_work_tables('staged_persons');
    insert into staged_persons (id, base_id, birth_date_text, death_date_text)
    select distinct on (b.id) b.id, b.id, birth_year, death_year
    from wanted_persons w,
         lateral (select id from accession.base_persons where id = accession.the_one(w.candidates) and is_current offset 0) b
    where coalesce(birth_year, death_year) is not null
      and exists (select from persons p where p.id = b.id and p.provisional
                    and coalesce(p.birth_date, p.birth_date_end, p.death_date, p.death_date_end) is null
                    and coalesce(p.birth_date_text, p.death_date_text) is null offset 0)
    order by b.id, since;
    if found then
        call accession.stage_life_dates();
        call accession.merge('persons');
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
    has_years boolean;
begin
    if not exists (select from staged_words where not is_tag) then
        return;
    end if;
    call accession.open_work_tables('wanted_persons');
    insert into wanted_persons (word, since, until, name, ref, verdict, person_type, full_name, first_name, last_name,
                                maiden_name, birth_year, death_year, candidates)
    select word, since, accession.last_position(), nullif(w.name, ''), nullif(w.ref, ''),
           case when w.type = 'NOBODY' then 'nobody' else w.verdict end,
           case when is_body then 'INSTITUTION' else w.person_type end,
           case when not is_body and w.first_name is not null then accession.full_name(w.first_name, w.last_name) end,
           case when not is_body then w.first_name end,
           case when is_body then nullif(w.name, '') else w.last_name end,
           w.maiden_name, w.birth_year, w.death_year, '{}'
    from first_uses join staged_words w on w.id = word
    cross join coalesce(w.type = 'INSTITUTION', false) is_body
    where not w.is_tag;
    has_years := exists (select from wanted_persons where coalesce(birth_year, death_year) is not null);
    if has_years then
        update wanted_persons set is_contested = true
        where accession.fold(full_name) in (select accession.fold(full_name) from wanted_persons group by 1
                                            having min(birth_year) < max(birth_year) or min(death_year) < max(death_year));
    end if;
    call accession.look_up_persons(block, at_end => false);

    if exists (select from wanted_persons where candidates = '{}' and (ref is not null or verdict = 'somebody')) then
        call accession.create_wanted_persons(block);
        call accession.look_up_persons(block, at_end => true);
        with shifting as (
            delete from wanted_persons
            where ref is null and exists (select from unnest(candidates) id
                                          where not accession.existed_at(id, accession.id_in(block, since)))
            returning *)
        insert into wanted_persons (word, since, until, name, maiden_name, full_name, last_name, birth_year, death_year,
                                    is_contested, verdict, candidates)
        select word, at_position, at_position, name, maiden_name, full_name, last_name, birth_year, death_year,
               is_contested, verdict, '{}'
        from accession.staged_entries() join shifting using (word)
        where exists (select from shifting);
        call accession.look_up_persons(block, at_end => false);
    end if;

    if has_years then
        call accession.complete_life_dates();
    end if;

    insert into word_meanings (word, since, until, target_id, doubt, candidates)
    select word, min(since), max(until), accession.the_one(candidates),
           case when cardinality(candidates) > 1 then 'ambiguous'
                when bool_or(ref is null and verdict = 'doubtful') then 'doubtful' end,
           candidates
    from wanted_persons group by word, candidates;
end $$;
