-- What the importer remembers: its log, the bases of the three-way merge, the undo journal and
-- the questions. Nothing here refers to a public row by foreign key, since it must outlive the row.

-- The import that this transaction belongs to.
create function accession.current_import() returns integer
    language sql stable parallel safe
    return nullif(current_setting('accession.import', true), '')::integer;

-- The last time used for ids, so that they keep rising when the clock steps back.
create sequence accession.id_clock;

create table accession.imports (
    id          integer primary key,
    started_at  timestamptz not null default now(),
    finished_at timestamptz,
    file        text not null,
    file_hash   text,
    kind        text,
    outcome     text not null check (outcome in ('imported', 'refused')),
    error       text,
    hint        text,
    -- How the file was read: format, encoding, sheet, columns.
    reading     jsonb not null default '{}',
    rows        integer not null default 0,
    created     integer not null default 0,
    updated     integer not null default 0,
    unchanged   integer not null default 0,
    deleted     integer not null default 0,
    rejected    integer not null default 0,
    review      integer not null default 0,
    undone_by   integer references accession.imports,
    check (rows = created + updated + unchanged + deleted + rejected)
);

create table accession.rejections (
    import_id integer not null default accession.current_import(),
    row_no    integer not null,
    line      integer,
    cause     text not null,
    -- 2 or more where another row of the catalogue has its key: mended, it must load as KEY~2.
    variant   integer,
    primary key (import_id, row_no)
);

-- The undo journal. An insert has no "before", a delete no "after", and an update holds the
-- changed columns only. A step is one statement's worth; undo takes the steps in reverse.
create table accession.changes (
    import_id integer not null default accession.current_import(),
    step      integer not null,
    relation  text not null,
    key       jsonb not null,
    before    jsonb,
    after     jsonb
);
create index on accession.changes (import_id, step);
-- For naming a record that is gone.
create index changes_deleted on accession.changes ((key ->> 'id'), import_id) where after is null;

-- What was last imported under a key: the base of the three-way merge. It stays when its record
-- is deleted, which is why the same file does not bring the record back.
create table accession.bases (
    relation    text collate "C" not null,
    key         text collate "C" not null,
    record_id   uuid,
    -- Of the row as staged. Null when the record was only implied, as a path implies its ancestors.
    fingerprint uuid,
    fields      jsonb not null default '{}',
    links       jsonb not null default '{}',
    -- For each list, the id that each of the file's words resolved to.
    said        jsonb not null default '{}',
    -- The import and step that made it. One journal entry then stands for all that a step made.
    made_by     integer,
    made_in     integer,
    primary key (relation, key)
);
create index on accession.bases (record_id);

-- A catalogue row as it was when it created its document. One plain write serves as both the
-- journal entry and the first base; an entry in "bases" under the same key supersedes it.
create table accession.origins (
    id             uuid primary key,
    key            text collate "C" not null unique,
    fingerprint    uuid not null,
    import_id      integer not null,
    row_no         integer not null,
    title          text,
    sender_id      uuid,
    sender_text    text,
    receiver_text  text,
    date_start     date,
    date_end       date,
    date_precision date_precision not null,
    date_text      text,
    place          text,
    summary        text,
    box            text,
    folder         text,
    extra          jsonb not null,
    senders        text[],
    receivers      text[],
    tags           text[]
);

-- What the words in an import's origins resolved to, between two positions in the file.
create table accession.resolutions (
    import_id integer not null,
    is_tag    boolean not null,
    said      text collate "C" not null,
    since     bigint not null,
    until     bigint not null,
    target_id uuid,
    primary key (import_id, said, is_tag, since)
);

-- Persons merged away, whose source_ref and alias now lead to the survivor.
create table accession.merged_persons (
    id          uuid primary key,
    source_ref  text collate "C",
    alias       text,
    survivor_id uuid not null
);
create index on accession.merged_persons (source_ref);
create index on accession.merged_persons using hash (accession.fold(alias));

-- Every scan ever taken into the store, also when its document has since been deleted.
create table accession.scans (
    file_hash text collate "C" primary key,
    file_path text not null
);

create table accession.questions (
    id         bigint generated always as identity primary key,
    kind       text not null,
    relation   text not null,
    record_id  uuid not null,
    field      text not null,
    -- Tells apart several questions of one kind on one field; with those, it is asked once.
    topic      text not null,
    subject    text not null,
    found      text,
    detail     jsonb not null,
    candidates uuid[] not null,
    line       integer,
    asked_by   integer not null default accession.current_import(),
    closed_by  integer,
    answer     text
);
create index on accession.questions (record_id);
create index on accession.questions (asked_by);
create index on accession.questions (kind) where closed_by is null;

-- Inbox files whose import has committed and that may still be waiting to be moved.
create table accession.receipts (
    identity    text collate "C" primary key,
    import_id   integer not null default accession.current_import(),
    has_failed  boolean not null,
    -- Which of "name", "name (2)" and so on it is being moved to.
    copy_number integer
);
