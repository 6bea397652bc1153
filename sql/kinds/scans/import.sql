-- Takes a batch of "staged_scans", whose bytes are in the store, and gives each its document.

-- A scan is attached to the document of its name, which becomes its "id". Else, if its bytes are
-- known, it is dropped. Else it gets a "new_id", for a document of its own.
create procedure accession.place_scans(block text)
language plpgsql as $$
begin
    perform from documents where source_ref in (select key from staged_scans) order by id for update;

    with scan as (
        select s.row_no, s.key, d.id as named_id,
               d.id is not null and d.file_hash is null
               and row_number() over (partition by s.key order by s.row_no) = 1 as is_attached,
               row_number() over (partition by s.file_hash order by s.row_no) > 1
               or (select true from accession.scans known where known.file_hash = s.file_hash
                   union all select true from documents known where known.file_hash = s.file_hash
                   limit 1) is not null as is_known
        from staged_scans s left join documents d on d.source_ref = s.key
    ), placed as (
        select *, named_id is null and row_number() over (partition by key order by row_no) = 1 as has_own_name
        from scan where is_attached or not is_known)
    update staged_scans s
    set id = case when is_attached then named_id end,
        new_id = case when not is_attached then accession.id_in(block, s.row_no) end,
        has_own_name = p.has_own_name,
        sender_text = accession.full_name(first_name, last_name),
        -- With no first name there is no sender.
        candidates = case when first_name is null then '{}'
                          else accession.senders_named(accession.full_name(first_name, last_name), last_name) end
    from placed p where p.row_no = s.row_no;
    delete from staged_scans where id is null and new_id is null;
end $$;

-- A file name is no hand edit, so what it says is the base that a catalogue row completes. The tags
-- of its folders are kept out of the base, so that a catalogue's own tags join them.
create procedure accession.create_scans_documents(block text)
language plpgsql as $$
declare
    links jsonb[];
begin
    call accession.open_work_tables('staged_documents');
    insert into staged_documents (row_no, key, new_id, sender_text, sender_id, original_filename, file_hash, file_path,
                                  date_start, date_end, date_precision, date_text, date_doubt, tags)
    select row_no, case when has_own_name then key end, new_id, sender_text, accession.the_one(candidates),
           original_filename, file_hash, file_path, date_start, date_end, date_precision, date_text, date_doubt, tags
    from staged_scans where new_id is not null order by row_no;
    analyze staged_documents (row_no, key);

    call accession.resolve_words();
    links := array(select distinct jsonb_build_object('document_id', s.new_id, 'tag_id', m.target_id)
                   from staged_documents s join word_meanings m on m.word = s.tags[1] where m.target_id is not null);
    update staged_documents set tags = null where tags <> '{}';

    call accession.free_staged_keys('documents');
    call accession.merge('documents', block);
    perform accession.insert_rows('document_tags', links);

    call accession.ask_about_scans_senders();
    call accession.ask_unreadable_dates('documents', block);
    call accession.ask_about_taken_scan_names();
end $$;

create procedure accession.import_scans(options accession.import_options)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    insert into row_tally (rows) select count(*) from staged_scans;
    with unusable as (delete from staged_scans where problem is not null returning row_no, line, problem)
    insert into accession.rejections (row_no, line, cause) select * from unusable;
    analyze staged_scans (row_no, key);

    call accession.place_scans(block);
    if exists (select from staged_scans where new_id is not null) then
        call accession.create_scans_documents(block);
    end if;

    insert into row_tally (updated)
    select count(*) from accession.update_rows('documents', array(
        select jsonb_build_object('id', id, 'original_filename', original_filename, 'file_hash', file_hash,
                                  'file_path', file_path)
        from staged_scans where id is not null));
    perform accession.insert_rows('accession.scans', array(
        select jsonb_build_object('file_hash', file_hash, 'file_path', file_path) from staged_scans));
end $$;
