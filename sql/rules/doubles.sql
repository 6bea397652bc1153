-- Which persons to compare, in looking for two who may be one. The program makes their keys and judges
-- their names, between these steps; see src/import/doubles.c.

-- The years that a life date may lie in; null if it is unknown.
create function accession.years_of(first_day date, last_day date, accuracy date_precision) returns int4range
language sql immutable as $$
    select case when coalesce(first_day, last_day) is null or first_day > last_day then null
        when accuracy = 'RANGE'
            then int4range(extract(year from first_day)::integer, extract(year from last_day)::integer, '[]')
        else int4range(extract(year from coalesce(first_day, last_day))::integer - 2 * (accuracy = 'APPROX')::integer,
                       extract(year from coalesce(last_day, first_day))::integer + 2 * (accuracy = 'APPROX')::integer, '[]') end
$$;

create function accession.life_of(person_id uuid) returns table (born int4range, died int4range, is_implied boolean)
language sql stable as $$
    select accession.years_of(p.birth_date, p.birth_date_end, p.birth_date_precision),
           accession.years_of(p.death_date, p.death_date_end, p.death_date_precision), p.provisional and p.source_ref is null
    from persons p where p.id = $1 offset 0
$$;

-- What src/import/doubles.c compares.
create function accession.portraits()
returns table (id uuid, source_ref text, first_name text, last_name text, maiden_names text, other_names text, is_body boolean,
               provisional boolean, born int4range, died int4range)
language sql stable as $$
    select p.id, p.source_ref, p.first_name, p.last_name, a.maiden_names, a.other_names, p.person_type <> 'PERSON' as is_body,
           p.provisional, accession.years_of(p.birth_date, p.birth_date_end, p.birth_date_precision) as born,
           accession.years_of(p.death_date, p.death_date_end, p.death_date_precision) as died
    from persons p
    left join (select a.person_id, string_agg(a.last_name, E'\n') filter (where a.type = 'MAIDEN_NAME') as maiden_names,
                      string_agg(a.last_name, E'\n') filter (where a.type <> 'MAIDEN_NAME') as other_names
               from person_name_aliases a group by 1) a on a.person_id = p.id
$$;

-- Those whom the current import has made, or changed in what bears on who they are.
create function accession.changed_persons() returns setof uuid
language sql stable set enable_seqscan = off as $$
    select v.id
    from accession.merge_steps m,
         lateral (select id from accession.base_persons
                  where step = m.step and action <> 'forgotten' and coalesce(taken, -1) & (
                      select accession.field_mask('persons', 'first_name', 'last_name', 'alias', 'person_type', 'provisional',
                                                  'birth_date', 'death_date')) <> 0 offset 0) v
    where m.import_id = accession.current_import() and m.relation = 'persons'
    union all
    select coalesce(after ->> 'survivor_id', key ->> 'person_id', key ->> 'id')::uuid from accession.changes
    where import_id = accession.current_import() and relation in ('persons', 'person_name_aliases', 'accession.merged_persons')
$$;

-- Fills "persons_in_hand" with all, or with the changed ones and those that other programs have added.
create function accession.take_persons_in_hand(are_all boolean, out count bigint, out may_ask boolean)
language plpgsql as $$
declare
    since uuid := (select last_id from accession.person_keying);
    -- An id that does not come from the clock must not be taken for the newest.
    until uuid := accession.id_time((extract(epoch from clock_timestamp() + '1 hour') * 1000000)::bigint) || '0000000000000000';
    newest uuid;
    ids uuid[];
begin
    execute 'select id from persons where id < $1 order by id desc limit 1' into newest using until;
    if are_all then
        truncate accession.person_keys;
        ids := array(select id from persons);
    else
        execute 'select array(select id from persons where id > $1 and id <= $2
                              union all select distinct id from accession.changed_persons() id where id <= $1 or id > $2)'
        into ids using since, coalesce(newest, since);
    end if;
    update accession.person_keying set last_id = greatest(newest, since, accession.no_id())
    where since is null or newest > since;

    count := cardinality(ids);
    if count > 0 then
        may_ask := exists (select from persons p where p.provisional);
        call accession.open_work_tables('persons_in_hand', 'new_person_keys');
        insert into persons_in_hand select unnest(ids);
        analyze persons_in_hand;
    end if;
end $$;

-- Fills "person_blocks" with the persons of each new key that is shared.
-- Begins the "likely_doubles" with those whose alias is another's name or alias.
create procedure accession.gather_person_blocks()
language plpgsql set plan_cache_mode = force_custom_plan as $$
declare
    are_few boolean := not accession.is_many((select count(*) from persons_in_hand));
begin
    call accession.open_work_tables('person_blocks', 'likely_doubles');
    insert into new_person_keys
    select key, k.person_id, null, true
    from (select distinct key from new_person_keys where exists (select from accession.person_keys)) new,
         lateral (select person_id from accession.person_keys where key = new.key offset 0) k;
    insert into person_blocks
    select key, person_id, bool_or(is_probe is not null), bool_and(is_probe is true) from new_person_keys
    where key in (select key from new_person_keys where is_shared) group by 1, 2;

    -- One whom another program has renamed has old keys, but is still found by the very name.
    if are_few then
        insert into person_blocks
        select distinct hashtext(own.name), twin.id, twin.id in (table persons_in_hand), false
        from (select distinct (select accession.loosen(accession.full_name(p.first_name, p.last_name))
                               from persons p where p.id = h.id) from persons_in_hand h) own (name),
             lateral (select p.id, count(*) over () as namesakes from persons p
                      where accession.loosen(accession.full_name(p.first_name, p.last_name)) = own.name) twin
        where twin.namesakes > 1;
    end if;

    if exists (select from persons_in_hand h where not (select p.provisional from persons p where p.id = h.id))
       and exists (select from persons p where p.provisional and p.alias is not null) then
        execute 'insert into likely_doubles
                 select own.id, twin.id
                 from persons_in_hand h join persons own on own.id = h.id and not own.provisional,
                      unnest(array[accession.full_name(own.first_name, own.last_name), own.alias]) written (name), persons twin
                 where accession.fold(twin.alias) = accession.fold(written.name)
                   and twin.provisional and twin.alias is not null';
    end if;
end $$;

-- Where many are called Johann, a Johann Lang is as likely the father of Johann Georg Lang as himself.
-- The oldest persons are sample enough.
create procedure accession.drop_chance_doubles()
language sql as $$
    with sample as materialized (
        select accession.loosen(p.first_name) as names from persons p
        where exists (select from likely_doubles where lone_name is not null) order by p.id limit 2000)
    delete from likely_doubles
    where lone_name !~ '[.]' and left(lone_name, 6) in (
        select left(word, 6) from sample, regexp_split_to_table(names, '[ -]') word
        group by 1 having count(*) >= greatest(8, (select count(*) from sample) / 50));
$$;

-- Many are cheaper to index afresh.
create procedure accession.store_person_keys()
language plpgsql as $$
declare
    are_first boolean := accession.is_many((select count(*) from persons_in_hand))
                         and not exists (select from accession.person_keys offset 100000);
begin
    if are_first then
        drop index accession.person_keys_key;
    end if;
    insert into accession.person_keys select key, person_id from new_person_keys where not is_probe;
    if are_first then
        create index person_keys_key on accession.person_keys (key);
    end if;
end $$;
