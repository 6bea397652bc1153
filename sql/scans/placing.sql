-- Gives each of the "scans_in_hand" its place. The result depends on what has come, and not on the order:
--   1. the letter with the best claim; see claims.sql;
--   2. else nowhere, if its bytes have a place under another name, or were deleted;
--   3. else a document of its own, which it shares with its other formats.
-- A scan's own document goes when its last scan does, so nothing leaves one that somebody has touched.

-- Those of some scans' own documents that hold anything which no scan has brought.
create function accession.touched_documents(ids uuid[]) returns uuid[]
language plpgsql stable set enable_seqscan = off as $$
declare
    touched uuid[];
    link record;
    others text[] := array(select unnest(accession.other_columns('documents'))
                           except select unnest(accession.stamped_columns('documents')));
begin
    if ids = '{}' then
        return ids;
    end if;
    touched := array(
        select b.id
        from accession.base_documents b,
             lateral (select r.*::documents from documents r where r.id = b.id offset 0) stored (whole)
        where b.id = any (ids) and b.is_current
          and (accession.changed_since_import('documents', b.id) - accession.scan_columns() <> '{}'
               or (others <> '{}' and accession.edited_columns(whole, (
                   select jsonb_object_agg(key, value)
                   from jsonb_each((select accession.unedited_row('documents')) || coalesce(
                       (select first.stored from accession.base_documents first where first.id = b.id order by step limit 1),
                       '{}'))
                   where key = any (others))) is not null)
               or exists (select t.tag_id from document_tags t where t.document_id = b.id
                          except select tag_id from accession.sightings where document_id = b.id)
               or exists (select t.person_id from document_receivers t where t.document_id = b.id
                          except select accession.living_person(target_id) from accession.words where id = any (b.receivers))
               or exists (select t.id from document_scans t where t.document_id = b.id
                          except select id from accession.sightings where document_id = b.id)));

    for link in select * from accession.foreign_keys_to('documents')
                where referrer::text not in ('document_tags', 'document_receivers', 'document_scans') loop
        -- What we may not read could refer to any of them.
        if not link.is_accessible then
            return ids;
        end if;
        execute format('select $2 || array(select p.id from documents p join %s t on (%s) = (%s) where p.id = any ($1))',
                       link.referrer, link.own_columns, link.target_columns) into touched using ids, touched;
    end loop;
    return touched;
end $$;

-- Finds where each scan in hand is now. Those that were merged, or moved by hand, are let go. So are
-- those that were taken out by hand, unless they have come again.
create procedure accession.locate_scans()
language plpgsql set enable_seqscan = off as $$
begin
    update scans_in_hand h
    set held_by = (select t.document_id from document_scans t where t.id = h.id),
        (stem, roots, sort_key, page_group) = (select stem, roots, sort_key, accession.page_group(r)
                                               from accession.scan_readings r where r.id = h.id);
    delete from scans_in_hand
    where held_by is not null and (held_claim = accession.claim('merged') or held_by is distinct from put_in)
       or (held_by is null and put_in is not null and row_no is null);
    update scans_in_hand
    set removed_from = case when held_by is null then put_in end, is_in_own = coalesce(accession.is_scans_own(held_by), false);
    analyze scans_in_hand;
end $$;

-- The scans that documents will have: those in hand that have a "target" there, and the others that are there.
create function accession.scans_due(documents uuid[])
returns table (id uuid, document_id uuid, file_hash text, name text, folders text, claim integer, sort_key text,
               is_fixed boolean)
language sql stable as $$
    select id, target, file_hash, accession.fold(name), folders, claim, sort_key, is_stuck from scans_in_hand
    where target is not null
    union all
    select t.id, t.document_id, t.file_hash, accession.fold(t.original_filename), s.folders, s.claim, null, true
    from unnest($1) d (id), lateral (select * from document_scans t where t.document_id = d.id offset 0) t
    left join lateral (select folders, claim from accession.sightings where id = t.id offset 0) s on true
    where not exists (select from scans_in_hand h where h.id = t.id)
$$;

-- A document has a scan's bytes once, and one scan of a name, unless it names several by their folders.
-- The others lose their target.
create procedure accession.settle_rivals()
language plpgsql set enable_nestloop = off as $$
declare
    documents uuid[] := array(select distinct target from scans_in_hand where target is not null);
begin
    update scans_in_hand h set target = null
    from (select id, is_fixed,
                 row_number() over (partition by document_id, file_hash order by is_fixed desc, claim, sort_key, id)
          from accession.scans_due(documents)) due
    where due.id = h.id and row_number > 1 and not is_fixed;

    update scans_in_hand h set target = null, name_taken_by = target
    from (select id, is_fixed, claim, row_number() over by_name as nth,
                 row_number() over (partition by document_id, name, accession.fold(accession.last_folder(folders))
                                    order by is_fixed desc, claim, id) as nth_in_folder,
                 first_value(claim) over by_name as first_claim
          from accession.scans_due(documents)
          window by_name as (partition by document_id, name order by is_fixed desc, claim, id)) due
    where due.id = h.id and nth > 1 and not is_fixed
      and (nth_in_folder = 1 and greatest(due.claim, coalesce(first_claim, accession.claim('own')))
                                 < accession.claim('vaguely named')) is not true;
end $$;

-- For the scans that no letter takes. A new document's id is that of its first scan's row, within "block".
create procedure accession.give_own_documents(block text)
language plpgsql set enable_nestloop = off as $$
begin
    -- Of several names for the same bytes, one that has a document keeps it.
    update scans_in_hand h set is_alone = true, target = case when is_in_own then held_by end, claim = accession.claim('own')
    from (select id, row_number() over (partition by file_hash order by is_in_own desc, id) from scans_in_hand h
          where target is null and removed_from is null and is_deleted is not true
            and not exists (select from scans_in_hand other where other.file_hash = h.file_hash and other.target is not null)
            and not exists (select from document_scans t where t.file_hash = h.file_hash
                            and t.id not in (select id from scans_in_hand) offset 0)) first
    where first.id = h.id and row_number = 1;

    update scans_in_hand h set target = own.document_id
    from (select distinct on (scan_id) * from scan_claims where claim >= accession.claim('own')
          order by scan_id, claim, document_id) own
    where own.scan_id = h.id and is_alone and target is null and name_taken_by is null;
    if found then
        call accession.settle_rivals();
    end if;

    with new as (
        select id, row_number() over (order by id) as number,
               name_taken_by is null
               and row_number() over (partition by accession.fold(name) order by id) = 1 as is_first_of_name
        from scans_in_hand where is_alone and target is null
    ), named as (
        select id, is_first_of_name, accession.id_in(block, number) as own_id,
               accession.id_in(block, min(number) filter (where is_first_of_name)
                                      over (partition by accession.fold(stem))) as shared_id
        from new join scans_in_hand using (id))
    update scans_in_hand h
    set target = case when is_first_of_name then shared_id else own_id end, is_new_document = true,
        name_taken_by = case when not is_first_of_name then coalesce(name_taken_by, shared_id) end
    from named where named.id = h.id;
end $$;

-- Deletes the scans' own documents that have none left.
create procedure accession.fold_emptied_documents()
language plpgsql set enable_seqscan = off as $$
declare
    emptied uuid[] := array(select distinct held_by from scans_in_hand h
                            where is_in_own and target is distinct from held_by
                              and not exists (select from document_scans t where t.document_id = h.held_by offset 0));
begin
    if emptied = '{}' then
        return;
    end if;
    insert into audit_log (kind, payload)
    select 'DOCUMENT_MERGED', jsonb_build_object('document', accession.record('documents', held_by), 'survivor_id', survivor,
                                                 'import', accession.current_import())
    from (select distinct on (held_by) held_by,
                 coalesce(target, (select t.document_id from document_scans t
                                   where t.file_hash = h.file_hash limit 1)) as survivor
          from scans_in_hand h where held_by in (select unnest(emptied)) order by held_by, sort_key) folded;
    perform accession.delete_journaled('documents', 't.id = any ($1)', emptied);
end $$;

-- "also" are documents whose scans are only to be put in order, and their names read again.
create procedure accession.place_scans(also uuid[] default '{}')
language plpgsql as $$
declare
    ids uuid[];
begin
    call accession.take_companions_in_hand();
    ids := also || array(select put_in from scans_in_hand);
    call accession.follow_scan_columns(ids);
    call accession.locate_scans();
    call accession.find_claims();
    ids := array(select document_id from scan_claims except select unnest(ids));
    call accession.follow_scan_columns(ids);

    ids := accession.touched_documents(array(
        select distinct held_by from scans_in_hand h
        where is_in_own and (id in (select scan_id from accession.best_claims())
                             or file_hash in (select file_hash from scans_in_hand group by 1 having count(*) > 1)
                             or exists (select from document_scans t
                                        where t.file_hash = h.file_hash and t.id <> h.id offset 0))));
    update scans_in_hand
    set is_stuck = is_in_own and (held_claim = accession.claim('apart') or held_by in (select unnest(ids))) is true;
    update scans_in_hand set (target, claim, slot) = (held_by, held_claim, held_slot) where is_stuck;
    -- A scan that waits for an answer does not get round it by coming again from another folder.
    update scans_in_hand h set target = c.document_id, claim = coalesce(c.claim, held_claim), slot = c.slot
    from (select c.*, bool_or(is_stuck) over (partition by file_hash, document_id) as is_asked
          from accession.best_claims() c join scans_in_hand on id = scan_id) c
    where c.scan_id = h.id and rivals = 0 and not is_stuck and (not is_asked or held_by = c.document_id);
    call accession.settle_rivals();
    call accession.give_own_documents(accession.id_block());

    call accession.open_work_tables('scan_moves');
    insert into scan_moves
    select id, target, name, file_hash, file_path, claim, slot from scans_in_hand where coalesce(target, held_by) is not null;
    call accession.move_scans(also);

    perform accession.insert_rows('accession.sightings', array(
        select jsonb_build_object('id', id, 'file_hash', file_hash, 'file_path', file_path, 'name', name, 'folders', folders,
                                  'tag_id', tag_id, 'document_id', target, 'claim', claim, 'slot', slot,
                                  'placed_by', accession.current_import())
        from scans_in_hand where is_new));
    perform accession.insert_rows('document_tags', array(
        select distinct jsonb_build_object('document_id', target, 'tag_id', tag_id) from scans_in_hand h
        where target is distinct from held_by and target is not null
          and exists (select from tags t where t.id = h.tag_id offset 0)));
    call accession.fold_emptied_documents();
    call accession.ask_about_taken_scan_names();
    call accession.ask_possible_duplicate_documents();
end $$;
