-- Ids, and positions in a file. Only this file knows how either is laid out.
--
-- A step that creates records takes a block, which is a fresh id prefix, and numbers within it by
-- position in the file. Ids therefore rise in the order in which a row-at-a-time import would make them.

create function accession.id_block() returns text
language sql volatile as $$
    select accession.id_time(setval('accession.id_clock', greatest(
               nextval('accession.id_clock'),
               (extract(epoch from clock_timestamp()) * 1000000)::bigint)))
           || substr(gen_random_uuid()::text, 20, 4)
$$;

create function accession.id_in(block text, number bigint) returns uuid
language sql immutable as $$
    select (block || lpad(to_hex(number), 12, '0'))::uuid
$$;

-- The id of a staged row's record: the stored one, or else the one that the merge gives it.
create function accession.record_id(id uuid, new_id uuid, block text, row_no integer) returns uuid
language sql immutable as $$
    select coalesce(id, new_id, accession.id_in(block, row_no))
$$;

-- Whether two ids come from one block.
create function accession.same_block(a uuid, b uuid) returns boolean
language sql immutable as $$
    select left(a::text, 23) = left(b::text, 23)
$$;

-- Whether a record existed at a moment, given as the id that a record made then would get.
create function accession.existed_at(id uuid, moment uuid) returns boolean
language sql immutable as $$
    select moment is null or id <= moment or not accession.same_block(id, moment)
$$;

-- The position of a list's entry. Lists 0 and 1 of a row follow each other, and before each entry
-- there is room for the 64 steps of a tag's path.
create function accession.file_position(row_no integer, list_no integer, slot integer) returns bigint
language sql immutable as $$
    select (row_no::bigint << 20) + ((list_no << 19) + 63) + (slot << 6)
$$;

-- The position of the step of a path, from 1 at its root, whose entry is at "entry".
create function accession.step_position(entry bigint, depth integer) returns bigint
language sql immutable as $$
    select entry - 64 + depth
$$;

-- A position after every row of a file.
create function accession.last_position() returns bigint
language sql immutable as $$
    select (1::bigint << 48) - 1
$$;
