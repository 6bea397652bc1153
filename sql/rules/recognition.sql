-- Knowing a list and its rows by what they say: the step before the merge, for catalogues and registers.
--
-- A file's name and a running number are weak evidence. So is a key that is repeated, that a spreadsheet
-- has respelt, or that another edition may have too. Rows that have such keys and have changed are "loose". This step
--   1. finds which stored list the file is (lists.sql),
--   2. pairs the loose rows with the records that no other row is (pairing.sql, likeness.sql), and
--   3. gives each pair one key, or takes the row out and asks (rekeying.sql).
-- After it, a key says which record a row is.

-- Whether a key is a running number or a row's content, given the collection of its row or base.
create function accession.is_weak_key(key text, collection text) returns boolean
language sql immutable as $$
    select coalesce(accession.is_content_key(key) or starts_with(key, collection || ':'), false)
$$;

-- Fills "loose_rows". A key such as Q-1~2 that the file itself spells out means what it says.
create procedure accession.find_loose_rows(of_relation text, has_lists boolean, has_local_keys boolean)
language plpgsql as $$
begin
    call accession.open_work_tables('loose_rows');
    execute accession.expand(format($sql$
        insert into loose_rows
        select s.row_no, s.key, s.fingerprint, s.collection, b.id, roams, s.first_key, $2
        from @staged s
        left join @bases b on b.key = s.key and b.is_current and b.fingerprint is not null
        cross join lateral (select s.collection is not null or ($1 and b.id is null and s.first_key is null)) kind (roams)
        where s.collection is not null
           or (s.action is null and s.key_is_id is not true and (s.first_key is not null or s.key !~ '~[0-9]+$')
               and (roams or accession.is_odd_key(s.key) or ($2 and b.id is not null) or %s
                    or s.key in (select first_key from @staged)
                    or s.key in (select accession.key_family(key) from @bases where is_current and accession.is_odd_key(key))))
    $sql$, case of_relation
        when 'persons' then '(s.first_name, s.last_name) is distinct from (b.first_name, b.last_name) and b.id is not null
                             and (s.first_name = b.first_name or s.last_name = b.last_name) is not true'
        else 'false' end), of_relation) using has_lists, has_local_keys;
    analyze loose_rows;
end $$;

-- The three steps, once there are "loose_rows". They join large tables that have no indexes, where one
-- nested loop on a wrong estimate would take hours. So they reach stored rows by lateral lookups.
create function accession.recognise_loose_rows(of_relation text, block text, options accession.import_options,
                                               has_lists boolean)
returns boolean
language plpgsql set enable_nestloop = off as $$
begin
    if options.collection is null then
        call accession.open_work_tables('lists_in_hand');
        insert into lists_in_hand select distinct collection, true from loose_rows where collection is not null;
    elsif not options.is_list_settled and has_lists then
        if not accession.recognise_list(of_relation, options.collection) then
            return false;
        end if;
    elsif not exists (select from lists_in_hand where is_own) then
        insert into lists_in_hand values (options.collection, true);
    end if;

    call accession.pair_rows(of_relation, is_whole => options.collection is not null);
    call accession.ask_different_records(of_relation, options.collection);
    call accession.settle_keys(of_relation);
    call accession.ask_missing_from_source(of_relation, block, is_whole => options.collection is not null);
    return true;
end $$;

-- Takes out the unchanged rows, and leaves the others with keys that can be trusted. New records
-- will be numbered within "block".
--
-- False if the file turns out to be of another collection than it was staged in. Then nothing is
-- done, and the program stages it again.
create function accession.recognise_rows(of_relation text, block text, options accession.import_options) returns boolean
language plpgsql as $$
declare
    has_bases boolean;
    has_lists boolean;
    has_odd_keys boolean;
    has_local_keys boolean := coalesce('tei_blocks' = any (options.fields), false);
    is_needed boolean;
begin
    execute accession.expand($sql$
        select exists (select from @bases where is_current),
               (select min(collection) from @bases where is_current and collection is not null) is not null,
               (select min(accession.key_family(key)) from @bases where is_current and accession.is_odd_key(key)) is not null
    $sql$, of_relation) into has_bases, has_lists, has_odd_keys;
    if options.is_command or not has_bases then
        return true;
    end if;

    is_needed := has_lists or has_odd_keys or has_local_keys or of_relation = 'persons';
    if not is_needed then
        execute accession.expand(
            'select exists (select from @staged where collection is not null or accession.is_odd_key(key))', of_relation)
        into is_needed;
    end if;
    if not is_needed then
        call accession.skip_unchanged(of_relation);
        return true;
    end if;

    call accession.open_work_tables('unchanged_rows');
    call accession.skip_unchanged(of_relation, are_wanted => true);
    call accession.find_loose_rows(of_relation, has_lists, has_local_keys);
    return accession.recognise_loose_rows(of_relation, block, options, has_lists);
end $$;
