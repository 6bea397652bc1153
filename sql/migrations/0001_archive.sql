-- The public tables, which other programs read and write, and the functions they rest on.

-- Such text needs none of Unicode's tables, which take ten times as long.
create function accession.is_ascii(value text) returns boolean
    language sql immutable parallel safe
    return octet_length(value) = length(value);

-- "Ignoring case" for every rule. ICU folds Ü whatever the database's locale is, and NFC makes
-- rows that other programs wrote decomposed compare equal. An index on it serves a comparison only
-- in the collation of its column, so a word from a "C" column needs 'collate "default"'.
create function accession.fold(value text) returns text
    language sql immutable parallel safe
    return case when accession.is_ascii(value) then lower(value collate "C")
                else lower(normalize(value, nfc) collate "und-x-icu") collate "C" end;

-- The first 16 hex digits of a version 7 UUID: milliseconds, the version, then the fraction.
create function accession.id_time(microseconds bigint) returns text
    language sql immutable strict parallel safe
    return lpad(to_hex(microseconds / 1000), 12, '0') || '7'
        || lpad(to_hex(microseconds % 1000 * 4096 / 1000), 3, '0');

-- The default id, so that rows from other clients rise with time too.
create function accession.new_id() returns uuid
    language sql volatile
    return (accession.id_time((extract(epoch from clock_timestamp()) * 1000000)::bigint)
            || right(gen_random_uuid()::text, 17))::uuid;

create type date_precision as enum ('DAY', 'MONTH', 'SEASON', 'YEAR', 'RANGE', 'APPROX', 'UNKNOWN');

create table tags (
    id         uuid primary key default accession.new_id(),
    source_ref text collate "C" unique,
    name       text not null,
    parent_id  uuid references tags on delete set null
);
create index on tags (parent_id);
create index tags_folded_name on tags using hash (accession.fold(name));
create index tags_folded_source_ref on tags using hash (accession.fold(source_ref));

comment on column tags.name is
    'Not unique, with or without case, on purpose: "Geburt" and its child "geburt", or the siblings '
    '"Reisepläne" and "reisepläne", are different tags with different letters, and are never merged.';

create table persons (
    id                   uuid primary key default accession.new_id(),
    source_ref           text collate "C" unique,
    first_name           text,
    last_name            text,
    alias                text,
    person_type          text not null default 'PERSON'
                         check (person_type in ('PERSON', 'INSTITUTION', 'GROUP')),
    provisional          boolean not null default false,
    birth_date           date,
    birth_date_end       date,
    birth_date_precision date_precision not null default 'UNKNOWN',
    birth_date_text      text,
    birth_place          text,
    death_date           date,
    death_date_end       date,
    death_date_precision date_precision not null default 'UNKNOWN',
    death_date_text      text,
    death_place          text,
    notes                text,
    extra                jsonb not null default '{}'
);

-- "First Last", or whichever of the two there is.
create function accession.full_name(first_name text, last_name text) returns text
    language sql immutable parallel safe
    return nullif(btrim(coalesce(first_name, '') || ' ' || coalesce(last_name, '')), '');

create index persons_folded_alias on persons using hash (accession.fold(alias));
create index persons_folded_name on persons
    using hash (accession.fold(accession.full_name(first_name, last_name)));

-- A name as it might be misspelt: without accents or punctuation, and with ü as ue. It finds near
-- misses to offer as candidates, and never resolves anything.
create function accession.loosen(name text) returns text
    language sql immutable parallel safe
    return btrim(translate(case when accession.is_ascii(name) then accession.fold(name) else regexp_replace(
        normalize(replace(replace(replace(replace(accession.fold(name), 'ä', 'ae'), 'ö', 'oe'), 'ü', 'ue'), 'ß', 'ss'), nfd),
        '[\u0300-\u036f]', '', 'g') end, '?.[]()', ''));

create index persons_loose_name on persons
    using hash (accession.loosen(accession.full_name(first_name, last_name)));

comment on column persons.alias is
    'Not unique, with or without case, on purpose: "Oma" and "oma" may be two people, and a '
    'constraint would force a merge that only a human can judge.';

create table person_name_aliases (
    person_id uuid not null references persons on delete cascade,
    last_name text not null,
    type      text not null default 'OTHER' check (type in ('MAIDEN_NAME', 'OTHER')),
    primary key (person_id, last_name, type)
);

create table person_relationships (
    person_id         uuid not null references persons on delete cascade,
    related_person_id uuid not null references persons on delete cascade,
    type              text not null default 'OTHER'
                      check (type in ('PARENT_OF', 'SPOUSE_OF', 'SIBLING_OF', 'OTHER')),
    primary key (person_id, related_person_id, type)
);
create index on person_relationships (related_person_id);

create table documents (
    id                uuid primary key default accession.new_id(),
    source_ref        text collate "C" unique,
    title             text,
    -- A letter outlives its sender's record: sender_text still says who wrote it.
    sender_id         uuid references persons on delete set null,
    sender_text       text,
    receiver_text     text,
    date_start        date,
    date_end          date,
    date_precision    date_precision not null default 'UNKNOWN',
    date_text         text,
    place             text,
    summary           text,
    box               text,
    folder            text,
    original_filename text,
    file_hash         text collate "C",
    file_path         text,
    metadata_complete boolean not null generated always as
                      (sender_id is not null and coalesce(date_start, date_end) is not null) stored,
    extra             jsonb not null default '{}'
);
create index on documents (sender_id);
create index on documents (file_hash) where file_hash is not null;

create table document_receivers (
    document_id uuid not null references documents on delete cascade,
    person_id   uuid not null references persons on delete cascade,
    primary key (document_id, person_id)
);
create index on document_receivers (person_id);

create table document_co_senders (
    document_id uuid not null references documents on delete cascade,
    person_id   uuid not null references persons on delete cascade,
    primary key (document_id, person_id)
);
create index on document_co_senders (person_id);

create table document_tags (
    document_id uuid not null references documents on delete cascade,
    tag_id      uuid not null references tags on delete cascade,
    primary key (document_id, tag_id)
);
create index on document_tags (tag_id);

create table transcription_blocks (
    id          uuid primary key default accession.new_id(),
    document_id uuid not null references documents on delete cascade,
    position    integer not null default 1,
    text        text,
    version     integer not null default 1,
    unique (document_id, position) deferrable initially deferred
);

create table transcription_block_mentioned_persons (
    block_id     uuid not null references transcription_blocks on delete cascade,
    person_id    uuid not null references persons on delete cascade,
    display_name text,
    primary key (block_id, person_id)
);
create index on transcription_block_mentioned_persons (person_id);

create table journeys (
    id         uuid primary key default accession.new_id(),
    source_ref text collate "C" unique,
    title      text
);

create table journey_items (
    id          uuid primary key default accession.new_id(),
    journey_id  uuid not null references journeys on delete cascade,
    position    integer not null default 1 check (position > 0),
    document_id uuid references documents on delete set null,
    note        text,
    -- Deferred, so that one transaction can reorder a journey.
    unique (journey_id, position) deferrable initially deferred,
    -- This is what stops a plain DELETE of a document; delete_document() clears the way.
    constraint journey_items_document_or_note check (document_id is not null or coalesce(note, '') <> '')
);
create index on journey_items (document_id);

create table audit_log (
    id          uuid primary key default accession.new_id(),
    happened_at timestamptz not null default now(),
    kind        text not null,
    payload     jsonb not null default '{}'
);
