-- Makes the working tables that every kind shares. They last for one import.

-- The columns that every kind's staging table begins with. In the columns that a kind adds,
-- null means absent and '' means empty. "new_id" is for the record that the row may create.
create temp table stem (
    row_no       integer,
    line         integer,
    new_id       uuid,
    fingerprint  uuid,
    problem      text,
    action       text,
    key          text collate "C",
    key_is_id    boolean,
    has_new_word boolean
);

-- What a file's rows ask for, on the way through the three-way merge.
create temp table proposals (
    seq         integer generated always as identity,
    row_no      integer,
    line        integer,
    key         text collate "C",
    key_is_id   boolean not null default false,
    fingerprint uuid,
    id          uuid,
    is_new      boolean not null default false,
    base        accession.bases,
    fields      jsonb not null default '{}',
    links       jsonb not null default '{}',
    said        jsonb not null default '{}'
);

-- Writes that wait for accession.apply_edits(). "data" holds the primary key and the new values.
create temp table edits (
    seq       integer generated always as identity,
    relation  text not null,
    operation text not null,
    data      jsonb not null,
    row_no    integer
);

create temp table asks (
    seq        integer generated always as identity,
    kind       text not null,
    relation   text not null,
    record_id  uuid not null,
    field      text not null,
    topic      text not null default '',
    subject    text,
    found      text,
    detail     jsonb not null default '{}',
    candidates uuid[] not null default '{}',
    line       integer
);

create temp table witnessed (depth integer, relation text, key jsonb, image jsonb);

-- What happened to single rows, and to rows that are only counted. The rest are unchanged.
create temp table outcomes (row_no integer, outcome text);
create temp table tally as select 0 as rows, 0 as with_new_words, 0 as created, 0 as updated, 0 as deleted;
