-- What a scan's name says fills its document's date, sender and receiver where no catalogue does. That is
-- no hand edit: it goes into the base, so that a catalogue's value replaces it. "from_names" remembers it.

-- Fills "named_fields" with those of the documents' fields that their "scan_rows" now give otherwise.
create procedure accession.find_named_fields(ids uuid[])
language plpgsql set enable_seqscan = off as $$
begin
    call accession.open_work_tables('named_fields');
    insert into named_fields
    with said as (
        select distinct on (due.document_id, f.field) due.document_id, f.*, r as reading
        from scan_rows due, lateral (select r from accession.scan_readings r where r.id = due.id offset 0) found,
             lateral (values ('date', (r).date_text, null, null),
                             ('sender', accession.full_name((r).first_name, (r).last_name), (r).first_name, (r).last_name),
                             ('receiver', accession.full_name((r).to_first_name, (r).to_last_name), (r).to_first_name,
                              (r).to_last_name)) f (field, text, first_name, last_name)
        where f.text is not null order by due.document_id, f.field, due.position
    ), free as (
        select d.id as document_id, f.field, f.imported
        from unnest(ids) d (id)
        left join lateral (select * from accession.base_documents where id = d.id and is_current offset 0) b on true
        left join lateral (select t.date_text, t.date_start, t.date_end, t.sender_text, t.sender_id, t.receiver_text
                           from documents t where t.id = d.id offset 0) r on true
        cross join lateral (values
            ('date', b.date_text,
             (r.date_text, r.date_start, r.date_end) is not distinct from (b.date_text, b.date_start, b.date_end),
             coalesce(b.date_start, b.date_end) is null),
            ('sender', b.sender_text,
             (r.sender_text, r.sender_id) is not distinct from (b.sender_text, accession.living_person(b.sender_id)),
             b.sender_id is null),
            ('receiver', b.receiver_text, r.receiver_text is not distinct from b.receiver_text,
             not exists (select from document_receivers t where t.document_id = d.id offset 0))
        ) f (field, imported, is_unedited, is_blank)
        where is_unedited and coalesce(f.imported = b.from_names ->> f.field, f.imported is null and is_blank))
    select document_id, field, coalesce(text, ''), reading, case when first_name is not null then last_name end,
           -- With no first name there is nobody.
           case when first_name is null then '{}' else accession.senders_named(text, last_name) end
    from free left join said using (document_id, field)
    where text is distinct from imported and (text is not null or document_id in (select document_id from scan_rows)
                                              or not accession.is_scans_own(document_id));
end $$;

-- Also makes the documents that do not exist yet, each with its first scan. One has that scan's name as
-- its source_ref if the name is free, so that a later catalogue row completes it.
create procedure accession.store_what_names_say(ids uuid[])
language plpgsql as $$
declare
    last_word integer := (select coalesce(max(id), 0) from accession.words);
begin
    call accession.find_named_fields(ids);
    analyze named_fields (document_id, field);
    call accession.open_work_tables('staged_documents');
    with receiver as (
        select *, case when text <> '' then last_word + row_number() over () end::integer as word
        from named_fields where field = 'receiver'
    ), worded as (
        insert into accession.words (id, import_id, name, target_id)
        select word, accession.current_import(), text, accession.the_one(candidates) from receiver where word is not null
    ), new as (
        select distinct on (target) target as document_id, min(row_no) over (partition by target) as row_no,
               name, file_hash, file_path,
               case when name_taken_by is null and accession.find('documents', stem) is null then stem end as key
        from scans_in_hand where is_new_document order by target, sort_key, id
    ), given as (
        select document_id, jsonb_object_agg(field, text) as texts from named_fields group by 1)
    insert into staged_documents (row_no, key, id, base_id, new_id, is_news, original_filename, file_hash, file_path,
                                  from_names, date_start, date_end, date_precision, date_text, date_doubt, sender_text,
                                  sender_id, receiver_text, receivers)
    select new.row_no, new.key, case when new.name is null then document_id end, b.id,
           case when new.name is not null then document_id end, true, new.name, new.file_hash, new.file_path,
           coalesce(b.from_names, '{}') || texts,
           (date.reading).date_start, (date.reading).date_end,
           case when date.text is not null then coalesce((date.reading).date_precision, 'UNKNOWN') end, date.text,
           (date.reading).date_doubt, sender.text,
           case when sender.text is not null then coalesce(accession.the_one(sender.candidates), accession.no_id()) end,
           receiver.text, case when receiver.text is not null then array_remove(array[receiver.word], null) end
    from new full join given using (document_id)
    left join (select * from named_fields where field = 'date') date using (document_id)
    left join (select * from named_fields where field = 'sender') sender using (document_id)
    left join receiver using (document_id)
    left join lateral (select id, from_names from accession.base_documents
                       where id = document_id and is_current offset 0) b on true;
    if not found then
        return;
    end if;
    analyze staged_documents (row_no, key, id);

    call accession.free_staged_keys('documents');
    call accession.merge('documents');
    call accession.ask_about_scans_names();
    call accession.ask_unreadable_dates('documents', null);
end $$;

-- A catalogue's empty cell leaves alone what a name has filled in.
create procedure accession.keep_what_names_said()
language plpgsql as $$
begin
    if not exists (select from accession.sightings) then
        return;
    end if;
    update staged_documents s
    set date_precision = case when not keeps_date then s.date_precision end,
        date_text = case when not keeps_date then s.date_text end,
        sender_text = case when not keeps_sender then s.sender_text end,
        senders = case when not keeps_sender then s.senders end,
        receiver_text = case when not keeps_receiver then s.receiver_text end,
        receivers = case when not keeps_receiver then s.receivers end
    from (select s.ctid as place,
                 (s.date_text = '' and coalesce(s.date_start, s.date_end) is null
                  and b.date_text = b.from_names ->> 'date') is true as keeps_date,
                 (s.senders = '{}' and coalesce(s.sender_text, '') = ''
                  and b.sender_text = b.from_names ->> 'sender') is true as keeps_sender,
                 (s.receivers = '{}' and coalesce(s.receiver_text, '') = ''
                  and b.receiver_text = b.from_names ->> 'receiver') is true as keeps_receiver
          from staged_documents s,
               lateral (select * from accession.base_documents
                        where id = s.id and is_current and from_names is not null offset 0) b
          where s.base_id is not null and (s.date_text = '' or s.senders = '{}' or s.receivers = '{}')) named
    where s.ctid = named.place and (keeps_date or keeps_sender or keeps_receiver);
end $$;
