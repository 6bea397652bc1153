-- Takes a batch of "staged_scans", whose bytes are in the store, and gives each its place; see scans/placing.sql.

-- Leaves the new names and those that have come before in "scans_in_hand".
create procedure accession.take_staged_scans_in_hand()
language plpgsql set enable_seqscan = off as $$
declare
    block text := accession.id_block();
    known uuid[];
begin
    delete from staged_scans where row_no in (
        select unnest((array_agg(row_no order by row_no))[2:]) from staged_scans
        group by file_hash, original_filename, folders);
    update staged_scans s
    set id = (select id from accession.sightings
              where file_hash = s.file_hash and name = s.original_filename and folders = s.folders limit 1);
    known := array(select id from staged_scans where id is not null);
    call accession.open_work_tables('scans_in_hand', 'staged_documents');
    call accession.take_in_hand(known);
    update scans_in_hand h set row_no = s.row_no from staged_scans s where s.id = h.id;
    delete from staged_scans where id is not null;

    -- The folders' tags are resolved as a catalogue's would be.
    insert into staged_documents (row_no, tags) select row_no, tags from staged_scans where tags <> '{}';
    call accession.resolve_words();

    update staged_scans set id = accession.id_in(block, row_no);
    call accession.store_readings();
    insert into scans_in_hand (id, row_no, is_new, file_hash, file_path, name, folders, tag_id)
    select distinct on (id) id, row_no, true, file_hash, file_path, original_filename, folders, m.target_id
    from staged_scans s left join word_meanings m on m.word = s.tags[1];

    -- Bytes that were stored, and that no document has now.
    update scans_in_hand h set is_deleted = true
    where exists (select from accession.scans where file_hash = h.file_hash offset 0)
      and not exists (select from document_scans t where t.file_hash = h.file_hash offset 0)
      and not exists (select from documents t where t.file_hash = h.file_hash offset 0);
end $$;

-- Says why a scan that has come was put nowhere.
create procedure accession.report_unplaced_scans()
language plpgsql set enable_seqscan = off as $$
declare
    scan record;
begin
    for scan in
        select h.name, twin.original_filename, accession.label('documents', twin.document_id) as label, gone.import_id,
               count(*) over (partition by twin.document_id is null) as total,
               row_number() over (partition by twin.document_id is null order by h.row_no) as nth
        from scans_in_hand h
        left join lateral (select t.document_id, t.original_filename from document_scans t
                           where t.file_hash = h.file_hash order by t.id limit 1) twin on true
        left join lateral (select max(c.import_id) as import_id
                           from accession.sightings s
                           join accession.changes c on c.key ->> 'id' = s.id::text and c.after is null
                           join accession.imports i on i.id = c.import_id and i.undone_by is null
                           where twin.document_id is null and s.file_hash = h.file_hash) gone on true
        where h.row_no is not null and h.target is null order by h.row_no
    loop
        continue when scan.nth > 20;
        if scan.label is not null then
            call accession.note_repair(concat_ws(' ',
                format(accession._('"%s" is stored already, as "%s" of "%s".'), scan.name, scan.original_filename, scan.label),
                case when scan.nth = 20 and scan.total > 20 then format(accession._('So are %s more.'), scan.total - 20) end));
        else
            call accession.warn(concat_ws(' ',
                format(accession._('"%s" was stored before, and was deleted with its document or from it.'), scan.name),
                case when scan.import_id is null then accession._('That was done by another program.')
                     else format(accession._('"accession undo %s" brings it back.'), scan.import_id) end,
                case when scan.nth = 20 and scan.total > 20 then format(accession._('So were %s more.'), scan.total - 20) end));
        end if;
    end loop;
end $$;

create procedure accession.import_scans(options accession.import_options)
language plpgsql as $$
begin
    insert into row_tally (rows) select count(*) from staged_scans;
    with unusable as (delete from staged_scans where problem is not null returning row_no, line, problem)
    insert into accession.rejections (row_no, line, cause) select * from unusable;
    analyze staged_scans (row_no, key);

    call accession.take_staged_scans_in_hand();
    call accession.place_scans();
    call accession.report_unplaced_scans();

    -- The first scan of a new document counts as created, by the merge.
    insert into row_tally (updated)
    select count(*) - count(distinct target) filter (where is_new_document) from scans_in_hand
    where row_no is not null and target is not null and target is distinct from held_by;
    perform accession.insert_rows('accession.scans', array(
        select jsonb_build_object('file_hash', file_hash, 'file_path', file_path) from scans_in_hand
        where row_no is not null and (is_new or target is distinct from held_by)));
end $$;
