-- Which person a name means, and the provisional persons that are made when it means none.
--
-- An entry of a sender or receiver list is "name", or "name<US>id<US>type" when the file has more.

create function accession.name_in(said text) returns text
language sql immutable as $$ select nullif(split_part(said, E'\x1f', 1), '') $$;

create function accession.ref_in(said text) returns text
language sql immutable as $$ select nullif(split_part(said, E'\x1f', 2), '') $$;

create function accession.type_in(said text) returns text
language sql immutable as $$ select nullif(split_part(said, E'\x1f', 3), '') $$;

-- The field of a document that an entry fills.
create function accession.role_of(list text, slot integer) returns text
language sql immutable as $$
    select case when list <> 'senders' then list when slot = 1 then 'sender_id' else 'co_senders' end
$$;

-- The sender rule: those with exactly this name, else those with it ignoring case. One is the
-- sender; two or more are the candidates of a question, and the sender is nobody.
--
-- It ABSTAINS where the tag rule picks, on purpose. A wrong sender looks filled in and is never
-- checked again; an empty one is. The two share no helper, so that neither is changed along with
-- the other.
--
-- A file name gives its last name apart, which must then be the person's. A catalogue gives the
-- text as written, which is what an institution or group matches on.
create function accession.sender_rule(
    full_name text, last_name text default null, as_written text default null,
    maiden_name text default null, moment uuid default null)
returns uuid[]
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
#variable_conflict use_column
begin
    return (
        select coalesce(array_agg(id order by id) filter (where exact), array_agg(id order by id), '{}')
        from (
            select p.id, normalize(accession.full_name(p.first_name, p.last_name)) = sender_rule.full_name as exact
            from persons p
            where accession.fold(accession.full_name(p.first_name, p.last_name)) = accession.fold(sender_rule.full_name collate "default")
              and p.first_name <> '' and p.last_name <> ''
              and (sender_rule.last_name is null or accession.fold(btrim(p.last_name)) = accession.fold(sender_rule.last_name))
              -- "geb. Kurz" rules out a namesake who is known to have been born otherwise.
              and (maiden_name is null or coalesce(
                       (select bool_or(accession.fold(a.last_name) = accession.fold(maiden_name))
                        from person_name_aliases a where a.person_id = p.id and a.type = 'MAIDEN_NAME'), true))
            union
            select p.id, normalize(accession.full_name(p.first_name, p.last_name)) = as_written
            from persons p
            where accession.fold(accession.full_name(p.first_name, p.last_name)) = accession.fold(as_written collate "default")
              and p.person_type <> 'PERSON'
        ) namesake
        where accession.stood(id, moment));
end $$;

-- The one of the sender rule's answer, or nobody.
create function accession.the_one(candidates uuid[]) returns uuid
language sql immutable as $$
    select case when cardinality(candidates) = 1 then candidates[1] end
$$;

-- The alias rule: exactly that alias, else that alias ignoring case; of several, the lowest id.
create function accession.alias_rule(said text, moment uuid) returns uuid
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
    return (
        select person_id
        from (select id, id as person_id, alias from persons where accession.fold(alias) = accession.fold(said collate "default")
              union all
              select id, accession.living_person(id), alias from accession.merged_persons
              where accession.fold(alias) = accession.fold(said collate "default")
                and accession.living_person(id) is not null) known
        where accession.stood(id, moment)
        order by normalize(alias) = said desc, id
        limit 1);
end $$;

-- Whom a name alone may mean: by alias, else by the sender rule.
create function accession.candidates_for(name text, full_name text, maiden_name text, moment uuid) returns uuid[]
language sql stable as $$
    select coalesce(nullif(array[accession.alias_rule(name, moment)], '{null}'),
                    accession.sender_rule(full_name, null, name, maiden_name, moment))
$$;

-- Creates a provisional person for each entry of "newcomers".
create procedure accession.create_newcomers()
language plpgsql as $$
begin
    with taken as (delete from newcomers returning *)
    insert into proposals (key, id, is_new, fields, links)
    select coalesce(ref, id::text), id, true,
           jsonb_build_object('source_ref', ref, 'alias', case when ref is null then name end,
                              'first_name', first_name, 'last_name', last_name,
                              'person_type', coalesce(person_type, 'PERSON'), 'provisional', true),
           accession.given_links('person_name_aliases', maiden_name is not null, jsonb_build_array(
               jsonb_build_object('last_name', maiden_name, 'type', 'MAIDEN_NAME')))
    from taken;
    call accession.merge('persons');
    call accession.apply_edits();
end $$;

-- Creates the persons that "wanted_persons" lacks, each with the id of the place where a
-- row-at-a-time import would have made it. Those with an id go first: no name can stand in for
-- them, but they can stand in for a later name.
create procedure accession.create_wanted_persons(block text)
language plpgsql as $$
begin
    create temp table newcomers as
    select distinct on (ref) accession.id_in(block, first) as id, ref, name, first_name, last_name,
           person_type, maiden_name
    from wanted_persons where ref is not null and candidates = '{}'
    order by ref, first;
    call accession.create_newcomers();

    -- Of the spellings of one name, the first makes the person and the others then find it,
    -- unless they give different maiden names.
    insert into newcomers
    select id, null, name, first_name, last_name, person_type, maiden_name
    from (select *, row_number() over spellings as nth,
                 first_value(maiden_name) over spellings as first_maiden_name,
                 row_number() over (partition by spelling, accession.fold(maiden_name) order by first) as nth_born_so
          from wanted_persons, accession.id_in(block, first) id,
               accession.fold(coalesce(full_name, name)) spelling
          where ref is null and verdict = 'somebody' and candidates = '{}'
            and accession.candidates_for(name, full_name, maiden_name, id) = '{}'
          window spellings as (partition by spelling order by first)) unknown
    where nth = 1 or (nth_born_so = 1 and maiden_name is not null and first_maiden_name is not null);
    call accession.create_newcomers();
end $$;

-- Takes the view "person_uses" (said, place), its summary "person_words" (said, first, last) and
-- "name_readings". Leaves "resolved_persons" (said, since, until, target_id, doubt, candidates).
--
-- Candidates are only ever added, so where a name's first and last use agree, all between do.
create procedure accession.resolve_persons()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    analyze person_words, name_readings;
    create temp table wanted_persons as
    select *, case when ref is not null then array_remove(array[accession.person_by_ref(ref)], null)
                   when verdict = 'somebody' then accession.candidates_for(name, full_name, maiden_name, null)
              end as candidates
    from (select w.said, w.first, w.last, accession.ref_in(w.said) as ref, r.name, r.maiden_name,
                 case when is_body or r.first_name is null then null
                      else accession.full_name(r.first_name, r.last_name) end as full_name,
                 case when not is_body then r.first_name end as first_name,
                 case when is_body then r.name else r.last_name end as last_name,
                 case when is_body then 'INSTITUTION' else r.person_type end as person_type,
                 case when accession.type_in(w.said) = 'NOBODY' then 'nobody' else r.verdict end as verdict
          from person_words w
          left join name_readings r on r.name = accession.name_in(w.said)
          cross join coalesce(accession.type_in(w.said) = 'INSTITUTION', false) is_body) reading;

    if exists (select from wanted_persons where candidates = '{}') then
        call accession.create_wanted_persons(block);
        update wanted_persons
        set candidates = case when ref is not null then array[accession.person_by_ref(ref)] else
            accession.candidates_for(name, full_name, maiden_name, accession.id_in(block, first)) end
        where candidates = '{}' or (ref is null and verdict = 'somebody');

        with shifting as (
            delete from wanted_persons
            where ref is null and verdict = 'somebody' and last > first
              and candidates <> accession.candidates_for(name, full_name, maiden_name, accession.id_in(block, last))
            returning *)
        insert into wanted_persons (said, first, last, candidates)
        select said, min(place), max(place),
               accession.candidates_for(name, full_name, maiden_name, accession.id_in(block, place)) as found
        from person_uses join shifting using (said)
        where exists (select from shifting)
        group by said, found;
    end if;

    create temp table resolved_persons as
    select said, first as since, last as until, accession.the_one(candidates) as target_id,
           case when cardinality(candidates) > 1 then 'ambiguous'
                when ref is null and verdict = 'doubtful' then 'doubtful' end as doubt,
           coalesce(candidates, '{}') as candidates
    from wanted_persons;
    analyze resolved_persons;
end $$;

-- Gives the sender to the documents that wait for one, now that the persons have changed.
-- An unknown sender who has become several is asked about as ambiguous.
create procedure accession.settle_senders()
language plpgsql as $$
begin
    create temp table settled as
    select q.*, case q.kind
               when 'unknown_sender' then accession.sender_rule(q.found, q.detail ->> 'last_name')
               else array(select distinct accession.living_person(c) from unnest(q.candidates) c order by 1)
           end as now
    from accession.questions q
    where q.closed_by is null and q.field = 'sender_id'
      and (q.kind = 'ambiguous_sender' or (q.kind = 'unknown_sender' and q.detail ? 'last_name'));
    -- Namesakes settle only by being merged into one. Deleting one says nothing of who wrote.
    delete from settled where now = '{}' or (kind = 'ambiguous_sender' and accession.the_one(now) is null);

    perform from documents where id in (select record_id from settled) order by id for update;
    delete from settled s where not exists (select from documents d where d.id = s.record_id and d.sender_id is null);
    update accession.questions set closed_by = accession.current_import() where id in (select id from settled);

    insert into asks (kind, relation, record_id, field, topic, found, detail, candidates)
    select 'ambiguous_sender', relation, record_id, field, topic, s.found, detail, now
    from settled s where cardinality(now) > 1;

    insert into proposals (key, id, base, fields, said)
    select s.record_id, s.record_id, base, jsonb_build_object('sender_id', now[1]),
           case when base.said -> 'senders' ? topic then jsonb_build_object(
               'senders', (base.said -> 'senders') || jsonb_build_object(topic, now[1])) else '{}' end
    from settled s, accession.recall('documents', null, s.record_id) base
    where cardinality(now) = 1;
    call accession.merge('documents');
    call accession.apply_edits();
    drop table settled;
end $$;
