-- Takes "staged_transcription_blocks" and leaves them stored, with their mentions.

create function accession.block_key(document_id uuid, block_no integer) returns text
language sql immutable as $$
    select document_id::text || '/' || block_no::text
$$;

-- A row that was imported before its letter was renumbered now names the neighbour, and is no news.
create procedure accession.skip_renumbered_blocks()
language plpgsql as $$
begin
    if (select min(collection) from accession.base_documents where is_current and collection is not null) is not null then
        delete from staged_transcription_blocks s
        where strpos(document_ref, ':') > 0
          and fingerprint in (select fingerprint from accession.base_transcription_blocks where is_current);
    end if;
end $$;

create procedure accession.import_transcriptions(options accession.import_options)
language plpgsql as $$
begin
    analyze staged_transcription_blocks (row_no, document_ref);
    if exists (select from accession.merged_documents) then
        update staged_transcription_blocks set position = position + (accession.merged_into(document_ref)).block_offset
        where accession.find('documents', document_ref) is null and (accession.merged_into(document_ref)).id is not null;
    end if;
    -- A deleted document's rows keep the key they had, and so count as unchanged.
    update staged_transcription_blocks s
    set document_id = named.id, id = stored.id,
        key = coalesce(accession.block_key(coalesce(named.id, accession.former_id('documents', s.document_ref)), s.position),
                       s.document_ref || '/' || s.position),
        mentions = case when s.mention_refs is not null then array(
            select coalesce((select id from persons where source_ref = mention.ref), accession.person_by_ref(ref))
            from (select unnest(s.mention_refs) as ref) mention) end
    from (select t.ctid as place, t.position, coalesce(d.id, accession.document_by_ref(t.document_ref)) as id
          from staged_transcription_blocks t left join documents d on d.source_ref = t.document_ref
          where t.problem is null offset 0) named
    left join lateral (select id from transcription_blocks
                       where (document_id, position) = (named.id, named.position) offset 0) stored on true
    where s.ctid = named.place;
    call accession.screen('transcription_blocks', options.is_export);
    call accession.reject_repeats('transcription_blocks');
    call accession.skip_unchanged('transcription_blocks');
    call accession.skip_renumbered_blocks();

    with unknown as (
        delete from staged_transcription_blocks
        where document_id is null
           or (array_position(mentions, null) is not null
               and exists (select from unnest(mention_refs) ref where accession.is_stranger(ref)))
        returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, case
        when document_id is null then format(accession._('no document has the source_ref or id "%s"'), document_ref)
        else (select format(accession._('no person has the source_ref or id "%s"'), ref) from unnest(mention_refs) ref
              where accession.is_stranger(ref) limit 1) end
    from unknown;
    -- What is left of those is a person who has been deleted.
    update staged_transcription_blocks set mentions = array_remove(mentions, null) where array_position(mentions, null) > 0;

    perform accession.recognise('transcription_blocks');
    call accession.merge('transcription_blocks', accession.id_block());
    if options.is_export then
        call accession.apply_edits('transcription_blocks');
    end if;
end $$;
