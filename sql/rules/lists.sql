-- Which stored list a file is. A list is the records whose bases have its collection.

-- The imports of lists that stand.
create view accession.list_imports as
select * from accession.imports where list_name is not null and outcome = 'imported' and undone_by is null;

-- Begins the import of a whole catalogue or register, and logs the collection to stage it in: the given
-- one, else that which a file of this name last was, else the name.
create procedure accession.open_list(of_kind text, name text, given text)
language plpgsql as $$
begin
    call accession.open_work_tables('lists_in_hand');
    update accession.imports
    set kind = of_kind, list_name = name,
        collection = coalesce(given, (select collection from accession.list_imports where list_name = name and kind = of_kind
                                      order by id desc limit 1), name)
    where id = accession.current_import();
end $$;

-- The list that the file is a version of. A sheet of mended rows may be of several.
create function accession.own_lists() returns text[]
language sql stable as $$
    select array(select collection from lists_in_hand where is_own)
$$;

-- The earlier imports of a list of the current import's kind.
create function accession.imports_of(of_collection text) returns setof accession.imports
language sql stable as $$
    select i.* from accession.list_imports i, accession.imports now
    where now.id = accession.current_import() and i.id < now.id and i.kind = now.kind and i.collection = of_collection
$$;

create function accession.list_in_words(of_collection text) returns text
language sql stable as $$
    select format(accession._('the list that came as "%s"'), coalesce(
        (select file from accession.imports_of(of_collection) order by id desc limit 1), of_collection))
$$;

create function accession.has_had_this_name(of_collection text) returns boolean
language sql stable as $$
    select exists (select from accession.imports_of(of_collection)
                   where list_name = (select list_name from accession.imports where id = accession.current_import()))
$$;

-- Whether a step of the merge was made by a file of the current one's name.
create function accession.is_from_this_list(of_step integer) returns boolean
language sql stable as $$
    select exists (select from accession.merge_steps m join accession.imports i on i.id = m.import_id
                   where m.step = of_step
                     and i.list_name = (select list_name from accession.imports where id = accession.current_import()))
$$;

-- Judges the numbered rows by the records that have their numbers, from a sample: about how many are
-- alike, how many are somebody else, and how many are neither, such as those of a file of corrections.
create function accession.judge_numbers(of_relation text, out alike numeric, out others numeric, out open numeric)
language plpgsql as $$
declare
    held bigint := (select count(holder) from loose_rows where collection is not null);
begin
    call accession.open_work_tables('candidate_pairs');
    insert into candidate_pairs
    select row_no, holder, false from loose_rows where collection is not null and holder is not null
    order by hashint4(row_no) limit 200;
    call accession.weigh_pairs(of_relation);

    select coalesce(held * avg(is_alike::integer), 0),
           coalesce(held * avg((is_other or (lead_differs and differ > agree
                                             and (differ > 2 or (agree > 0 and held > 2))))::integer), 0)
    into alike, others from weighed_pairs;
    open := held - alike - others;
end $$;

-- Adds to "list_evidence" about how many of the loose rows are those of each of these lists: all that
-- are equal, and of those that share something rare as many as a sample bears out.
create procedure accession.search_lists(of_relation text, collections text[])
language plpgsql as $$
declare
    scales jsonb;
begin
    call accession.gather_records(of_relation, collections);
    call accession.pair_equal_rows(of_relation, 'select id, fingerprint from stored_rows');
    call accession.pair_same_cells();
    if (select count(*) from row_pairs) < (select count(*) from loose_rows where roams) then
        call accession.propose_pairs(of_relation);
    end if;

    analyze candidate_pairs;
    with proposed as materialized (
        select collection, row_no, row_number() over (partition by collection order by hashint4(row_no)) as nth
        from (select distinct collection, row_no from candidate_pairs join stored_rows using (id)) found
    ), unsampled as (
        delete from candidate_pairs c using stored_rows p, proposed
        where p.id = c.id and (proposed.collection, proposed.row_no) = (p.collection, c.row_no) and nth > 200)
    select jsonb_object_agg(collection, scale) into scales
    from (select collection, greatest(count(*) / 200.0, 1) as scale from proposed group by 1) list;
    call accession.weigh_pairs(of_relation);

    insert into list_evidence
    select collection, 0,
           scale * least(count(distinct row_no) filter (where is_match), count(distinct id) filter (where is_match)),
           scale * least(count(distinct row_no), count(distinct id))
    from weighed_pairs join stored_rows using (id),
         lateral (select (scales ->> collection)::numeric, is_alike and agree >= 2 * differ) judged (scale, is_match)
    where agree > 0 and agree >= differ and not is_other
    group by collection, scale
    union all
    select collection, 0, count(*), count(*) from row_pairs join stored_rows using (id) group by collection;
end $$;

-- Tells how a list that is not the file's own bears on it.
create procedure accession.warn_of_other_lists(of_relation text)
language plpgsql as $$
declare
    list record;
begin
    for list in select collection, round(matches)::bigint as rows,
                       collection in (select collection from lists_in_hand) as is_in_hand
                from list_evidence where matches >= 1 and collection <> all (accession.own_lists())
                order by matches desc, collection limit 5
    loop
        call accession.warn(format(case when list.is_in_hand
            then accession._('It has %s in common with %s. What both have is stored once.')
            else accession._('It has %s in common with %s, too few to be that list. What both have is stored twice.') end,
            accession.amount(list.rows, 'row'), accession.list_in_words(list.collection)));
    end loop;
end $$;

-- The first of NAME, NAME (2) and so on that no list has. No file's name gives one with such a number.
create function accession.free_collection(name text) returns text
language sql stable as $$
    select collection
    from generate_series(1, (select count(*) + 1 from list_evidence)) n,
         concat(name, ' (' || nullif(n, 1) || ')') collection
    where collection collate "C" not in (select e.collection from list_evidence e where stored > 0)
    order by n limit 1
$$;

-- Fills "lists_in_hand" for a whole file that was staged in the collection "guess". False if it belongs
-- in another, which the log then has.
--
-- A list is in hand if it has more than half of the file's rows, or the file more than half of its.
-- The file is a version of the guessed list if that is in hand. Else it is one of the likeliest, unless
-- it is only an extract. Else it is still one of the guessed, unless most of its rows speak against that.
create function accession.recognise_list(of_relation text, guess text) returns boolean
language plpgsql as $$
declare
    file_rows bigint := (select rows - problems from survey);
    numbers record := accession.judge_numbers(of_relation);
    settled numeric := numbers.alike + (select count(*) from unchanged_rows where collection = guess);
    searched text[];
    own text;
    said text;
begin
    call accession.open_work_tables('list_evidence');
    execute accession.expand($sql$
        insert into list_evidence
        select collection, count(*), 0, 0 from @bases where is_current and collection is not null group by collection
    $sql$, of_relation);
    insert into lists_in_hand values (guess, true);
    searched := array(select collection from list_evidence where collection <> guess or settled * 2 <= file_rows);
    if searched <> '{}' and exists (select from loose_rows where roams) then
        call accession.search_lists(of_relation, searched);
    end if;
    truncate lists_in_hand;

    with part as (delete from list_evidence returning *)
    insert into list_evidence
    select collection, sum(stored), greatest(sum(matches), case when collection = guess then settled end), sum(akin)
    from (table part union all select collection, 0, count(*), 0 from unchanged_rows group by collection) evidence
    where collection is not null group by collection;
    insert into lists_in_hand select collection, false from list_evidence where matches * 2 > least(stored, file_rows);

    select collection into own from list_evidence join lists_in_hand using (collection)
    where collection = guess or matches * 2 >= stored or accession.has_had_this_name(collection)
    order by collection = guess desc, matches desc, collection limit 1;
    if own <> guess and not accession.has_had_this_name(own) then
        said := format(accession._('Its rows are those of %s, so it was taken as a version of that list.'),
                       accession.list_in_words(own));
    elsif own is null and exists (select from list_evidence where collection = guess)
          and numbers.others + (select count(*) from loose_rows where accession.is_content_key(key))
              > numbers.alike + numbers.open + file_rows - (select count(*) from loose_rows)
                + 2 * (select akin from list_evidence where collection = guess) then
        own := accession.free_collection((select list_name from accession.imports where id = accession.current_import()));
        said := format(accession._('It has the name of %s, but other rows, so it is a list of its own: "%s".'),
                       accession.list_in_words(guess), own);
    elsif own is null and file_rows > (select count(*) from loose_rows where collection is null) then
        own := guess;
    end if;
    delete from lists_in_hand where collection = own;
    insert into lists_in_hand select own, true where own is not null;

    if own <> guess then
        call accession.begin_again(own);
    end if;
    call accession.warn(said);
    call accession.warn_of_other_lists(of_relation);
    return coalesce(own = guess, true);
end $$;
