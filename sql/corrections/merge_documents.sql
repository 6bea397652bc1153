-- Merging documents: the rows of "corrections_due" whose action is "merge". Of twins, only the scans and
-- what refers to them are still to be moved; see twins.sql.

create function accession.document_merges() returns table (id uuid, survivor_id uuid, is_joined boolean, nth bigint)
language sql stable as $$
    select id, survivor_id, is_joined is true, row_number() over (order by row_no, id)
    from corrections_due where action = 'merge' and relation = 'documents'
$$;

-- The document that one was merged into, if it is still there, and by how much its blocks have moved.
create function accession.merged_into(ref text) returns accession.merged_documents
language plpgsql stable strict set enable_seqscan = off as $$
begin
    return (select m from accession.merged_documents m
            where (m.id = accession.as_uuid(ref) or (accession.mark_key(m.source_ref) collate "C" = accession.mark_key(ref)
                                                     and m.source_ref = ref))
              and accession.record('documents', m.survivor_id) is not null
            order by m.id desc limit 1);
end $$;

-- A survivor's empty field gets the first value that the others have. A date goes as a whole, and so does
-- a sender. What only a scan's name has said comes with the scan.
create procedure accession.fill_survivors()
language sql as $$
    with part as (
        select m.survivor_id, m.nth, name, value, own -> name as own_value,
               coalesce(substring(name from '^(date|sender|receiver)_'), name) as field, base -> 'from_names' as from_names,
               value = base -> name as is_imported
        from accession.document_merges() m, accession.flat(accession.record('documents', m.survivor_id)) own,
             accession.last_imported('documents', m.id) base,
             jsonb_each(accession.flat(accession.record('documents', m.id))) other (name, value)
        where not m.is_joined and name <> all (accession.scan_columns() || '{source_ref}')
          and (starts_with(name, 'extra.')
               or name in (select c.name from accession.merged_columns c where relation = 'documents'))
    ), filled as (
        select distinct on (survivor_id, field) survivor_id, jsonb_object_agg(name, value) as columns
        from part group by survivor_id, field, nth
        having bool_and(accession.is_blank(name, own_value)) and not bool_and(accession.is_blank(name, value))
           and bool_and(from_names ->> field <> '' and is_imported) is not true
        order by survivor_id, field, nth)
    select accession.update_rows('documents', array(
        select accession.nested(jsonb_object_agg(key, value), accession.record('documents', survivor_id) -> 'extra')
               || jsonb_build_object('id', survivor_id)
        from filled, jsonb_each(columns) group by survivor_id));
$$;

create function accession.is_blank(name text, value jsonb) returns boolean
language sql immutable as $$
    select coalesce(value #>> '{}', '') in ('', case name when 'date_precision' then 'UNKNOWN' else '' end)
$$;

-- Blocks go after the survivor's. They lose their bases, so that no row for a position there overwrites them.
create procedure accession.move_blocks_and_remember()
language plpgsql as $$
declare
    merges jsonb[];
    blocks jsonb[];
    block_ids uuid[];
begin
    with merge as materialized (
        select m.id, m.survivor_id, own.last + coalesce(sum(other.last) over (
                   partition by survivor_id order by nth rows between unbounded preceding and 1 preceding), 0) as block_offset
        from accession.document_merges() m,
             lateral (select coalesce(max(t.position), 0) from transcription_blocks t
                      where t.document_id = m.survivor_id) own (last),
             lateral (select coalesce(max(t.position), 0) from transcription_blocks t where t.document_id = m.id) other (last)
        where not is_joined)
    select (select array_agg(to_jsonb(m.*)
                             || jsonb_build_object('source_ref', accession.record('documents', id) -> 'source_ref'))
            from merge m),
           array_agg(jsonb_build_object('id', t.id, 'document_id', m.survivor_id, 'position', t.position + m.block_offset)),
           array_agg(t.id)
    into merges, blocks, block_ids
    from merge m join transcription_blocks t on t.document_id = m.id;
    perform accession.update_rows('transcription_blocks', coalesce(blocks, '{}'));
    call accession.retire_bases('transcription_blocks', block_ids);

    perform accession.update_rows('accession.merged_documents', array(
        select jsonb_build_object('id', earlier.id, 'survivor_id', c.survivor_id, 'block_offset',
                                  earlier.block_offset + coalesce((m ->> 'block_offset')::integer, 0))
        from accession.merged_documents earlier join accession.document_merges() c on c.id = earlier.survivor_id
        left join unnest(merges) m on (m ->> 'id')::uuid = c.id));
    perform accession.insert_rows('accession.merged_documents', merges);
end $$;

create procedure accession.merge_scans()
language plpgsql as $$
declare
    survivors uuid[] := array(select survivor_id from accession.document_merges());
begin
    call accession.open_work_tables('scan_moves', 'scans_in_hand');
    insert into scan_moves (id, document_id, claim, slot)
    select t.id, case when row_number() over (partition by m.survivor_id, coalesce(t.file_hash, t.id::text) order by m.nth) = 1
                       and not exists (select from document_scans own
                                       where own.document_id = m.survivor_id and own.file_hash = t.file_hash)
                      then m.survivor_id end,
           accession.claim('merged'),
           row_number() over (partition by m.survivor_id order by m.nth, t.position)
           + (select coalesce(max(slot), 0) from accession.sightings where document_id = m.survivor_id)
    from accession.document_merges() m join document_scans t on t.document_id = m.id;
    call accession.move_scans(survivors);
end $$;

create procedure accession.merge_documents()
language plpgsql as $$
declare
    link record;
    merged uuid[] := array(select id from accession.document_merges());
    ids uuid[];
    left_behind regclass[];
begin
    -- An answer may name a survivor that another answer merges in turn.
    for hop in 1 .. 64 loop
        update corrections_due c set survivor_id = next.survivor_id
        from accession.document_merges() next where c.action = 'merge' and next.id = c.survivor_id;
        exit when not found;
    end loop;
    if exists (select from corrections_due c join corrections_due gone on gone.id = c.survivor_id) then
        raise '%', accession._('a document cannot be merged into one that these answers also merge or delete');
    end if;
    ids := merged || array(select survivor_id from accession.document_merges());
    call accession.follow_scan_columns(ids);

    insert into audit_log (kind, payload)
    select 'DOCUMENT_MERGED', jsonb_build_object('document', accession.record('documents', id), 'survivor_id', survivor_id,
                                                 'import', accession.current_import())
    from accession.document_merges() order by id;

    call accession.fill_survivors();
    call accession.move_blocks_and_remember();
    for link in select * from accession.foreign_keys_to('documents')
                where is_accessible and column_name is not null
                  and referrer::text not in ('document_scans', 'transcription_blocks') loop
        call accession.move_references('documents', link.referrer, link.column_name, link.target_name);
    end loop;
    perform accession.delete_rows('document_co_senders', array(
        select to_jsonb(c.*) from document_co_senders c join documents d on d.id = c.document_id and d.sender_id = c.person_id
        where d.id in (select m.survivor_id from accession.document_merges() m)));
    call accession.merge_scans();

    left_behind := accession.delete_journaled('documents', 't.id = any ($1)', merged);
    if left_behind <> '{}' then
        raise '%', format(accession._('rows in %s refer to the document, and cannot be moved to the survivor'),
                          array_to_string(left_behind, ', '))
        using hint = accession._('Move them there first, or grant the rights to select, insert and update.');
    end if;
end $$;

-- The row of a document that was merged away changes nothing, once it is recognised.
create procedure accession.skip_merged_documents()
language plpgsql as $$
declare
    said text;
begin
    if not exists (select from accession.merged_documents) then
        return;
    end if;
    with skipped as (
        delete from staged_documents where is_deleted and id in (select id from accession.merged_documents) returning line)
    select format(accession._('The row of a document that was merged into another has changed, and was left out: %s. '
                              'Edit the survivor''s.'),
                  accession.rows_from(count(*), min(line)))
    into said from skipped having count(*) > 0;
    call accession.warn(said);
end $$;
