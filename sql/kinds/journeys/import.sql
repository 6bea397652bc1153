-- Takes "staged_journey_items" and leaves them stored, in journeys that are made as needed. A row
-- is staged with its journey's key; one without a position only names a journey.

create procedure accession.reject_unusable_items()
language sql as $$
    with faulty as (
        delete from staged_journey_items s
        using staged_journey_items own left join journey_items i on i.id = own.id
        where own.row_no = s.row_no
          and ((s.document_ref <> '' and s.document_id is null)
               or (s.position is not null and coalesce(s.note, i.note, '') = ''
                   and coalesce(s.document_id, i.document_id, accession.no_id()) = accession.no_id()))
        returning s.*)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, case when document_ref <> ''
        then format(accession._('no document has the source_ref or id "%s"'), document_ref)
        else accession._('a journey item needs a document or a note') end
    from faulty;
$$;

-- Half of an item may have been cleared by hand, so that the file would clear the other half.
create procedure accession.reject_emptied_items()
language sql as $$
    with emptied as (
        delete from staged_journey_items s using journey_items i, accession.base_journey_items b
        where i.id = s.id and b.id = s.id and b.is_current
          and (i.document_id is null and s.note = '' and s.document_id = b.document_id
               or coalesce(i.note, '') = '' and s.document_id = accession.no_id() and s.note = b.note)
        returning s.row_no, s.line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, accession._('after an edit by hand, this would leave the item with neither a document nor a note')
    from emptied;
$$;

-- A new journey is counted for a row that only names it, and a changed one else for its first row.
create procedure accession.merge_journeys(is_export boolean)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    call accession.open_work_tables('staged_journeys');
    insert into staged_journeys (row_no, line, key, key_is_id, new_id, title)
    select coalesce(min(row_no) filter (where position is null), min(row_no)), min(line), journey_ref, bool_or(key_is_id),
           accession.id_in(block, min(row_no)), (array_agg(title order by title = '', row_no))[1]
    from staged_journey_items group by journey_ref order by min(row_no);
    perform accession.recognise('journeys', is_export);

    update staged_journey_items i set journey_id = coalesce(j.id, j.new_id)
    from staged_journeys j join staged_journey_items first using (row_no) where first.journey_ref = i.journey_ref;
    delete from staged_journey_items where position is null;
    update staged_journeys set row_no = null where id is null and row_no in (select row_no from staged_journey_items);

    call accession.merge('journeys');
end $$;

-- An export repeats a journey's title in each of its rows, and any of them may be the edited one.
create procedure accession.edit_exported_titles()
language plpgsql as $$
begin
    call accession.open_work_tables('staged_journeys');
    insert into staged_journeys (row_no, line, key, key_is_id, title, as_exported)
    select distinct on (journey_ref)
           row_no, line, journey_ref, key_is_id, title, overlay(as_exported placing journey::text from 1)
    from staged_journey_items, accession.find('journeys', journey_ref) journey
    where journey is not null and problem is null
    order by journey_ref, strpos(as_exported, accession.token('title', title)) > 0, row_no;
    call accession.find_edits('journeys');
    call accession.apply_edits('journeys');

    update staged_journey_items set title = null where accession.find('journeys', journey_ref) is not null;
    -- A row that only names such a journey has said all that it can.
    with said as (delete from staged_journey_items
                  where position is null and problem is null and accession.find('journeys', journey_ref) is not null
                  returning row_no)
    insert into row_tally (rows) select count(*) from said;
end $$;

create procedure accession.reject_emptying_edits()
language sql as $$
    with emptied as (
        delete from exported_rows x using journey_items i
        where i.id = x.id
          and case when 'note' = any (x.edited) then x.fields ->> 'note' else coalesce(i.note, '') end = ''
          and case when 'document_id' = any (x.edited) then x.fields ->> 'document_id' = '' else i.document_id is null end
        returning x.row_no, x.line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, accession._('a journey item needs a document or a note') from emptied;
$$;

create procedure accession.import_journeys(options accession.import_options)
language plpgsql as $$
begin
    update staged_journey_items s
    set journey_ref = key, key = key || '/' || coalesce(position, 0),
        document_id = case document_ref when '' then accession.no_id() else accession.document_by_ref(document_ref) end,
        id = (select id from journey_items i
              where i.journey_id = accession.find('journeys', s.key) and i.position = s.position);
    if options.is_export then
        call accession.edit_exported_titles();
    end if;
    call accession.screen('journey_items', options.is_export);
    call accession.reject_repeats('journey_items');
    call accession.skip_unchanged('journey_items');
    call accession.reject_unusable_items();
    call accession.merge_journeys(options.is_export);

    perform accession.recognise('journey_items');
    call accession.reject_emptied_items();
    -- A row that creates its item counts as created, whatever it did to its journey.
    delete from row_outcomes where row_no in (select row_no from staged_journey_items where id is null);
    call accession.merge('journey_items', accession.id_block());
    if options.is_export then
        call accession.reject_emptying_edits();
        call accession.apply_edits('journey_items');
    end if;
end $$;
