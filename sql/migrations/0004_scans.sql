-- A letter has any number of scans, which find it in any order; and documents can be merged.

create table document_scans (
    id                uuid primary key default accession.new_id(),
    document_id       uuid not null references documents on delete cascade,
    position          integer not null default 1 check (position > 0),
    original_filename text,
    file_hash         text collate "C",
    file_path         text,
    unique (document_id, position) deferrable initially deferred
);
create index on document_scans (file_hash);

-- A catalogue's column "file", as written.
alter table documents add named_scans text;
-- "from_names" has the date, sender and receiver that a scan's name gave where no catalogue had one.
alter table accession.base_documents add named_scans text, add from_names jsonb;

-- What a shelf mark has in common with the names that differ from it in case, zeros or separators.
-- A few others have that too.
create function accession.mark_key(name text) returns text
    language sql immutable parallel safe
    return translate(accession.fold(name), '0 -_.,/:', '');

-- The entries of "named_scans", folded, with "/" between folders.
create function accession.named_files(list text) returns text[]
    language sql immutable parallel safe
    return array_remove(regexp_split_to_array(btrim(replace(accession.fold(list), '\', '/')),
                                              '\s*[|;\n]\s*|(?<=\.[a-z][a-z0-9]{2,3})\s*,\s*'), '');

-- A folded file name less its folders and a scan's extension.
create function accession.bare_name(file text) returns text
    language sql immutable parallel safe
    return regexp_replace(file, '^.*/|\.(pdf|jpe?g|png|tiff?|hei[cf]|webp|jp[2fx]|j2k)$', '', 'g');

create function accession.named_stems(list text) returns text[]
    language sql immutable parallel safe
    return array(select accession.bare_name(unnest(accession.named_files(list))));

create index documents_mark_key on documents ((accession.mark_key(source_ref) collate "C"));
create index documents_named_stems on documents using gin (accession.named_stems(named_scans))
    with (fastupdate = off) where named_scans is not null;

-- Each name under which a scan's bytes have come, and where it was put. Its row of document_scans has its id.
create table accession.sightings (
    id          uuid primary key,
    file_hash   text collate "C" not null,
    file_path   text not null,
    name        text not null,
    folders     text not null default '',
    tag_id      uuid,     -- of its folders
    document_id uuid,     -- null while its bytes are stored under another name
    claim       integer,  -- see scans/claims.sql
    slot        integer,  -- its place in the document's "named_scans", or among the scans merged into it
    placed_by   integer
);
create index on accession.sightings (file_hash);
create index on accession.sightings (document_id);

-- What a sighting's name says. That never changes, and so needs no journal.
create table accession.scan_readings (
    id             uuid primary key,
    stem           text,
    roots          text[],            -- the stem less one page mark, less two, and so on
    sort_key       text collate "C",  -- null until the program has read an earlier release's name
    keys           text[],            -- by which a letter or another page finds it
    first_name     text,
    last_name      text,
    to_first_name  text,
    to_last_name   text,
    date_start     date,
    date_end       date,
    date_precision date_precision,
    date_text      text,
    date_doubt     text
);
create index on accession.scan_readings using gin (keys) with (fastupdate = off);
create index on accession.scan_readings (id) where sort_key is null;

-- Documents merged away. The survivor has their blocks at positions that are higher by "block_offset".
create table accession.merged_documents (
    id           uuid primary key,
    source_ref   text collate "C",
    survivor_id  uuid not null,
    block_offset integer not null
);
create index on accession.merged_documents ((accession.mark_key(source_ref) collate "C"));

-- Each scan so far gets the id of its document, and the imports that attached or deleted it get the
-- entries that they would have written, so that they can still be undone.
create temp table old_scans on commit drop as
select id, id as document_id, 1 as position, original_filename, file_hash, file_path, null::integer as deleted_by, 0 as step
from documents where file_hash is not null
union all
select (key ->> 'id')::uuid, (key ->> 'id')::uuid, 1, before ->> 'original_filename', before ->> 'file_hash',
       before ->> 'file_path', import_id, -c.step
from accession.changes c join accession.imports i on i.id = import_id and undone_by is null
where relation = 'documents' and after is null and before ->> 'file_hash' is not null;

insert into document_scans
select id, document_id, position, original_filename, file_hash, file_path from old_scans where deleted_by is null;

insert into accession.changes (import_id, step, relation, key, before)
select deleted_by, step, 'document_scans', jsonb_build_object('id', id), to_jsonb(s) - '{deleted_by, step}'::text[]
from old_scans s where deleted_by is not null;

create temp table old_arrivals on commit drop as
select distinct on (s.id) s.*, import_id
from old_scans s
join (select b.id, file_hash, import_id from accession.base_documents b join accession.merge_steps using (step)
      where action = 'created' or taken & (1 << 11) <> 0
      union all
      select (key ->> 'id')::uuid, after ->> 'file_hash', import_id from accession.changes
      where relation = 'documents') given on (given.id, given.file_hash) = (s.id, s.file_hash collate "C")
join accession.imports i on i.id = import_id and undone_by is null
order by s.id, import_id desc;

insert into accession.sightings (id, file_hash, file_path, name, document_id, placed_by)
select id, file_hash, file_path, original_filename, document_id, import_id from old_arrivals
where original_filename is not null and file_path is not null;
insert into accession.scan_readings (id) select id from accession.sightings;

with entry as (
    select import_id, 'document_scans' as relation, id, to_jsonb(a) - '{deleted_by, step, import_id}'::text[] as image
    from old_arrivals a
    union all
    select placed_by, 'accession.sightings', id, to_jsonb(s) from accession.sightings s
), step as materialized (
    select import_id, relation, nextval('accession.steps') as step from entry group by 1, 2)
insert into accession.changes (import_id, step, relation, key, after)
select import_id, step, relation, jsonb_build_object('id', id), image from entry join step using (import_id, relation);
