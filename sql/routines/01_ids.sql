-- Ids, positions in a file, and finding a record by what a file calls it.
--
-- Here and in the other routines, a function that is a plain expression or returns a table is SQL,
-- which is inlined. One that queries for a value is PL/pgSQL, which alone keeps its plan between
-- calls. Lookups turn sequential scans off, since a table may grow large after they were planned.
--
-- A step that creates records takes a block, a fresh id prefix, and numbers within it by position
-- in the file. Ids therefore rise in the order in which a row-at-a-time import would make them.

create function accession.id_block() returns text
language sql volatile as $$
    select accession.id_time(setval('accession.id_clock', greatest(
               nextval('accession.id_clock'),
               (extract(epoch from clock_timestamp()) * 1000000)::bigint)))
           || substr(gen_random_uuid()::text, 20, 4)
$$;

create function accession.id_in(block text, place bigint) returns uuid
language sql immutable as $$
    select (block || lpad(to_hex(place), 12, '0'))::uuid
$$;

-- A place after every row of a file.
create function accession.last_place() returns bigint
language sql immutable as $$
    select (1::bigint << 48) - 1
$$;

-- Whether two ids come from one block.
create function accession.same_block(a uuid, b uuid) returns boolean
language sql immutable as $$
    select left(a::text, 23) = left(b::text, 23)
$$;

-- Whether a record existed at a moment, given as the id that a record made then would get.
create function accession.stood(id uuid, moment uuid) returns boolean
language sql immutable as $$
    select moment is null or id <= moment or not accession.same_block(id, moment)
$$;

-- The place of a list's entry in the file. Lists 0 and 1 of a row follow each other; the low six
-- bits count the steps of a tag path, and the entry stands after all of them.
create function accession.place(row_no integer, list_no integer, slot integer) returns bigint
language sql immutable as $$
    select (row_no::bigint << 20) + ((list_no << 19) + 63) + (slot << 6)
$$;

create function accession.entries(row_no integer, list_no integer, list text[])
returns table (slot integer, place bigint, said text)
language sql immutable as $$
    select slot, accession.place(row_no, list_no, slot), said
    from (select generate_series(1, cardinality(list)) as slot, unnest(list) as said) entry
$$;

-- Whether a stored name is exactly a word, which is NFC. Other programs may store it decomposed.
create function accession.is_exactly(stored text, word text) returns boolean
language sql immutable as $$
    select stored = word collate "C" or normalize(stored) = word collate "C"
$$;

create function accession.as_uuid(value text) returns uuid
language sql immutable as $$
    select case when octet_length(value) = 36 and value ~* '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'
                then value::uuid end
$$;

-- The record that a REF names: a source_ref, or else an id.
create function accession.find(relation text, ref text) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
declare
    found_id uuid;
begin
    case relation
        when 'tags' then select id into found_id from tags where source_ref = ref;
        when 'persons' then select id into found_id from persons where source_ref = ref;
        when 'documents' then select id into found_id from documents where source_ref = ref;
        when 'journeys' then select id into found_id from journeys where source_ref = ref;
    end case;
    if found_id is null and octet_length(ref) = 36 then
        return accession.record(relation, accession.as_uuid(ref)) ->> 'id';
    end if;
    return found_id;
end $$;

-- A record as it stands now, or null when it is gone.
create function accession.record(relation text, record_id uuid) returns jsonb
language plpgsql stable strict set enable_seqscan = off as $$
begin
    case relation
        when 'tags' then return (select to_jsonb(r) from tags r where id = record_id);
        when 'persons' then return (select to_jsonb(r) from persons r where id = record_id);
        when 'documents' then return (select to_jsonb(r) from documents r where id = record_id);
        when 'transcription_blocks' then return (select to_jsonb(r) from transcription_blocks r where id = record_id);
        when 'journeys' then return (select to_jsonb(r) from journeys r where id = record_id);
        when 'journey_items' then return (select to_jsonb(r) from journey_items r where id = record_id);
        else return null;
    end case;
end $$;

-- A person, the survivor of their merge, or null when they were deleted.
create function accession.living_person(person_id uuid) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
begin
    perform from persons where id = person_id;
    if found then
        return person_id;
    end if;
    return (select p.id from accession.merged_persons m join persons p on p.id = m.survivor_id where m.id = person_id);
end $$;

-- The person that a row's id means, following merges.
create function accession.person_by_ref(ref text) returns uuid
language plpgsql stable strict as $$
declare
    found_id uuid := accession.find('persons', ref);
begin
    if found_id is not null then
        return found_id;
    end if;
    return (select accession.living_person(id) from accession.merged_persons
            where source_ref = ref or id = accession.as_uuid(ref)
            order by 1 limit 1);
end $$;

-- Whether a row's id names nobody, not even a person who has been deleted since.
create function accession.is_stranger(ref text) returns boolean
language plpgsql stable as $$
begin
    return accession.person_by_ref(ref) is null
           and not exists (select from accession.bases where relation = 'persons' and key = ref);
end $$;

-- The source_ref that a key gives a new record. Rows without a key of their own have one made of
-- collection, content and occurrence, which begins with a separator and is no source_ref.
create function accession.source_ref_of(key text) returns text
language sql immutable as $$
    select case when not starts_with(key, E'\x1f') then key end
$$;

-- An option of the running import.
create function accession.option(name text) returns text
language sql stable as $$
    select nullif(current_setting('accession.' || name, true), '')
$$;
