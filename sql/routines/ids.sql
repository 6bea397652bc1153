-- Ids, and positions in a file.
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
