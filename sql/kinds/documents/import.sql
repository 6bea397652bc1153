-- Takes a catalogue, or a command, in "staged_documents" and "staged_words". Leaves its letters
-- stored, with the persons and tags that they need, its corrections carried out, and the scans
-- that they claim attached.

-- Stores the staged rows, whose keys can be trusted.
create procedure accession.store_documents(options accession.import_options, block text)
language plpgsql as $$
declare
    has_blocks boolean := options.fields && '{transcription, tei_blocks}';
    has_stored_rows boolean := accession.recognise('documents', options.is_export);
begin
    if has_stored_rows then
        call accession.skip_merged_documents();
        call accession.keep_what_names_said();
        call accession.recall_words();
    end if;
    call accession.resolve_words();
    call accession.ask_ambiguous_senders(block);
    call accession.ask_ambiguous_receivers(block);
    call accession.ask_doubtful_names(block, options.is_export);
    if (select date_doubts > 0 from survey) then
        call accession.ask_unreadable_dates('documents', block);
    end if;

    if has_stored_rows then
        -- A new row gets its sender in the merge; see fields.sql.
        update staged_documents s
        set sender_id = coalesce(accession.living_person((select target_id from accession.words where id = s.senders[1])),
                                 accession.no_id())
        where s.id is not null and s.senders is not null;
        if options.is_export then
            call accession.take_added_words();
        end if;
        call accession.follow_changed_names();
        call accession.ask_about_chosen_senders();
    end if;

    if has_blocks then
        call accession.stage_blocks(block, options.fields);
    end if;
    call accession.merge_in_bulk('documents', block, options.is_preview);
    if has_blocks then
        call accession.merge('transcription_blocks');
    end if;
    if 'stored_scan_hash' = any (options.fields) then
        call accession.store_exported_scans(block);
    end if;
end $$;

create procedure accession.import_documents(options accession.import_options)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    call accession.restore_former_keys();
    call accession.screen('documents', options.is_export);
    call accession.number_repeated_keys();
    if not accession.recognise_rows('documents', block, options) then
        return;
    end if;
    call accession.take_out_actions('documents');
    if options.is_export then
        call accession.stage_added_words();
    elsif options.splits_keywords then
        call accession.split_keywords();
    end if;
    call accession.store_documents(options, block);
    if options.is_export then
        call accession.apply_edits('documents');
    end if;
    if (select has_repeats from survey) then
        call accession.ask_duplicate_keys(block);
    end if;

    if exists (select from corrections_due) then
        call accession.resolve_targets(options.is_command);
        call accession.resolve_survivors();
        call accession.merge_and_delete();
    end if;
    call accession.ask_unknown_columns(options);
    call accession.claim_waiting_scans();
    call accession.settle_unknown_senders();
end $$;
