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
    full_name text, last_name text, as_written text, maiden_name text, moment uuid)
returns table (candidates uuid[])
language sql stable as $$
    select case when cardinality(ids) > 1 then array(select distinct unnest(ids) order by 1) else ids end
    from (
        select coalesce(array_agg(id) filter (where exact), array_agg(id), '{}') as ids
        from (
            select p.id, accession.is_exactly(accession.full_name(p.first_name, p.last_name), full_name) as exact
            from persons p
            where accession.fold(accession.full_name(p.first_name, p.last_name)) = accession.fold(full_name collate "default")
              and p.first_name <> '' and p.last_name <> ''
              and (sender_rule.last_name is null or accession.fold(btrim(p.last_name)) = accession.fold(sender_rule.last_name))
              -- "geb. Kurz" rules out a namesake who is known to have been born otherwise.
              and (maiden_name is null or coalesce(
                       (select bool_or(accession.fold(a.last_name) = accession.fold(maiden_name))
                        from person_name_aliases a where a.person_id = p.id and a.type = 'MAIDEN_NAME'), true))
            union all
            select p.id, accession.is_exactly(accession.full_name(p.first_name, p.last_name), as_written)
            from persons p
            where p.person_type <> 'PERSON'
              and accession.fold(accession.full_name(p.first_name, p.last_name)) = accession.fold(as_written collate "default")
        ) namesake
        where accession.stood(id, moment)
    ) found
$$;

-- The sender rule for one name, among the persons as they are now.
create function accession.senders_named(full_name text, last_name text, as_written text default null) returns uuid[]
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
    return (select candidates from accession.sender_rule(full_name, last_name, as_written, null, null));
end $$;

-- The one of the sender rule's answer, or nobody.
create function accession.the_one(candidates uuid[]) returns uuid
language sql immutable as $$
    select case when cardinality(candidates) = 1 then candidates[1] end
$$;

-- The alias rule: exactly that alias, else that alias ignoring case; of several, the lowest id.
create function accession.alias_rule(said text, moment uuid) returns table (person_id uuid)
language sql stable as $$
    select person_id
    from (select id, id as person_id, alias from persons where accession.fold(alias) = accession.fold(said collate "default")
          union all
          select id, accession.living_person(id), alias from accession.merged_persons
          where accession.fold(alias) = accession.fold(said collate "default")
            and accession.living_person(id) is not null) known
    where accession.stood(id, moment)
    order by accession.is_exactly(alias, said) desc, id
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
        from accession.id_in(block, case when at_end then accession.last_place() else w.since end) moment)
    where ref is null and verdict = 'somebody' and (at_end or candidates = '{}');
end $$;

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
           accession.given_list('person_name_aliases', maiden_name is not null, jsonb_build_array(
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
    select distinct on (ref) accession.id_in(block, since) as id, ref, name, first_name, last_name,
           person_type, maiden_name
    from wanted_persons where ref is not null and candidates = '{}'
    order by ref, since;
    if exists (select from newcomers) then
        call accession.create_newcomers();
        call accession.look_up_persons(block, at_end => false);
    end if;

    -- Of the spellings of one name, the first makes the person and the others then find it,
    -- unless they give different maiden names.
    insert into newcomers
    select accession.id_in(block, since), null, name, first_name, last_name, person_type, maiden_name
    from (select *, row_number() over spellings as nth,
                 first_value(maiden_name) over spellings as first_maiden_name,
                 row_number() over (partition by spelling, accession.fold(maiden_name) order by since) as nth_born_so
          from wanted_persons, accession.fold(coalesce(full_name, name)) spelling
          where ref is null and verdict = 'somebody' and candidates = '{}'
          window spellings as (partition by spelling order by since)) unknown
    where nth = 1 or (nth_born_so = 1 and maiden_name is not null and first_maiden_name is not null);
    call accession.create_newcomers();
end $$;

-- Takes the view "person_uses" (said, place), its summary "person_words" (said, since) and
-- "name_readings". Leaves "resolved_persons" (said, since, until, target_id, doubt, candidates).
--
-- Candidates are only ever added. So those that a name has in the end, it has had since the last
-- of them was made; only the rare name used before then is resolved use by use.
create procedure accession.resolve_persons()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    analyze person_words (said), name_readings (name);
    create temp table wanted_persons as
    select w.said, w.since, accession.last_place() as until, accession.ref_in(w.said) as ref, r.name, r.maiden_name,
           case when not is_body and r.first_name is not null
                then accession.full_name(r.first_name, r.last_name) end as full_name,
           case when not is_body then r.first_name end as first_name,
           case when is_body then r.name else r.last_name end as last_name,
           case when is_body then 'INSTITUTION' else r.person_type end as person_type,
           case when accession.type_in(w.said) = 'NOBODY' then 'nobody' else r.verdict end as verdict,
           '{}'::uuid[] as candidates
    from person_words w
    left join name_readings r on r.name = accession.name_in(w.said)
    cross join coalesce(accession.type_in(w.said) = 'INSTITUTION', false) is_body;
    call accession.look_up_persons(block, at_end => false);

    if exists (select from wanted_persons where candidates = '{}' and (ref is not null or verdict = 'somebody')) then
        call accession.create_wanted_persons(block);
        call accession.look_up_persons(block, at_end => true);
        with shifting as (
            delete from wanted_persons
            where ref is null and exists (select from unnest(candidates) id
                                          where not accession.stood(id, accession.id_in(block, since)))
            returning *)
        insert into wanted_persons (said, since, until, name, maiden_name, full_name, verdict, candidates)
        select said, place, place, name, maiden_name, full_name, verdict, '{}'
        from person_uses join shifting using (said)
        where exists (select from shifting);
        call accession.look_up_persons(block, at_end => false);
    end if;

    create temp table resolved_persons as
    select said, min(since) as since, max(until) as until, accession.the_one(candidates) as target_id,
           case when cardinality(candidates) > 1 then 'ambiguous'
                when bool_or(ref is null and verdict = 'doubtful') then 'doubtful' end as doubt,
           candidates
    from wanted_persons group by said, candidates;
    analyze resolved_persons (said, doubt);
end $$;

-- Gives the sender to the documents that wait for one, now that the persons have changed, and
-- likewise a receiver or co-sender whose namesakes have been merged.
-- An unknown sender who has become several is asked about as ambiguous.
create procedure accession.settle_senders()
language plpgsql as $$
begin
    create temp table settled as
    select q.*, case q.kind
               when 'unknown_sender' then accession.senders_named(q.found, q.detail ->> 'last_name')
               else array(select distinct accession.living_person(c) from unnest(q.candidates) c order by 1)
           end as now
    from accession.questions q
    where q.closed_by is null
      and (q.kind in ('ambiguous_sender', 'ambiguous_receiver') or (q.kind = 'unknown_sender' and q.detail ? 'last_name'));
    -- Namesakes settle only by being merged into one. Deleting one says nothing of who wrote.
    delete from settled where now = '{}' or (kind <> 'unknown_sender' and accession.the_one(now) is null);
    -- Nor do they while another has come since the question was asked.
    delete from settled s using persons p
    where s.kind <> 'unknown_sender' and p.id = s.now[1]
      and not accession.senders_named(s.found, null, s.found)
              || accession.senders_named(accession.full_name(p.first_name, p.last_name), null) <@ s.now;

    perform from documents where id in (select record_id from settled) order by id for update;
    delete from settled s using accession.questions q where q.id = s.id and not accession.cause_holds(q);
    update accession.questions set closed_by = accession.current_import() where id in (select id from settled);

    insert into asks (kind, relation, record_id, field, topic, found, detail, candidates)
    select 'ambiguous_sender', relation, record_id, field, topic, s.found, detail, now
    from settled s where cardinality(now) > 1;

    insert into proposals (key, id, base, fields, said)
    select s.record_id, s.record_id, base, jsonb_build_object('sender_id', now[1]),
           case when base.said -> 'senders' ? topic then jsonb_build_object(
               'senders', (base.said -> 'senders') || jsonb_build_object(topic, now[1])) else '{}' end
    from settled s, accession.recall('documents', null, s.record_id) base
    where cardinality(now) = 1 and s.field = 'sender_id';
    call accession.merge('documents');

    insert into edits (relation, operation, data)
    select 'document_' || s.field, 'insert', jsonb_build_object('document_id', d.id, 'person_id', now[1])
    from settled s join documents d on d.id = s.record_id
    where s.field = 'receivers' or (s.field = 'co_senders' and d.sender_id is distinct from now[1]);
    call accession.apply_edits();
    drop table settled;
end $$;
