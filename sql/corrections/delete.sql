-- Deleting documents and persons.

-- Public. Deletes documents, and first the journey items that would be left with nothing to show.
-- Items with a note stay as placeholders; the scans stay in the store. Returns how many went.
create or replace function public.delete_documents(ids uuid[]) returns integer
language plpgsql set search_path = public as $$
#variable_conflict use_variable
declare
    deleted integer;
begin
    -- Locked first, so that no journey item can arrive between the clean-up and the delete.
    perform from documents where id = any (ids) order by id for update;
    delete from journey_items where document_id = any (ids) and coalesce(note, '') = '';

    with gone as (delete from documents where id = any (ids) returning *)
    insert into audit_log (kind, payload) select 'DOCUMENT_DELETED', to_jsonb(gone.*) from gone;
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
    perform accession.delete_journaled('documents', 't.id = any ($1)', ids, 'select public.delete_documents($1)');
end $$;

-- Deletes persons by foreign keys alone, as any client may; no document goes with them.
create procedure accession.remove_persons(ids uuid[])
language plpgsql as $$
#variable_conflict use_variable
begin
    insert into audit_log (kind, payload)
    select 'PERSON_DELETED', to_jsonb(p.*) from persons p where id = any (ids) order by id;
    perform accession.delete_journaled('persons', 't.id = any ($1)', ids);
end $$;
