-- Making the keys say what pairing.sql has found: either the record takes its row's key, or the row
-- takes its record's.

-- Fills "key_claims" with the key that each loose row is to have, and the one that its record holds.
--
-- A record takes its row's key when that says more: a new number in its own list, a number for no
-- key, a shelf mark for either. It keeps its own from another spelling, and from another list's number.
create procedure accession.claim_keys()
language plpgsql as $$
begin
    call accession.open_work_tables('key_claims');
    insert into key_claims
    select row_no, id, case
               when id is null or l.key = p.key then l.key
               when not accession.is_weak_key(p.key, p.collection) then p.key
               when l.collection is null then l.key
               when l.collection <> p.collection then p.key
               when accession.is_content_key(p.key) then l.key
               when accession.is_content_key(l.key) then p.key
               -- Most numbers are their own family, which is quicker to see than to work out.
               when l.key ~ ':[1-9][0-9]*$' and p.key ~ ':[1-9][0-9]*$' then l.key
               when accession.key_family(l.key) = accession.key_family(p.key) then p.key
               else l.key end,
           p.key
    from loose_rows l left join row_pairs using (row_no) left join stored_rows p using (id);
    analyze key_claims;
end $$;

-- A key stays with the record that keeps it, and with one that this file does not name, such as a
-- scan's. Whoever else claims it becomes KEY~2.
create procedure accession.number_contested_keys(of_relation text)
language plpgsql as $$
declare
    loser record;
    free text;
begin
    for loser in execute accession.expand($sql$
        select c.row_no, c.key, false as is_strangers from key_claims c
        where c.key is distinct from c.held_key and c.key in (select key from key_claims where key = held_key)
        union all
        select c.row_no, c.key, true from key_claims c
        left join stored_rows p on p.key = c.key
        left join lateral (select id from @relation where source_ref = c.key offset 0) r on true
        where c.key <> c.held_key
          and ((r.id <> c.id and r.id is distinct from p.id)
               or (p.id is null and exists (select from @bases where key = c.key and is_current offset 0)))
        order by 1
    $sql$, of_relation) loop
        free := accession.free_key(of_relation, loser.key);
        update key_claims set key = free where row_no = loser.row_no;
        execute accession.expand($sql$
            update @staged set key = $2, first_key = case when not $4 then coalesce(first_key, $3) end where row_no = $1
        $sql$, of_relation) using loser.row_no, free, loser.key, loser.is_strangers;
        if loser.is_strangers then
            call accession.warn(format(accession._('"%s" is the key of another %s already, so the one that the file calls so '
                                                   'is now "%s".'),
                                       loser.key, accession.noun(of_relation), free));
        end if;
    end loop;
end $$;

create procedure accession.report_new_keys()
language plpgsql as $$
declare
    said text;
begin
    select format(accession._('%s had another key before, as "%s" had "%s". Whatever hangs on a row has stayed with it.'),
                  accession.amount(count(*) over (), 'row'), key, held_key) into said
    from key_claims where key <> held_key and not accession.is_content_key(held_key) and not accession.is_content_key(key)
    order by row_no limit 1;
    call accession.warn(said);

    select format(accession._('%s kept the stored spelling of its key, as "%s" for "%s".'),
                  accession.amount(count(*) over (), 'row'), c.key, l.key) into said
    from key_claims c join loose_rows l using (row_no)
    where case when c.key <> l.key and strpos(c.key, '~') = 0
               then accession.key_family(c.key) = accession.key_family(l.key) end
    order by row_no limit 1;
    call accession.note_repair(said);
end $$;

-- Gives rows and records their keys, and takes out the rows that are unchanged under those.
create procedure accession.settle_keys(of_relation text)
language plpgsql as $$
begin
    call accession.open_work_tables('key_moves');
    if not exists (select from stored_rows) then
        return;
    end if;
    call accession.claim_keys();
    call accession.number_contested_keys(of_relation);
    call accession.report_new_keys();

    -- A record whose row has gone, and whose number another has now, is from then on one without a key.
    insert into key_moves
    select row_no, id, key from key_claims where key <> held_key
    union all
    select null, id, accession.content_key_prefix(coalesce(collection, '')) || id from stored_rows p
    where key in (select key from key_claims) and not exists (select from row_pairs where id = p.id);
    if found then
        analyze key_moves;
        call accession.move_keys(of_relation);
    end if;

    if exists (select from row_pairs) then
        execute accession.expand($sql$
            delete from @staged s using row_pairs join stored_rows p using (id)
            where s.row_no = row_pairs.row_no and s.fingerprint = p.fingerprint;

            update @staged s set key = c.key, first_key = null, collection = p.collection
            from key_claims c join stored_rows p using (id)
            where s.row_no = c.row_no and (s.key <> c.key or s.first_key is not null or s.collection <> p.collection);
            analyze @staged (row_no, key, id);
        $sql$, of_relation);
    end if;
end $$;
