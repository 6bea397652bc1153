-- Takes a register, or a command, in "staged_persons". Leaves its persons stored, its corrections
-- carried out, and whatever follows from either done.

-- What a register says of a stored person is read in the light of the base.
create procedure accession.complete_persons(options accession.import_options)
language plpgsql as $$
begin
    -- A tree has years only. One that agrees with the register's day must not blur it.
    if options.is_person_tree then
        update staged_persons s
        set (birth_date, birth_date_end, birth_date_precision, birth_date_text) = (null, null, null, null)
        from accession.base_persons b
        where b.id = s.id and b.is_current and s.birth_date_precision = 'YEAR'
          and extract(year from b.birth_date) = extract(year from s.birth_date);
        update staged_persons s
        set (death_date, death_date_end, death_date_precision, death_date_text) = (null, null, null, null)
        from accession.base_persons b
        where b.id = s.id and b.is_current and s.death_date_precision = 'YEAR'
          and extract(year from b.death_date) = extract(year from s.death_date);
    end if;

    -- A register completes a person whom only a catalogue had named. An export is no register, and
    -- leaves that to a later one.
    update staged_persons s
    set provisional = coalesce(s.provisional, false), fingerprint = case when not options.is_export then s.fingerprint end
    where s.base_id is not null
      and (select b.fingerprint from accession.base_persons b where b.id = s.id and b.is_current) is null;
end $$;

-- Stores the staged rows, whose keys can be trusted.
create procedure accession.store_persons(options accession.import_options, block text)
language plpgsql as $$
begin
    -- The row of a person who was merged away changes nothing. Their number may be another's by now.
    delete from staged_persons
    where key in (select ref from accession.merged_persons m
                  left join accession.base_persons b on b.id = m.id and b.is_current
                  cross join unnest(array[b.key,
                                          case when b.collection is null then coalesce(m.source_ref, m.id::text) end]) ref
                  where accession.find('persons', ref) is null);

    perform accession.recognise('persons', options.is_export);
    call accession.complete_persons(options);
    call accession.ask_unreadable_dates('persons', block);
    call accession.merge_in_bulk('persons', block, options.is_preview);
end $$;

-- A TEI register may have an authority's id for somebody whom its letters call by an xml:id. That then leads to
-- them as a merged person's would, whichever came first. Another edition may use the same id, so a provisional
-- person who has it is merged only if the names agree.
create procedure accession.adopt_local_ids()
language plpgsql as $$
declare
    aliases jsonb[];
begin
    with listed as materialized (
        select distinct on (1) s.extra ->> 'xml:id' as ref, accession.find('persons', s.key) as id
        from staged_persons s where s.extra ->> 'xml:id' is not null and s.is_deleted is not true order by 1, s.row_no
    ), merged as (
        insert into corrections_due (relation, action, id, survivor_id)
        select 'persons', 'merge', p.id, listed.id
        from listed, lateral (select * from persons where source_ref = listed.ref offset 0) p
        where p.provisional and p.id <> listed.id and accession.may_be_called(listed.id, accession.person_name(p.id)))
    select array_agg(jsonb_build_object('id', accession.new_id(), 'source_ref', ref, 'survivor_id', id)) into aliases
    from listed where id is not null and accession.is_stranger(ref);
    perform accession.insert_rows('accession.merged_persons', coalesce(aliases, '{}'));
end $$;

create procedure accession.import_persons(options accession.import_options)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    -- A tree's relationships look there for what has become of its numbers.
    if options.is_person_tree then
        call accession.open_work_tables('loose_rows', 'key_claims');
    end if;
    call accession.screen('persons', options.is_export);
    call accession.reject_repeats('persons');
    if not accession.recognise_rows('persons', block, options) then
        return;
    end if;
    call accession.take_out_actions('persons');
    call accession.store_persons(options, block);
    if options.is_export then
        call accession.apply_edits('persons');
    end if;

    if exists (select from corrections_due) then
        call accession.resolve_targets(options.is_command);
        call accession.resolve_survivors();
        call accession.rename_persons();
    end if;
    if 'extra' = any (options.fields) then
        call accession.adopt_local_ids();
    end if;
    call accession.follow_renames(options.rewrites_mentions);
    call accession.merge_and_delete();
    if exists (select from row_outcomes) or exists (select from row_tally where created > 0) then
        call accession.settle_names();
    end if;
end $$;
