-- Making one record of the "twins": a record whose row had no key, and the one that the row made once it
-- was edited. The first stays, and ends as it would if the edited row had been known for its own.

-- Moves what people have added to the twins since they were imported: links, and blocks.
create procedure accession.move_additions(of_relation text)
language plpgsql as $$
declare
    list accession.merged_lists;
    links jsonb[];
begin
    for list in select * from accession.merged_lists where relation = of_relation loop
        execute accession.expand(format($sql$
            select array(select to_jsonb(whole_row) || jsonb_build_object('@owner', twins.id)
                         from (%s) l join twins on twin_id = owner
                         where (owner, target) not in (select owner, target from (%s) imported))
        $sql$, accession.stored_links(list, 'select twin_id from twins'),
            accession.links_in(list, format('select id, %I from @bases where is_current and id in (select twin_id from twins)',
                                            list.list), as_now => true)), of_relation) into links;
        perform accession.insert_rows(list.link_table, links);
    end loop;

    perform accession.update_rows('transcription_blocks', array(
        select jsonb_build_object('id', b.id, 'document_id', t.id, 'position', b.position
                   + case when exists (select from transcription_blocks own join transcription_blocks other using (position)
                                       where own.document_id = t.id and other.document_id = t.twin_id
                                         and not accession.is_as_in_catalogue(other.id))
                          then (select max(position) from transcription_blocks where document_id = t.id) else 0 end)
        from twins t join transcription_blocks b on b.document_id = t.twin_id
        where not accession.is_as_in_catalogue(b.id)));
end $$;

-- Whether a block is a catalogue's column "transcription", and untouched. Its row brings it along.
create function accession.is_as_in_catalogue(block_id uuid) returns boolean
language sql stable as $$
    select exists (select from accession.base_transcription_blocks b join transcription_blocks t using (id)
                   where id = $1 and b.is_current and b.fingerprint = md5(t.text)::uuid
                     and not exists (select from transcription_block_mentioned_persons m where m.block_id = t.id))
$$;

create procedure accession.join_twins(of_relation text, options accession.import_options)
language plpgsql as $$
declare
    edits jsonb[] := array(
        select accession.changed_since_import(of_relation, twin_id) - accession.scan_columns() - array(
                   select jsonb_object_keys(accession.changed_since_import(of_relation, id)))
               || jsonb_build_object('id', id)
        from twins);
    twin_ids uuid[] := array(select twin_id from twins);
begin
    call accession.move_additions(of_relation);

    -- The twin's base is the edited row.
    perform accession.open_staging(of_relation);
    execute accession.expand($sql$
        insert into @staged (row_no, line, id, base_id, is_deleted, is_news, key, collection, fingerprint,
                             [[columns,: @column]] [[lists: , @list]] [[notes: , @column]])
        select t.row_no, t.line, t.id, t.id, false, true, v.key, v.collection, v.fingerprint,
               [[columns,: @staged_again]] [[lists: , coalesce(v.@list, '{}')]] [[notes: , v.@column]]
        from twins t join @bases v on v.id = t.twin_id and v.is_current join @bases b on b.id = t.id and b.is_current
    $sql$, of_relation);
    call accession.retire_bases(of_relation, twin_ids);
    if of_relation = 'documents' then
        update staged_documents s set transcription = b.text
        from twins t join transcription_blocks b on b.document_id = t.twin_id
        where t.id = s.id and accession.is_as_in_catalogue(b.id);
        call accession.stage_blocks(null, '{transcription}');
        call accession.merge('transcription_blocks');
    end if;
    call accession.merge(of_relation);
    perform accession.update_rows(of_relation, array(
        select accession.nested(edit, accession.record(of_relation, (edit ->> 'id')::uuid) -> 'extra')
        from unnest(edits) edit where edit - 'id' <> '{}'));

    -- What was asked of the edited row is still to be answered.
    insert into new_questions
    select kind, relation, t.id, field, topic, null, q.found, detail, candidates, q.line
    from accession.open_questions q join twins t on t.twin_id = q.record_id;

    insert into corrections_due (relation, action, id, survivor_id, is_joined)
    select of_relation, 'merge', twin_id, id, true from twins;
end $$;
