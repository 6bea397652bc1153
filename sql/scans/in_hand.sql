-- Which scans an import must place, or place again: its own, and those that its letters may claim.

-- What the names of one letter's pages have in common, if they are by date and sender.
create function accession.page_group(r accession.scan_readings) returns text
language sql immutable as $$
    select case when r.last_name is not null then accession.fold(concat_ws(
        E'\x1f', r.date_text, r.last_name, r.first_name, r.to_last_name, r.to_first_name)) end
$$;

-- Stores what the names of the "staged_scans" say, under each one's "id".
create procedure accession.store_readings()
language sql as $$
    delete from accession.scan_readings where id = any (array(select id from staged_scans));
    insert into accession.scan_readings
    select id, key, roots, sort_key,
           accession.claim_keys_of(roots || array[key, accession.last_folder(folders),
                                                  accession.bare_name(accession.fold(original_filename))])
           || array_remove(array[accession.page_group((id, key, roots, sort_key, null, first_name, last_name, to_first_name,
                                                       to_last_name, null, null, null, date_text, null))], null),
           first_name, last_name, to_first_name, to_last_name, date_start, date_end, date_precision, date_text, date_doubt
    from staged_scans;
$$;

-- Adds stored sightings to the "scans_in_hand".
create procedure accession.take_in_hand(ids uuid[])
language sql set enable_seqscan = off as $$
    insert into scans_in_hand (id, file_hash, file_path, name, folders, tag_id, put_in, held_claim, held_slot)
    select s.id, file_hash, file_path, name, folders, tag_id, document_id, claim, slot
    from (select unnest(ids) except select id from scans_in_hand) wanted (id),
         lateral (select * from accession.sightings where id = wanted.id offset 0) s;
$$;

create function accession.scans_keyed(wanted text[]) returns uuid[]
language plpgsql stable as $$
begin
    -- Many keys are cheaper to join than to look up.
    if accession.is_many(cardinality(wanted)) then
        return array(select id from accession.scan_readings, unnest(keys) key where key in (select unnest(wanted)));
    end if;
    return array(select id from (select distinct unnest(wanted)) w (key), accession.scans_with_key(key) id);
end $$;

create function accession.scans_with_key(key text) returns setof uuid
language plpgsql stable strict set enable_seqscan = off as $$
begin
    return query select id from accession.scan_readings where keys @> array[key collate "default"];
end $$;

-- The place of one scan bears on those with its bytes, on the other pages of its name, and on those of
-- the same name that a letter has only for want of a better one.
create procedure accession.take_companions_in_hand()
language plpgsql set enable_seqscan = off as $$
declare
    ids uuid[];
begin
    ids := array(
        select page from (select distinct accession.page_group(r) from scans_in_hand h,
                          lateral (select r from accession.scan_readings r where id = h.id offset 0) reading) g (key),
                         accession.scans_with_key(key) page
        union all
        select s.id
        from (select distinct accession.fold(name), accession.mark_key(accession.bare_name(accession.fold(name)))
              from scans_in_hand) n (name, key),
             accession.scans_with_key(key) namesake,
             lateral (select * from accession.sightings where id = namesake offset 0) s
        where s.claim >= accession.claim('vaguely named') and s.claim < accession.claim('name')
          and accession.fold(s.name) = n.name);
    call accession.take_in_hand(ids);
    ids := array(select s.id from scans_in_hand h,
                 lateral (select id from accession.sightings where file_hash = h.file_hash offset 0) s);
    call accession.take_in_hand(ids);
end $$;

-- The documents that the current import has made, or changed in what bears on scans, with the names by
-- which they claim scans or did so before.
create function accession.letters_in_hand() returns table (id uuid, source_ref text, named_scans text, has_scan boolean)
language sql stable set enable_seqscan = off as $$
    with version as (
        select v.* from accession.merge_steps m,
             lateral (select * from accession.base_documents
                      where step = m.step and action <> 'forgotten' and (file_hash is not null or coalesce(taken, -1) & (
                          select accession.field_mask('documents', 'source_ref', 'named_scans', 'date', 'sender_text',
                                                      'receiver_text')) <> 0) offset 0) v
        where m.import_id = accession.current_import() and m.relation = 'documents')
    select id, source_ref, named_scans, action <> 'created' from version
    union all
    select b.id, b.source_ref, b.named_scans, false
    from version v, lateral (select * from accession.base_documents where (id, step) = (v.id, v.previous_step) offset 0) b
    where (b.source_ref, b.named_scans) is distinct from (v.source_ref, v.named_scans)
    union all
    select (key ->> 'id')::uuid, image ->> 'source_ref', image ->> 'named_scans', true
    from accession.changes, unnest(array[before, after]) image
    where import_id = accession.current_import() and relation = 'documents'
$$;

-- Comes last in an import that may have changed letters. A batch of scans needs only place_scans().
create procedure accession.claim_waiting_scans()
language plpgsql as $$
declare
    wanted text[];
    with_scans uuid[];
begin
    if not exists (select from accession.sightings) then
        return;
    end if;
    with letter as materialized (select * from accession.letters_in_hand())
    select array(select distinct unnest(accession.claim_keys_of(
                     case when named_scans is null then array[source_ref]
                          else accession.named_stems(named_scans) || source_ref end)) from letter),
           array(select distinct id from letter l
                 where has_scan and exists (select from accession.sightings where document_id = l.id offset 0))
    into wanted, with_scans;

    call accession.open_work_tables('scans_in_hand');
    call accession.take_in_hand(accession.scans_keyed(wanted));
    if with_scans <> '{}' or exists (select from scans_in_hand) then
        call accession.place_scans(with_scans);
    end if;
end $$;

-- Takes the "staged_scans" that an earlier release stored, in the order of their ids. None moves:
-- those that have a letter elsewhere are asked about, in the name of the import that brought them.
create procedure accession.adopt_old_scans()
language plpgsql as $$
declare
    ids uuid[] := array(select id from accession.scan_readings join accession.sightings using (id)
                        where sort_key is null order by id);
    last_question bigint := (select coalesce(max(id), 0) from accession.questions);
begin
    update staged_scans s set id = old.id from unnest(ids) with ordinality old (id, row_no) where old.row_no = s.row_no;
    call accession.store_readings();
    call accession.open_work_tables('scans_in_hand', 'new_questions');
    call accession.take_in_hand(ids);
    call accession.locate_scans();
    call accession.find_claims();
    update scans_in_hand set target = held_by;
    call accession.ask_possible_duplicate_documents();
    call accession.file_questions();
    update accession.questions q set asked_by = (select min(placed_by) from accession.sightings where document_id = q.record_id)
    where id > last_question;

    -- Each gets the claim that placing it would give. The journal is told too, or undo would take this for an edit.
    with claimed as (
        update accession.sightings s
        set claim = case when not is_in_own then own.claim
                         when h.id in (select scan_id from accession.best_claims()) then accession.claim('apart')
                         else accession.claim('own') end
        from scans_in_hand h
        left join (select scan_id, document_id, min(claim) as claim from scan_claims group by 1, 2) own
            on (own.scan_id, own.document_id) = (h.id, h.held_by)
        where h.id = s.id returning s.id, s.claim, s.placed_by)
    update accession.changes c set after = after || jsonb_build_object('claim', claim)
    from claimed where (c.import_id, c.relation, c.key ->> 'id') = (placed_by, 'accession.sightings', claimed.id::text);
end $$;
