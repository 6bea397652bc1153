-- Transcription blocks and the "@Name" mentions in them.

-- Raises the version of each block that has an edit queued, so that an open editor notices.
create procedure accession.raise_versions()
language sql as $$
    update edits e set data = data || jsonb_build_object('version', b.version + 1)
    from transcription_blocks b
    where e.relation = 'transcription_blocks' and e.operation = 'update' and b.id = (e.data ->> 'id')::uuid;
$$;

-- Takes the view "wanted_blocks" (row_no, line, fingerprint, document_id, position, text, mention_ids).
create procedure accession.merge_blocks()
language plpgsql as $$
begin
    insert into proposals (row_no, line, key, fingerprint, id, fields, links)
    select w.row_no, w.line, w.document_id || '/' || w.position, w.fingerprint, b.id,
           accession.given(jsonb_build_object('document_id', w.document_id, 'position', w.position, 'text', w.text)),
           accession.given_list('transcription_block_mentioned_persons', w.mention_ids is not null,
                                 accession.link_set('person_id', w.mention_ids))
    from wanted_blocks w
    left join transcription_blocks b on b.document_id = w.document_id and b.position = w.position;
    call accession.claim('transcription_blocks');
    update proposals set fields = fields - '{document_id, position}'::text[] where not is_new;
    call accession.drop_echoes('transcription_blocks');
    call accession.merge('transcription_blocks');

    call accession.raise_versions();

    update edits e set data = data || jsonb_build_object(
        'display_name', coalesce(accession.full_name(p.first_name, p.last_name), p.alias, p.source_ref))
    from persons p
    where e.relation = 'transcription_block_mentioned_persons' and p.id = (e.data ->> 'person_id')::uuid;
    call accession.apply_edits();
end $$;

-- Replaces each "@name" by its replacement, in one pass, so that two people can swap names.
-- The longest name that fits is the one meant, and "@Ida Lang-Berg" is not "@Ida Lang".
create function accession.rewrite_mentions(body text, names text[], replacements text[]) returns text
language plpgsql immutable strict as $$
declare
    pieces text[] := string_to_array(body, '@');
    meant integer;
begin
    for n in 2 .. cardinality(pieces) loop
        meant := null;
        for i in 1 .. cardinality(names) loop
            if starts_with(pieces[n], names[i]) and (meant is null or length(names[i]) > length(names[meant]))
               and substr(pieces[n], length(names[i]) + 1, 2) collate "und-x-icu" !~ '^-?[[:alnum:]]' then
                meant := i;
            end if;
        end loop;
        if meant is not null then
            pieces[n] := replacements[meant] || substr(pieces[n], length(names[meant]) + 1);
        end if;
    end loop;
    return array_to_string(pieces, '@');
end $$;

-- Audits the renames that this import has made, by register or by command, and carries them into
-- the blocks that mention those persons.
create procedure accession.follow_renames()
language plpgsql as $$
begin
    create temp table renames as
    select p.id, p.source_ref, accession.full_name(old ->> 'first_name', old ->> 'last_name') as old_name,
           accession.full_name(p.first_name, p.last_name) as new_name
    from accession.changes c
    join persons p on p.id = (c.key ->> 'id')::uuid
    cross join lateral (select to_jsonb(p) || c.before as old) was
    where c.import_id = accession.current_import() and c.relation = 'persons'
      and c.after is not null and c.before ?| '{first_name, last_name}';
    delete from renames where (old_name <> new_name) is not true;
    analyze renames;

    insert into audit_log (kind, payload)
    select 'PERSON_RENAMED', to_jsonb(r) || jsonb_build_object('import', accession.current_import())
    from renames r order by id;

    if accession.option('mention_text') = 'rewrite' and exists (select from renames) then
        call accession.rewrite_renamed();
    end if;
    drop table renames;
end $$;

create procedure accession.rewrite_renamed()
language plpgsql as $$
begin
    -- The text is read only once it is locked, so no concurrent edit can be lost.
    perform from transcription_blocks
    where id in (select block_id from transcription_block_mentioned_persons m join renames r on r.id = m.person_id)
    order by id for update;

    create temp table mentions as
    select *, count(*) over (partition by block_id, name) > 1 as is_shared,
           array_agg(person_id) over (partition by block_id, name) as namesakes
    from (select m.block_id, m.person_id, m.display_name, r.new_name,
                 coalesce(r.old_name, m.display_name, accession.full_name(p.first_name, p.last_name)) as name
          from transcription_block_mentioned_persons m
          join persons p on p.id = m.person_id
          left join renames r on r.id = m.person_id
          where m.block_id in (select block_id from transcription_block_mentioned_persons
                               where person_id in (select id from renames))) mention;
    analyze mentions;

    insert into asks (kind, relation, record_id, field, topic, found, detail, candidates)
    select 'ambiguous_mention', 'transcription_blocks', block_id, 'text', person_id, name,
           jsonb_build_object('person_id', person_id, 'new_name', new_name), namesakes
    from mentions where new_name is not null and is_shared;

    -- A display name that somebody chose, such as "Oma", is theirs and stays.
    insert into edits (relation, operation, data)
    select 'transcription_block_mentioned_persons', 'update',
           jsonb_build_object('block_id', block_id, 'person_id', person_id, 'display_name', new_name)
    from mentions where new_name is not null and not is_shared and coalesce(display_name, name) = name;

    insert into edits (relation, operation, data)
    select 'transcription_blocks', 'update', jsonb_build_object('id', b.id, 'text', rewritten)
    from (select block_id, array_agg(name) as names,
                 array_agg(case when is_shared then name else coalesce(new_name, name) end) as replacements,
                 bool_or(new_name is not null and not is_shared and coalesce(display_name, name) = name) as relabelled
          from mentions group by block_id) m
    join transcription_blocks b on b.id = m.block_id
    cross join lateral (select accession.rewrite_mentions(b.text, m.names, m.replacements) as rewritten offset 0) r
    where m.relabelled or rewritten <> b.text;

    call accession.raise_versions();
    call accession.apply_edits();
    drop table mentions;
end $$;
