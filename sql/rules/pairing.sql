-- Pairing the "loose_rows" with stored records, the surest evidence first. A row and a record are in
-- one pair at most. What is left over is new, missing, or a question.

-- Fills "stored_rows" with the records of some lists, and those that have a loose row's key in any
-- spelling. A record that an unchanged row is, or one with a trusted key, is no other row.
create procedure accession.gather_records(of_relation text, collections text[])
language plpgsql as $$
begin
    call accession.open_work_tables('stored_rows', 'row_pairs', 'candidate_pairs');
    execute accession.expand($sql$
        with family as materialized (
            select distinct accession.key_family(key) as key from loose_rows where collection is null
        ), listed as materialized (
            select id, step, key, fingerprint, collection from @bases where is_current and collection = any ($1)
        ), keyed as (
            select b.id, b.step, b.key, b.fingerprint, b.collection
            from (table family
                  union select key from loose_rows l
                        where holder is not null and not exists (select from listed where id = holder)) k,
                 lateral (select * from @bases where is_current and key = k.key offset 0) b
            union
            select b.id, b.step, b.key, b.fingerprint, b.collection
            from family k, lateral (select * from @bases where is_current and accession.is_odd_key(key)
                                                           and accession.key_family(key) = k.key offset 0) b)
        insert into stored_rows
        select b.*, coalesce(collection = any ($1), false), coalesce(collection = any ($2), false)
        from (table listed union all select * from keyed where (collection = any ($1)) is not true) b
        where fingerprint is not null
          and not exists (select from unchanged_rows u where u.id = b.id)
          and not exists (select from @staged s
                          where s.key = b.key and not exists (select from loose_rows l where l.row_no = s.row_no));
    $sql$, of_relation) using collections, accession.own_lists();
    analyze stored_rows;
end $$;

-- Pairs the rows that roam with the lists' records that have had their fingerprint; "versions" is a
-- query for (id, fingerprint). Equal rows keep their order. A shelf mark is never traded for another.
create procedure accession.pair_equal_rows(of_relation text, versions text)
language plpgsql as $$
begin
    execute accession.expand(format($sql$
        insert into row_pairs
        select distinct on (id) row_no, id
        from (select row_no, fingerprint, collection,
                     row_number() over (partition by fingerprint order by length(key), key) as nth
              from loose_rows l where roams and not exists (select from row_pairs where row_no = l.row_no)) l
        join (select id, v.fingerprint, accession.is_weak_key(key, collection) as is_weak,
                     row_number() over (partition by v.fingerprint
                                        order by not is_own, collection, length(key), key) as nth
              from (%s) v join stored_rows p using (id)
              where is_listed and not exists (select from row_pairs where id = p.id)) p using (fingerprint, nth)
        where is_weak or l.collection is not null
        order by id, row_no;
        analyze row_pairs;
    $sql$, versions), of_relation);
end $$;

-- A row without a key that has a record's very cells is that record, also if they now mean something else.
create procedure accession.pair_same_cells()
language sql as $$
    insert into row_pairs
    select row_no, id from loose_rows l join stored_rows p on p.id = l.holder
    where accession.is_content_key(l.key) and not exists (select from row_pairs where row_no = l.row_no)
      and not exists (select from row_pairs where id = p.id);
$$;

-- When equal rows have moved together, some stand where another of them stood, and only seem unchanged.
create procedure accession.loosen_equal_rows(of_relation text)
language plpgsql as $$
begin
    execute accession.expand($sql$
        with moved as (
            select fingerprint
            from (select fingerprint, 1 as side from loose_rows where not accession.is_content_key(key)
                  union all select fingerprint, -1 from stored_rows where is_listed) either
            group by fingerprint having sum(side) = 0
        ), twin as (
            delete from unchanged_rows u using @bases b
            where b.id = u.id and b.is_current and b.fingerprint in (table moved) and b.collection = any ($1)
              and starts_with(b.key, b.collection || ':')
            returning u.row_no, b.id, b.step, b.key, b.fingerprint, b.collection
        ), loosened as (
            insert into loose_rows select row_no, key, fingerprint, collection, id, true from twin)
        insert into stored_rows select id, step, key, fingerprint, collection, true, true from twin
    $sql$, of_relation) using accession.own_lists();
end $$;

-- Most edits leave a row its number and all that is telling about it, which no other record then has.
-- Those need no weighing.
create procedure accession.pair_rows_in_place(of_relation text)
language plpgsql as $$
begin
    execute accession.expand(format($sql$
        insert into row_pairs
        select min(row_no), min(id::text)::uuid
        from (select l.row_no, null::uuid as id, l.key, %1$s as gist from %2$s
              union all select null, p.id, p.key, %1$s from %3$s) side
        where not accession.is_content_key(key) and btrim(gist, '|') <> ''
        group by hashtextextended(gist, 0) having count(row_no) = 1 and count(id) = 1 and min(key) = max(key);
        analyze row_pairs;
    $sql$, (select format('concat(%s)', string_agg(format('x.%I, ''|''', name), ', ' order by name))
            from accession.facts join accession.merged_columns c using (name)
            where c.relation = of_relation and (weight > 1 or role is not null)),
        accession.open_rows(), accession.open_records()), of_relation);
end $$;

-- Adds the "candidate_pairs" of open rows and records that have one key, in any spelling.
create procedure accession.propose_keys()
language sql as $$
    insert into candidate_pairs
    select row_no, id, false
    from (select row_no, accession.key_family(key) as family from loose_rows l
          where not exists (select from row_pairs where row_no = l.row_no) offset 0) l
    join (select id, accession.key_family(key) as family from stored_rows p
          where not exists (select from row_pairs where id = p.id) and not accession.is_content_key(key) offset 0) p
        using (family);
$$;

-- Whether the file's columns are others than when its list last came, or are read otherwise.
create function accession.have_columns_changed() returns boolean
language sql stable as $$
    select not coalesce((was.reading -> 'columns') <@ (now.reading -> 'columns')
                        and (was.reading -> 'columns') @> (now.reading -> 'columns'), false)
    from accession.imports now
    left join lateral (select reading from accession.list_imports i
                       where i.kind = now.kind and i.id < now.id and i.collection = any (accession.own_lists())
                       order by i.id desc limit 1) was on true
    where now.id = accession.current_import()
$$;

-- Fills "fitting_pairs" with the weighed ones that may be one record. It takes more for that when rows
-- have moved, since a number then says nothing, and when the file is only part of its list, since the
-- records that it lacks are then not free.
create procedure accession.find_fitting_pairs(of_relation text, is_part boolean)
language plpgsql as $$
declare
    have_columns_changed boolean := accession.have_columns_changed();
    have_rows_moved boolean := exists (
        select from row_pairs join loose_rows l using (row_no) join stored_rows p using (id)
        where l.collection = p.collection and l.key <> p.key and not accession.is_content_key(l.key)
          and accession.key_family(l.key) <> accession.key_family(p.key));
    are_most_others boolean := (
        select count(*) > 1 and count(*) * 2 > (select rows from survey)
        from weighed_pairs w join loose_rows l on (l.row_no, l.holder) = (w.row_no, w.id) where is_other);
begin
    call accession.open_work_tables('fitting_pairs');
    insert into fitting_pairs
    select row_no, id, (agree - differ) * 8 + (l.fingerprint = p.fingerprint)::integer * 4 + is_in_order::integer * 2
                       + (l.key = p.key and not have_rows_moved)::integer
    from weighed_pairs join loose_rows l using (row_no) join stored_rows p using (id)
    where case
        when l.key = p.key and l.is_local then
            -- Two editions both call their first writer "p1", so an agreeing sender says little.
            not is_other and not (lead_differs and differ > greatest(agree, 2))
        when l.key = p.key and l.collection is null then
            of_relation = 'documents' or not is_other or (not are_most_others and accession.is_from_this_list(p.step))
        when l.key = p.key and not accession.is_content_key(l.key) then
            -- In one writer's list, another letter under a number keeps the sender, and little else.
            not is_other and (is_alike or differ = 0 or not (have_rows_moved or (lead_differs and differ >= 5)))
        when accession.is_content_key(l.key) and accession.is_content_key(p.key) then
            differ = 0 and agree > 0 and (lone = 0 or have_columns_changed or not p.is_own)
            or l.key = p.key
        when accession.key_family(l.key) = accession.key_family(p.key) then
            l.fingerprint = p.fingerprint or is_alike or (l.holder is null and not is_other and agree >= differ)
            or (agree > 0 and not is_other and (row_no, l.holder) in (select row_no, id from weighed_pairs where is_other))
        when l.collection is null and not accession.is_weak_key(p.key, p.collection) then false
        when not p.is_own then is_alike and agree >= 2 * differ
        else is_alike and (differ = 0 or not is_part) end;
end $$;

-- Pairs a row and a record when each fits the other better than any third, until no more do.
create procedure accession.pair_best_fits()
language plpgsql as $$
begin
    loop
        with ranked as (
            select row_no, id,
                   count(*) over (partition by row_no order by score desc) as as_good_for_row,
                   count(*) over (partition by id order by score desc) as as_good_for_record
            from fitting_pairs
        ), best as (
            insert into row_pairs select row_no, id from ranked where as_good_for_row = 1 and as_good_for_record = 1
            returning *)
        delete from fitting_pairs f
        where f.ctid in (select o.ctid from fitting_pairs o join best using (row_no)
                         union all select o.ctid from fitting_pairs o join best using (id));
        exit when not found;
    end loop;
    analyze row_pairs;
end $$;

-- Leaves "row_pairs", and in "fitting_pairs" those that fit and could not be told apart.
create procedure accession.pair_rows(of_relation text, is_whole boolean)
language plpgsql as $$
declare
    collections text[] := array(select collection from lists_in_hand);
    is_part boolean;
begin
    call accession.gather_records(of_relation, collections);
    call accession.open_work_tables('weighed_pairs', 'fitting_pairs');
    if not (exists (select from loose_rows) and exists (select from stored_rows)) then
        return;
    end if;
    is_part := not is_whole or (select count(*) from stored_rows where is_own)
                               + (select count(*) from unchanged_rows) > 2 * (select rows from survey);

    if exists (select from stored_rows where is_listed) then
        call accession.loosen_equal_rows(of_relation);
        call accession.pair_equal_rows(of_relation, 'select id, fingerprint from stored_rows');
        call accession.pair_same_cells();
        if (select count(*) from row_pairs) < least((select count(*) from loose_rows), (select count(*) from stored_rows)) then
            call accession.pair_equal_rows(of_relation,
                'select distinct id, earlier.fingerprint
                 from (select id from stored_rows p where not exists (select from row_pairs where id = p.id) offset 0) p,
                      lateral (select fingerprint from @bases where id = p.id and not is_current offset 0) earlier');
            call accession.pair_rows_in_place(of_relation);
            call accession.propose_pairs(of_relation);
        end if;
    end if;
    call accession.propose_keys();
    call accession.weigh_pairs(of_relation);
    call accession.find_fitting_pairs(of_relation, is_part);
    call accession.pair_best_fits();
end $$;
