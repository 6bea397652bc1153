-- The transcriptions that come with a catalogue's rows, as "staged_transcription_blocks".

-- Stages the column "transcription" as each letter's first block.
create procedure accession.stage_first_blocks(block text)
language plpgsql as $$
declare
    own_block text := accession.id_block();
begin
    insert into staged_transcription_blocks (row_no, line, fingerprint, key, id, new_id, document_id, position, text,
                                             is_suspect)
    select case when s.id is not null then s.row_no end, s.line, md5(s.transcription)::uuid,
           accession.block_key(document_id, 1), stored.id, accession.id_in(own_block, s.row_no),
           document_id, 1, s.transcription, s.is_suspect
    from staged_documents s
    cross join lateral (select accession.record_id(s.id, s.new_id, block, s.row_no) as document_id) d
    left join lateral (select id from transcription_blocks t
                       where t.document_id = s.id and t.position = 1 offset 0) stored on true
    where s.transcription is not null and s.is_deleted is not true and (s.transcription <> '' or stored.id is not null);
end $$;

-- Makes provisional persons of those whom TEI letters mention and nobody has, under their fullest name.
create procedure accession.create_mentioned_persons()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    call accession.open_work_tables('staged_persons');
    insert into staged_persons (new_id, key, first_name, last_name, person_type, provisional)
    select accession.id_in(block, row_number() over (order by ref)), ref, first_name, last_name, 'PERSON', true
    from (select distinct on (1) mention ->> 0, nullif(mention ->> 1, ''), nullif(mention ->> 2, '')
          from staged_documents, jsonb_path_query(tei_blocks::jsonb, 'strict $[*][1][*]') mention
          where is_deleted is not true
          order by 1, length(mention::text) desc, mention offset 0) mentioned (ref, first_name, last_name)
    where accession.is_stranger(ref);
    if found then
        call accession.create_provisional_persons();
    end if;
end $$;

-- Stages the paragraphs of TEI letters; see src/format/tei_letter.c. An imported block that its letter no
-- longer has is emptied.
create procedure accession.stage_paragraphs(block text)
language plpgsql as $$
declare
    own_block text := accession.id_block();
begin
    call accession.create_mentioned_persons();
    insert into staged_transcription_blocks (row_no, line, fingerprint, key, id, new_id, document_id, position, text, mentions,
                                             is_suspect)
    with letter as materialized (
        select row_no, line, id, is_suspect, accession.record_id(id, new_id, block, row_no) as document_id,
               tei_blocks::jsonb as blocks
        from staged_documents where tei_blocks is not null and is_deleted is not true
    ), person as materialized (
        select jsonb_object_agg(ref, accession.person_by_ref(ref)) as by_ref
        from (select distinct mention ->> 0 from letter, jsonb_path_query(blocks, 'strict $[*][1][*]') mention) mentioned (ref))
    select case when l.id is not null then l.row_no end, l.line, md5(coalesce(paragraph::text, ''))::uuid,
           accession.block_key(l.document_id, nth), stored.id,
           accession.id_in(own_block, row_number() over (order by l.row_no, nth)), l.document_id, nth,
           coalesce(paragraph ->> 0, ''),
           array(select distinct (by_ref ->> (mention ->> 0))::uuid from jsonb_array_elements(paragraph -> 1) mention
                 where by_ref ->> (mention ->> 0) is not null), l.is_suspect
    from person, letter l
    cross join generate_series(1, greatest(jsonb_array_length(l.blocks), case when l.id is not null then (
                   select max(t.position) from transcription_blocks t where t.document_id = l.id) end)) n (nth)
    cross join lateral (select l.blocks -> nth - 1) own (paragraph)
    left join lateral (select t.id from transcription_blocks t
                       where l.id is not null and t.document_id = l.id and t.position = n.nth offset 0) stored on true
    where paragraph is not null
       or exists (select from accession.base_transcription_blocks b where b.id = stored.id and b.is_current offset 0);
end $$;

-- A row whose block has changed moves its own base too, or the row as it was before would pass for unchanged.
create procedure accession.stage_blocks(block text, fields text[])
language plpgsql as $$
begin
    call accession.open_work_tables('staged_transcription_blocks');
    if 'tei_blocks' = any (fields) then
        call accession.stage_paragraphs(block);
    end if;
    if 'transcription' = any (fields) then
        call accession.stage_first_blocks(block);
    end if;
    analyze staged_transcription_blocks (row_no, key, id);

    call accession.skip_unchanged('transcription_blocks');
    perform accession.recognise('transcription_blocks');
    update staged_documents s set is_news = true
    where row_no in (select row_no from staged_transcription_blocks)
       or (is_deleted and transcription <> '' and not exists (
               select from accession.base_transcription_blocks b
               where b.key = accession.block_key(s.id, 1) and b.is_current and b.text = s.transcription));

    -- A stored letter that gains a block is updated, not created.
    insert into row_outcomes
    select row_no, 'updated' from staged_transcription_blocks where id is null and row_no is not null;
    update staged_transcription_blocks set row_no = null where id is null and row_no is not null;
end $$;
