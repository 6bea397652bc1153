-- Finding the persons who may be one, and reading names and columns better than the first release.

-- Hashes of each person's names as they sound; see src/text/likeness.c. They only say whom to compare,
-- so those of former names and of deleted persons do no harm, and need no journal.
create table accession.person_keys (
    key       integer not null,
    person_id uuid not null
);
create index person_keys_key on accession.person_keys (key);

-- Persons up to this id have keys. It is null until all have been compared once.
create table accession.person_keying (last_id uuid);
insert into accession.person_keying default values;

create index persons_provisional on persons (id) where provisional;

alter table accession.merged_persons add name text;
create index on accession.merged_persons using hash (accession.fold(name));
create index on accession.merged_persons (survivor_id);

-- The last word and import of the first release. An archive that it never had has no row.
create table accession.first_release as
select (select max(id) from accession.words) as last_word, max(id) as last_import from accession.imports having count(*) > 0;

-- The headers that answers have named as a catalogue's senders or dates.
create table accession.answered_columns (
    id          uuid primary key default accession.new_id(),
    header      text not null,
    field       text not null,
    answered_by integer not null default accession.current_import()
);
