-- Deleting and merging, for commands and for rows with an action alike.

-- Public. Deletes documents, and first the journey items that would be left with nothing to show.
-- Items with a note stay as placeholders; the scans stay in the store. Returns how many went.
create or replace function public.delete_documents(ids uuid[]) returns integer
language plpgsql set search_path = public as $$
declare
    deleted integer;
begin
    -- Locked first, so that no journey item can arrive between the clean-up and the delete.
    perform from documents where id = any (ids) order by id for update;
    delete from journey_items where document_id = any (ids) and coalesce(note, '') = '';

    with gone as (delete from documents where id = any (ids) returning *)
    insert into audit_log (kind, payload) select 'DOCUMENT_DELETED', to_jsonb(gone) from gone;
    get diagnostics deleted = row_count;
    return deleted;
end $$;

-- Public. As delete_documents, for one document, which must exist.
create or replace function public.delete_document(id uuid) returns void
language plpgsql set search_path = public as $$
begin
    if delete_documents(array[id]) = 0 then
        raise 'no document has the id %', id using errcode = 'no_data_found';
    end if;
end $$;

-- As delete_documents, within an import, which can then be undone.
create procedure accession.remove_documents(ids uuid[])
language plpgsql as $$
begin
    if ids <> '{}' then
        call accession.witness('documents', 'id', ids);
        perform public.delete_documents(ids);
        call accession.journal_witnessed();
    end if;
end $$;

-- Gives each row of "corrections" its record. A file may ask again for what is already done; a
-- command that does so is refused like any other unknown REF.
create procedure accession.aim_corrections(of_relation text)
language plpgsql as $$
begin
    alter table corrections add id uuid;
    update corrections set id = accession.find(of_relation, key);

    with unknown as (delete from corrections where id is null returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format('no %s has the source_ref or id "%s"', accession.noun(of_relation), key)
    from unknown
    where accession.option('by_command')::boolean or (accession.recall(of_relation, key, accession.as_uuid(key))).key is null;

    with doubled as (
        delete from corrections c using corrections first
        where first.id = c.id and first.row_no < c.row_no
        returning c.row_no, c.line, first.line as first_line, c.fingerprint = first.fingerprint as is_copy)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format('line %s has another action for this %s', first_line, accession.noun(of_relation))
    from doubled where not is_copy;
end $$;

-- Deletes persons by foreign keys alone, as any client may; no document goes with them.
create procedure accession.delete_persons(ids uuid[])
language plpgsql as $$
begin
    call accession.witness('persons', 'id', ids);
    delete from persons where id = any (ids);
    call accession.journal_witnessed();
end $$;

create procedure accession.remove_persons(ids uuid[])
language plpgsql as $$
begin
    if ids <> '{}' then
        insert into audit_log (kind, payload)
        select 'PERSON_DELETED', to_jsonb(p) from persons p where id = any (ids) order by id;
        call accession.delete_persons(ids);
    end if;
end $$;

-- Takes "merges" (id, survivor_id), in which no survivor is itself merged away.
create procedure accession.merge_persons()
language plpgsql as $$
declare
    link record;
begin
    perform from persons where id in (select id from merges union select survivor_id from merges)
    order by id for update;

    insert into edits (relation, operation, data)
    select 'documents', 'update', jsonb_build_object('id', d.id, 'sender_id', m.survivor_id)
    from documents d join merges m on m.id = d.sender_id
    for update of d;

    -- Links are copied to the survivor here, and the old ones go with the person below.
    for link in select * from accession.referrers('persons')
                where referrer not in ('documents', 'person_relationships') loop
        execute format(
            'insert into edits (relation, operation, data)
             select %1$L, $1, to_jsonb(t) || jsonb_build_object(%2$L, m.survivor_id)
             from %1$s t join merges m on m.id = t.%2$I', link.referrer, link.column_name)
        using (select case when bool_or(is_key and name = link.column_name) then 'insert' else 'update' end
               from accession.columns_of(link.referrer));
    end loop;

    insert into edits (relation, operation, data)
    select 'person_relationships', 'insert', to_jsonb(moved)
    from person_relationships r
    left join merges a on a.id = r.person_id
    left join merges b on b.id = r.related_person_id
    cross join lateral (select coalesce(a.survivor_id, r.person_id) as person_id,
                               coalesce(b.survivor_id, r.related_person_id) as related_person_id, r.type) moved
    where coalesce(a.id, b.id) is not null and moved.person_id <> moved.related_person_id;

    insert into edits (relation, operation, data)
    select 'accession.merged_persons', 'update', jsonb_build_object('id', earlier.id, 'survivor_id', m.survivor_id)
    from accession.merged_persons earlier join merges m on m.id = earlier.survivor_id
    union all
    select 'accession.merged_persons', 'insert', to_jsonb(p) || jsonb_build_object('survivor_id', m.survivor_id)
    from persons p join merges m using (id);
    call accession.apply_edits();

    -- Nobody is their own co-sender.
    insert into edits (relation, operation, data)
    select 'document_co_senders', 'delete', to_jsonb(c)
    from document_co_senders c join documents d on d.id = c.document_id and d.sender_id = c.person_id
    where c.person_id in (select survivor_id from merges);
    call accession.apply_edits();

    insert into audit_log (kind, payload)
    select 'PERSON_MERGED', jsonb_build_object(
               'person', to_jsonb(p), 'survivor_id', m.survivor_id, 'import', accession.current_import())
    from persons p join merges m using (id) order by id;
    declare
        ids uuid[] := array(select id from merges);
    begin
        call accession.delete_persons(ids);
    end;
end $$;
