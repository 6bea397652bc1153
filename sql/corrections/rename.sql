-- Renaming a person, and carrying any rename into the "@Name" mentions of transcription blocks.

-- A rename by command is an edit like any by hand: the base stays, so the old register does not revert it.
create procedure accession.rename_persons()
language sql as $$
    select from persons where id in (select id from corrections_due where action = 'rename') order by id for update;

    insert into row_outcomes
    select c.row_no, 'updated'
    from accession.update_rows('persons', array(
        select to_jsonb(new.*)
        from corrections_due c join persons p using (id),
             lateral (select c.id, nullif(coalesce(c.first_name, p.first_name), '') as first_name,
                             nullif(coalesce(c.last_name, p.last_name), '') as last_name) new
        where c.action = 'rename' and (new.first_name, new.last_name) is distinct from (p.first_name, p.last_name))) changed
    join corrections_due c on c.id = (changed ->> 'id')::uuid;
$$;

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

-- Audits the renames that this import has made in any way, and perhaps carries them into the blocks
-- that mention those persons.
create procedure accession.follow_renames(rewrites_mentions boolean)
language plpgsql as $$
declare
    this_import integer := accession.current_import();
begin
    call accession.open_work_tables('renamed_persons');
    insert into renamed_persons
    select p.id, p.source_ref, old.name, new.name
    from (select key, before from accession.changes
          where import_id = this_import and relation = 'persons' and after is not null and before ?| '{first_name, last_name}'
          union all
          select key, before
          from accession.merge_entries(this_import, 'changed', null, 'persons', '{first_name, last_name}')) c,
         lateral (select * from persons where id = (c.key ->> 'id')::uuid offset 0) p,
         jsonb_populate_record(p::persons, c.before) was,
         accession.full_name(was.first_name, was.last_name) old (name),
         accession.full_name(p.first_name, p.last_name) new (name)
    where old.name <> new.name;
    if not found then
        return;
    end if;
    analyze renamed_persons;

    insert into audit_log (kind, payload)
    select 'PERSON_RENAMED', to_jsonb(r.*) || jsonb_build_object('import', this_import) from renamed_persons r order by id;
    if rewrites_mentions then
        call accession.rewrite_renamed();
    end if;
end $$;

create procedure accession.rewrite_renamed()
language plpgsql as $$
begin
    -- The text is read only once it is locked, so no concurrent edit can be lost.
    perform from transcription_blocks
    where id in (select block_id from transcription_block_mentioned_persons m join renamed_persons r on r.id = m.person_id)
    order by id for update;

    call accession.open_work_tables('block_mentions');
    insert into block_mentions
    select block_id, person_id, name, new_name,
           -- A display name that somebody chose, such as "Oma", is theirs and stays.
           new_name is not null and count(*) over namesakes = 1 and coalesce(display_name, name) = name,
           array_agg(person_id) over namesakes
    from (select m.block_id, m.person_id, m.display_name, r.new_name,
                 coalesce(r.old_name, m.display_name, accession.full_name(p.first_name, p.last_name)) as name
          from transcription_block_mentioned_persons m
          join persons p on p.id = m.person_id
          left join renamed_persons r on r.id = m.person_id
          where m.block_id in (select block_id from transcription_block_mentioned_persons
                               where person_id in (select id from renamed_persons))) mention
    window namesakes as (partition by block_id, name);
    analyze block_mentions;
    call accession.ask_ambiguous_mentions();

    perform accession.update_rows('transcription_block_mentioned_persons', array(
        select jsonb_build_object('block_id', block_id, 'person_id', person_id, 'display_name', new_name)
        from block_mentions where is_relabelled));

    perform accession.update_rows('transcription_blocks', array(
        select jsonb_build_object('id', b.id, 'text', r.rewritten)
        from (select block_id, array_agg(name) as names, bool_or(is_relabelled) as is_relabelled,
                     array_agg(case cardinality(namesakes) when 1 then coalesce(new_name, name) else name end) as replacements
              from block_mentions group by block_id) m
        join transcription_blocks b on b.id = m.block_id
        cross join lateral (select accession.rewrite_mentions(b.text, m.names, m.replacements) as rewritten offset 0) r
        where m.is_relabelled or r.rewritten <> b.text));
end $$;
