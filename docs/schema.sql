-- The whole schema, for reading. "UPDATE_SCHEMA=1 scripts/test sql" writes it from sql/.

create type accession.version_action as enum ('created', 'changed', 'forgotten');
create type date_precision as enum ('DAY', 'MONTH', 'SEASON', 'YEAR', 'RANGE', 'APPROX', 'UNKNOWN');
create sequence accession.id_clock;
create sequence accession.steps;

-- The public tables

create table audit_log (
    id uuid not null default accession.new_id(),
    happened_at timestamp with time zone not null default now(),
    kind text not null,
    payload jsonb not null default '{}'::jsonb,
    PRIMARY KEY (id)
);

create table document_co_senders (
    document_id uuid not null,
    person_id uuid not null,
    PRIMARY KEY (document_id, person_id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE CASCADE,
    FOREIGN KEY (person_id) REFERENCES persons(id) ON DELETE CASCADE
);
CREATE INDEX document_co_senders_person_id_idx ON public.document_co_senders USING btree (person_id);

create table document_receivers (
    document_id uuid not null,
    person_id uuid not null,
    PRIMARY KEY (document_id, person_id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE CASCADE,
    FOREIGN KEY (person_id) REFERENCES persons(id) ON DELETE CASCADE
);
CREATE INDEX document_receivers_person_id_idx ON public.document_receivers USING btree (person_id);

create table document_scans (
    id uuid not null default accession.new_id(),
    document_id uuid not null,
    "position" integer not null default 1,
    original_filename text,
    file_hash text collate "C",
    file_path text,
    UNIQUE (document_id, "position") DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE CASCADE,
    CHECK (("position" > 0))
);
CREATE INDEX document_scans_file_hash_idx ON public.document_scans USING btree (file_hash);

create table document_tags (
    document_id uuid not null,
    tag_id uuid not null,
    PRIMARY KEY (document_id, tag_id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE CASCADE,
    FOREIGN KEY (tag_id) REFERENCES tags(id) ON DELETE CASCADE
);
CREATE INDEX document_tags_tag_id_idx ON public.document_tags USING btree (tag_id);

create table documents (
    id uuid not null default accession.new_id(),
    source_ref text collate "C",
    title text,
    sender_id uuid,
    sender_text text,
    receiver_text text,
    date_start date,
    date_end date,
    date_precision date_precision not null default 'UNKNOWN'::date_precision,
    date_text text,
    place text,
    summary text,
    box text,
    folder text,
    original_filename text,
    file_hash text collate "C",
    file_path text,
    metadata_complete boolean not null generated always as ((sender_id IS NOT NULL) AND (COALESCE(date_start, date_end) IS NOT NULL)) stored,
    extra jsonb not null default '{}'::jsonb,
    named_scans text,
    UNIQUE (source_ref),
    PRIMARY KEY (id),
    FOREIGN KEY (sender_id) REFERENCES persons(id) ON DELETE SET NULL
);
CREATE INDEX documents_file_hash_idx ON public.documents USING btree (file_hash) WHERE (file_hash IS NOT NULL);
CREATE INDEX documents_mark_key ON public.documents USING btree (accession.mark_key(source_ref));
CREATE INDEX documents_named_stems ON public.documents USING gin (accession.named_stems(named_scans)) WITH (fastupdate=off) WHERE (named_scans IS NOT NULL);
CREATE INDEX documents_sender_id_idx ON public.documents USING btree (sender_id);

create table journey_items (
    id uuid not null default accession.new_id(),
    journey_id uuid not null,
    "position" integer not null default 1,
    document_id uuid,
    note text,
    UNIQUE (journey_id, "position") DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE SET NULL,
    FOREIGN KEY (journey_id) REFERENCES journeys(id) ON DELETE CASCADE,
    CHECK (((document_id IS NOT NULL) OR (COALESCE(note, ''::text) <> ''::text))),
    CHECK (("position" > 0))
);
CREATE INDEX journey_items_document_id_idx ON public.journey_items USING btree (document_id);

create table journeys (
    id uuid not null default accession.new_id(),
    source_ref text collate "C",
    title text,
    UNIQUE (source_ref),
    PRIMARY KEY (id)
);

create table person_name_aliases (
    person_id uuid not null,
    last_name text not null,
    type text not null default 'OTHER'::text,
    PRIMARY KEY (person_id, last_name, type),
    FOREIGN KEY (person_id) REFERENCES persons(id) ON DELETE CASCADE,
    CHECK ((type = ANY (ARRAY['MAIDEN_NAME'::text, 'OTHER'::text])))
);

create table person_relationships (
    person_id uuid not null,
    related_person_id uuid not null,
    type text not null default 'OTHER'::text,
    PRIMARY KEY (person_id, related_person_id, type),
    FOREIGN KEY (person_id) REFERENCES persons(id) ON DELETE CASCADE,
    FOREIGN KEY (related_person_id) REFERENCES persons(id) ON DELETE CASCADE,
    CHECK ((type = ANY (ARRAY['PARENT_OF'::text, 'SPOUSE_OF'::text, 'SIBLING_OF'::text, 'OTHER'::text])))
);
CREATE INDEX person_relationships_related_person_id_idx ON public.person_relationships USING btree (related_person_id);

create table persons (
    id uuid not null default accession.new_id(),
    source_ref text collate "C",
    first_name text,
    last_name text,
    alias text,
    person_type text not null default 'PERSON'::text,
    provisional boolean not null default false,
    birth_date date,
    birth_date_end date,
    birth_date_precision date_precision not null default 'UNKNOWN'::date_precision,
    birth_date_text text,
    birth_place text,
    death_date date,
    death_date_end date,
    death_date_precision date_precision not null default 'UNKNOWN'::date_precision,
    death_date_text text,
    death_place text,
    notes text,
    extra jsonb not null default '{}'::jsonb,
    UNIQUE (source_ref),
    PRIMARY KEY (id),
    CHECK ((person_type = ANY (ARRAY['PERSON'::text, 'INSTITUTION'::text, 'GROUP'::text])))
);
CREATE INDEX persons_folded_alias ON public.persons USING hash (accession.fold(alias));
CREATE INDEX persons_folded_name ON public.persons USING hash (accession.fold(accession.full_name(first_name, last_name)));
CREATE INDEX persons_loose_name ON public.persons USING hash (accession.loosen(accession.full_name(first_name, last_name)));
CREATE INDEX persons_provisional ON public.persons USING btree (id) WHERE provisional;

create table tags (
    id uuid not null default accession.new_id(),
    source_ref text collate "C",
    name text not null,
    parent_id uuid,
    UNIQUE (source_ref),
    PRIMARY KEY (id),
    FOREIGN KEY (parent_id) REFERENCES tags(id) ON DELETE SET NULL
);
CREATE INDEX tags_folded_name ON public.tags USING hash (accession.fold(name));
CREATE INDEX tags_folded_source_ref ON public.tags USING hash (accession.fold(source_ref));
CREATE INDEX tags_parent_id_idx ON public.tags USING btree (parent_id);

create table transcription_block_mentioned_persons (
    block_id uuid not null,
    person_id uuid not null,
    display_name text,
    PRIMARY KEY (block_id, person_id),
    FOREIGN KEY (block_id) REFERENCES transcription_blocks(id) ON DELETE CASCADE,
    FOREIGN KEY (person_id) REFERENCES persons(id) ON DELETE CASCADE
);
CREATE INDEX transcription_block_mentioned_persons_person_id_idx ON public.transcription_block_mentioned_persons USING btree (person_id);

create table transcription_blocks (
    id uuid not null default accession.new_id(),
    document_id uuid not null,
    "position" integer not null default 1,
    text text,
    version integer not null default 1,
    UNIQUE (document_id, "position") DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (id),
    FOREIGN KEY (document_id) REFERENCES documents(id) ON DELETE CASCADE
);

-- Bookkeeping

create table accession.answered_columns (
    id uuid not null default accession.new_id(),
    header text not null,
    field text not null,
    answered_by integer not null default accession.current_import(),
    PRIMARY KEY (id)
);

create table accession.base_columns (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb
);

create table accession.base_documents (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    lists_fingerprint bigint,
    senders integer[],
    receivers integer[],
    tags integer[],
    source_ref text collate "C",
    title text,
    sender_id uuid,
    sender_text text,
    receiver_text text,
    date_start date,
    date_end date,
    date_precision date_precision default 'UNKNOWN'::date_precision,
    date_text text,
    place text,
    summary text,
    box text,
    folder text,
    original_filename text,
    file_hash text collate "C",
    file_path text,
    extra jsonb default '{}'::jsonb,
    named_scans text,
    from_names jsonb,
    PRIMARY KEY (id, step)
);
CREATE INDEX base_documents_collection_idx ON accession.base_documents USING btree (collection) WHERE (is_current AND (collection IS NOT NULL));
CREATE INDEX base_documents_key_family_idx ON accession.base_documents USING btree (accession.key_family(key)) WHERE (is_current AND accession.is_odd_key(key));
CREATE INDEX base_documents_key_idx ON accession.base_documents USING btree (key) WHERE is_current;
CREATE INDEX base_documents_step_idx ON accession.base_documents USING btree (step);

create table accession.base_journey_items (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    journey_id uuid,
    "position" integer,
    document_id uuid,
    note text,
    PRIMARY KEY (id, step)
);
CREATE INDEX base_journey_items_key_idx ON accession.base_journey_items USING btree (key) WHERE is_current;
CREATE INDEX base_journey_items_step_idx ON accession.base_journey_items USING btree (step);

create table accession.base_journeys (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    source_ref text collate "C",
    title text,
    PRIMARY KEY (id, step)
);
CREATE INDEX base_journeys_key_idx ON accession.base_journeys USING btree (key) WHERE is_current;
CREATE INDEX base_journeys_step_idx ON accession.base_journeys USING btree (step);

create table accession.base_persons (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    source_ref text collate "C",
    first_name text,
    last_name text,
    alias text,
    person_type text default 'PERSON'::text,
    provisional boolean default false,
    birth_date date,
    birth_date_end date,
    birth_date_precision date_precision default 'UNKNOWN'::date_precision,
    birth_date_text text,
    birth_place text,
    death_date date,
    death_date_end date,
    death_date_precision date_precision default 'UNKNOWN'::date_precision,
    death_date_text text,
    death_place text,
    notes text,
    extra jsonb default '{}'::jsonb,
    maiden_names text[],
    other_names text[],
    PRIMARY KEY (id, step)
);
CREATE INDEX base_persons_collection_idx ON accession.base_persons USING btree (collection) WHERE (is_current AND (collection IS NOT NULL));
CREATE INDEX base_persons_key_family_idx ON accession.base_persons USING btree (accession.key_family(key)) WHERE (is_current AND accession.is_odd_key(key));
CREATE INDEX base_persons_key_idx ON accession.base_persons USING btree (key) WHERE is_current;
CREATE INDEX base_persons_step_idx ON accession.base_persons USING btree (step);

create table accession.base_relationships (
    person_id uuid not null,
    related_person_id uuid not null,
    type text not null,
    PRIMARY KEY (person_id, related_person_id, type)
);

create table accession.base_tags (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    source_ref text collate "C",
    name text,
    parent_id uuid,
    PRIMARY KEY (id, step)
);
CREATE INDEX base_tags_key_idx ON accession.base_tags USING btree (key) WHERE is_current;
CREATE INDEX base_tags_step_idx ON accession.base_tags USING btree (step);

create table accession.base_transcription_blocks (
    id uuid not null,
    fingerprint uuid,
    step integer not null,
    previous_step integer,
    row_no integer,
    action accession.version_action not null,
    changed integer,
    taken integer,
    conflicts integer,
    is_current boolean not null,
    key text collate "C",
    collection text collate "C",
    was jsonb,
    stored jsonb,
    document_id uuid,
    "position" integer,
    text text,
    mentions uuid[],
    PRIMARY KEY (id, step)
);
CREATE INDEX base_transcription_blocks_key_idx ON accession.base_transcription_blocks USING btree (key) WHERE is_current;
CREATE INDEX base_transcription_blocks_step_idx ON accession.base_transcription_blocks USING btree (step);

create table accession.changes (
    import_id integer not null default accession.current_import(),
    step integer not null,
    relation text not null,
    key jsonb not null,
    before jsonb,
    after jsonb
);
CREATE INDEX changes_deleted ON accession.changes USING btree (((key ->> 'id'::text)), import_id) WHERE (after IS NULL);
CREATE INDEX changes_import_id_step_idx ON accession.changes USING btree (import_id, step);

create table accession.first_release (
    last_word integer,
    last_import integer
);

create table accession.imports (
    id integer not null,
    started_at timestamp with time zone not null default now(),
    finished_at timestamp with time zone,
    file text not null,
    file_hash text,
    kind text,
    outcome text not null,
    error text,
    hint text,
    reading jsonb not null default '{}'::jsonb,
    rows integer not null default 0,
    created integer not null default 0,
    updated integer not null default 0,
    unchanged integer not null default 0,
    deleted integer not null default 0,
    rejected integer not null default 0,
    review integer not null default 0,
    undone_by integer,
    list_name text,
    collection text collate "C",
    held_changes jsonb,
    warnings text[] not null default '{}'::text[],
    repairs text[] not null default '{}'::text[],
    PRIMARY KEY (id),
    FOREIGN KEY (undone_by) REFERENCES accession.imports(id),
    CHECK ((rows = ((((created + updated) + unchanged) + deleted) + rejected))),
    CHECK ((outcome = ANY (ARRAY['imported'::text, 'refused'::text])))
);
CREATE INDEX imports_list_name_idx ON accession.imports USING btree (list_name) WHERE (list_name IS NOT NULL);

create table accession.merge_steps (
    step integer not null,
    import_id integer not null,
    relation text not null,
    PRIMARY KEY (step)
);
CREATE INDEX merge_steps_import_id_idx ON accession.merge_steps USING btree (import_id);

create table accession.merged_documents (
    id uuid not null,
    source_ref text collate "C",
    survivor_id uuid not null,
    block_offset integer not null,
    PRIMARY KEY (id)
);
CREATE INDEX merged_documents_mark_key_idx ON accession.merged_documents USING btree (accession.mark_key(source_ref));

create table accession.merged_persons (
    id uuid not null,
    source_ref text collate "C",
    alias text,
    survivor_id uuid not null,
    name text,
    PRIMARY KEY (id)
);
CREATE INDEX merged_persons_fold_idx ON accession.merged_persons USING hash (accession.fold(alias));
CREATE INDEX merged_persons_fold_idx1 ON accession.merged_persons USING hash (accession.fold(name));
CREATE INDEX merged_persons_source_ref_idx ON accession.merged_persons USING btree (source_ref);
CREATE INDEX merged_persons_survivor_id_idx ON accession.merged_persons USING btree (survivor_id);

create table accession.migrations (
    version integer not null,
    name text not null,
    checksum text not null,
    applied_at timestamp with time zone not null default now(),
    PRIMARY KEY (version)
);

create table accession.person_keying (
    last_id uuid
);

create table accession.person_keys (
    key integer not null,
    person_id uuid not null
);
CREATE INDEX person_keys_key ON accession.person_keys USING btree (key);

create table accession.questions (
    id bigint not null generated always as identity,
    kind text not null,
    relation text not null,
    record_id uuid not null,
    field text not null,
    topic text not null,
    subject text not null,
    found text,
    detail jsonb not null,
    candidates uuid[] not null,
    line integer,
    asked_by integer not null default accession.current_import(),
    closed_by integer,
    answer text,
    PRIMARY KEY (id)
);
CREATE INDEX questions_asked_by_idx ON accession.questions USING btree (asked_by);
CREATE INDEX questions_kind_idx ON accession.questions USING btree (kind) WHERE (closed_by IS NULL);
CREATE INDEX questions_record_id_idx ON accession.questions USING btree (record_id);

create table accession.receipts (
    identity text collate "C" not null,
    import_id integer not null default accession.current_import(),
    has_failed boolean not null,
    copy_number integer,
    PRIMARY KEY (identity)
);

create table accession.rejections (
    import_id integer not null default accession.current_import(),
    row_no integer not null,
    line integer,
    cause text not null,
    variant integer,
    PRIMARY KEY (import_id, row_no)
);

create table accession.scan_readings (
    id uuid not null,
    stem text,
    roots text[],
    sort_key text collate "C",
    keys text[],
    first_name text,
    last_name text,
    to_first_name text,
    to_last_name text,
    date_start date,
    date_end date,
    date_precision date_precision,
    date_text text,
    date_doubt text,
    PRIMARY KEY (id)
);
CREATE INDEX scan_readings_id_idx ON accession.scan_readings USING btree (id) WHERE (sort_key IS NULL);
CREATE INDEX scan_readings_keys_idx ON accession.scan_readings USING gin (keys) WITH (fastupdate=off);

create table accession.scans (
    file_hash text collate "C" not null,
    file_path text not null,
    PRIMARY KEY (file_hash)
);

create table accession.sightings (
    id uuid not null,
    file_hash text collate "C" not null,
    file_path text not null,
    name text not null,
    folders text not null default ''::text,
    tag_id uuid,
    document_id uuid,
    claim integer,
    slot integer,
    placed_by integer,
    PRIMARY KEY (id)
);
CREATE INDEX sightings_document_id_idx ON accession.sightings USING btree (document_id);
CREATE INDEX sightings_file_hash_idx ON accession.sightings USING btree (file_hash);

create table accession.words (
    id integer not null,
    import_id integer not null,
    name text collate "C",
    ref text collate "C",
    type text,
    target_id uuid,
    PRIMARY KEY (id)
);

-- The shapes of the work tables, and other types

create type accession.block_mentions as (
    block_id uuid,
    person_id uuid,
    name text,
    new_name text,
    is_relabelled boolean,
    namesakes uuid[]
);

create type accession.candidate_pairs as (
    row_no integer,
    id uuid,
    is_in_order boolean
);

create type accession.cell_edits as (
    row_no integer,
    id uuid,
    name text,
    is_list boolean,
    written text,
    value text
);

create type accession.compared_rows as (
    row_no integer,
    id uuid,
    fields jsonb
);

create type accession.corrections_due as (
    row_no integer,
    line integer,
    fingerprint uuid,
    relation text,
    action text,
    key text,
    merge_into text,
    first_name text,
    last_name text,
    id uuid,
    survivor_id uuid,
    is_joined boolean
);

create type accession.doomed_records as (
    id uuid
);

create type accession.exported_rows as (
    row_no integer,
    line integer,
    id uuid,
    known text[],
    droppable text[],
    as_it_was text[],
    fields jsonb,
    staged jsonb,
    edited text[],
    targets jsonb
);

create type accession.first_uses as (
    word integer,
    since bigint
);

create type accession.fitting_pairs as (
    row_no integer,
    id uuid,
    score integer
);

create type accession.given_answers as (
    row_no integer,
    line integer,
    q accession.questions,
    answer text,
    word text,
    type text,
    targets uuid[],
    date_start date,
    date_end date,
    date_precision date_precision
);

create type accession.import_options as (
    collection text,
    language text,
    fields text[],
    is_list_settled boolean,
    is_export boolean,
    is_person_tree boolean,
    splits_keywords boolean,
    is_command boolean,
    is_preview boolean,
    may_delete boolean,
    rewrites_mentions boolean
);

create type accession.key_claims as (
    row_no integer,
    id uuid,
    key text collate "C",
    held_key text collate "C"
);

create type accession.key_moves as (
    row_no integer,
    id uuid,
    key text collate "C"
);

create type accession.keyword_parts as (
    word integer,
    part integer,
    first_row integer,
    name text
);

create type accession.likely_doubles as (
    survivor_id uuid,
    id uuid,
    lone_name text
);

create type accession.list_evidence as (
    collection text collate "C",
    stored bigint,
    matches numeric,
    akin numeric
);

create type accession.lists_in_hand as (
    collection text collate "C",
    is_own boolean
);

create type accession.loose_rows as (
    row_no integer,
    key text collate "C",
    fingerprint uuid,
    collection text collate "C",
    holder uuid,
    roams boolean,
    first_key text,
    is_local boolean
);

create type accession.named_fields as (
    document_id uuid,
    field text,
    text text,
    reading accession.scan_readings,
    last_name text,
    candidates uuid[]
);

create type accession.new_person_keys as (
    key integer,
    person_id uuid,
    is_probe boolean,
    is_shared boolean
);

create type accession.new_questions as (
    kind text,
    relation text,
    record_id uuid,
    field text,
    topic text,
    subject text,
    found text,
    detail jsonb,
    candidates uuid[],
    line integer
);

create type accession.orphan_tags as (
    id uuid,
    name text,
    namesakes bigint
);

create type accession.person_blocks as (
    key integer,
    person_id uuid,
    is_new boolean,
    is_probe boolean
);

create type accession.persons_in_hand as (
    id uuid
);

create type accession.renamed_persons as (
    id uuid,
    source_ref text,
    old_name text,
    new_name text
);

create type accession.repeated_rows as (
    row_no integer,
    line integer,
    key text collate "C",
    first_line integer,
    is_copy boolean,
    variant bigint
);

create type accession.replaced_entries as (
    row_no integer,
    list text,
    slot integer,
    word integer
);

create type accession.reread_dates as (
    question_id integer,
    date_start date,
    date_end date,
    date_precision date_precision,
    date_text text,
    date_doubt text
);

create type accession.row_facts as (
    row_no integer,
    id uuid,
    fact text,
    weight integer,
    role text,
    spellings text[]
);

create type accession.row_outcomes as (
    row_no integer,
    outcome text
);

create type accession.row_pairs as (
    row_no integer,
    id uuid
);

create type accession.row_tally as (
    rows bigint,
    created bigint,
    updated bigint,
    deleted bigint
);

create type accession.rows_before_delete as (
    depth integer,
    relation regclass,
    key jsonb,
    image jsonb
);

create type accession.scan_claims as (
    scan_id uuid,
    document_id uuid,
    claim integer,
    slot integer,
    is_former boolean
);

create type accession.scan_moves as (
    id uuid,
    document_id uuid,
    name text,
    file_hash text collate "C",
    file_path text,
    claim integer,
    slot integer
);

create type accession.scan_rows as (
    id uuid,
    document_id uuid,
    "position" integer,
    original_filename text,
    file_hash text collate "C",
    file_path text
);

create type accession.scans_in_hand as (
    id uuid,
    row_no integer,
    is_new boolean,
    file_hash text collate "C",
    file_path text,
    name text,
    folders text,
    tag_id uuid,
    stem text,
    roots text[],
    sort_key text collate "C",
    page_group text,
    put_in uuid,
    held_claim integer,
    held_slot integer,
    held_by uuid,
    is_in_own boolean,
    removed_from uuid,
    is_deleted boolean,
    is_stuck boolean,
    target uuid,
    claim integer,
    slot integer,
    is_alone boolean,
    is_new_document boolean,
    name_taken_by uuid
);

create type accession.settled_names as (
    q accession.questions,
    candidates uuid[]
);

create type accession.staged_answers as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    question_id integer,
    "check" text,
    answer text,
    date_start date,
    date_end date,
    date_precision date_precision,
    date_doubt text
);

create type accession.staged_concepts as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    predicate text,
    object text collate "C",
    language text
);

create type accession.staged_documents as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    transcription text,
    tei_blocks text,
    merge_into text,
    further_scans text,
    former_key text collate "C",
    date_doubt text,
    lists_fingerprint bigint,
    senders integer[],
    receivers integer[],
    tags integer[],
    source_ref text,
    title text,
    sender_id uuid,
    sender_text text,
    receiver_text text,
    date_start date,
    date_end date,
    date_precision date_precision,
    date_text text,
    place text,
    summary text,
    box text,
    folder text,
    original_filename text,
    file_hash text,
    file_path text,
    extra jsonb,
    named_scans text,
    from_names jsonb
);

create type accession.staged_journey_items as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    journey_ref text collate "C",
    title text,
    document_ref text,
    journey_id uuid,
    "position" integer,
    document_id uuid,
    note text
);

create type accession.staged_journeys as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    source_ref text,
    title text
);

create type accession.staged_persons as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    merge_into text,
    birth_date_doubt text,
    death_date_doubt text,
    source_ref text,
    first_name text,
    last_name text,
    alias text,
    person_type text,
    provisional boolean,
    birth_date date,
    birth_date_end date,
    birth_date_precision date_precision,
    birth_date_text text,
    birth_place text,
    death_date date,
    death_date_end date,
    death_date_precision date_precision,
    death_date_text text,
    death_place text,
    notes text,
    extra jsonb,
    maiden_names text[],
    other_names text[]
);

create type accession.staged_relationships as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    person_ref text,
    related_ref text,
    person_id uuid,
    related_person_id uuid,
    type text
);

create type accession.staged_scans as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    original_filename text,
    folders text,
    roots text[],
    sort_key text collate "C",
    first_name text,
    last_name text,
    to_first_name text,
    to_last_name text,
    date_start date,
    date_end date,
    date_precision date_precision,
    date_text text,
    date_doubt text,
    file_hash text collate "C",
    file_path text,
    tags integer[]
);

create type accession.staged_tags as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    parent text collate "C",
    parents text[],
    source_ref text,
    name text,
    parent_id uuid
);

create type accession.staged_transcription_blocks as (
    row_no integer,
    line integer,
    fingerprint uuid,
    problem text,
    action text,
    key text collate "C",
    key_is_id boolean,
    collection text collate "C",
    first_key text,
    is_suspect boolean,
    as_exported text,
    id uuid,
    base_id uuid,
    is_deleted boolean,
    new_id uuid,
    is_news boolean,
    document_ref text,
    mention_refs text[],
    document_id uuid,
    "position" integer,
    text text,
    mentions uuid[]
);

create type accession.staged_words as (
    id integer,
    first_row integer,
    is_tag boolean,
    name text collate "C",
    ref text collate "C",
    type text,
    verdict text,
    person_type text,
    first_name text,
    last_name text,
    maiden_name text,
    birth_year integer,
    death_year integer
);

create type accession.stored_rows as (
    id uuid,
    step integer,
    key text collate "C",
    fingerprint uuid,
    collection text collate "C",
    is_listed boolean,
    is_own boolean
);

create type accession.survey as (
    rows bigint,
    problems bigint,
    actions bigint,
    keyless bigint,
    suspects bigint,
    date_doubts bigint,
    has_repeats boolean
);

create type accession.twins as (
    row_no integer,
    line integer,
    id uuid,
    twin_id uuid
);

create type accession.unchanged_rows as (
    row_no integer,
    id uuid,
    collection text collate "C"
);

create type accession.undo_obstacles as (
    what text
);

create type accession.wanted_persons as (
    word integer,
    since bigint,
    until bigint,
    name text collate "C",
    ref text collate "C",
    verdict text,
    person_type text,
    full_name text,
    first_name text,
    last_name text,
    maiden_name text,
    birth_year integer,
    death_year integer,
    is_contested boolean,
    candidates uuid[]
);

create type accession.wanted_tags as (
    word integer,
    since bigint,
    until bigint,
    name text collate "C",
    target_id uuid
);

create type accession.weighed_pairs as (
    row_no integer,
    id uuid,
    is_in_order boolean,
    agree integer,
    differ integer,
    lone integer,
    lead_differs boolean,
    is_alike boolean,
    is_other boolean
);

create type accession.word_meanings as (
    word integer,
    since bigint,
    until bigint,
    target_id uuid,
    doubt text,
    candidates uuid[]
);

create type accession.wording as (
    text text,
    advice text,
    words text[],
    answer_type text,
    candidates text[],
    in_database text,
    in_file text,
    letters bigint,
    at_stake text
);

-- The columns of the views

create view accession.facts (
    name text,
    fact text,
    weight integer,
    role text
);

create view accession.list_imports (
    id integer,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    file text,
    file_hash text,
    kind text,
    outcome text,
    error text,
    hint text,
    reading jsonb,
    rows integer,
    created integer,
    updated integer,
    unchanged integer,
    deleted integer,
    rejected integer,
    review integer,
    undone_by integer,
    list_name text,
    collection text,
    held_changes jsonb,
    warnings text[],
    repairs text[]
);

create view accession.merged_columns (
    relation text,
    "bit" integer,
    field text,
    type text,
    when_new text,
    name text,
    nth bigint,
    sql_type text,
    blank text
);

create view accession.merged_fields (
    relation text,
    "bit" integer,
    field text,
    type text,
    when_new text
);

create view accession.merged_lists (
    relation text,
    list text,
    holds text,
    link_table text,
    target_column text,
    first_field text,
    also_column text,
    also_value text
);

create view accession.merged_relations (
    relation text,
    owner_column text,
    counter text,
    notes text[],
    joins text
);

create view accession.open_questions (
    id bigint,
    kind text,
    relation text,
    record_id uuid,
    field text,
    topic text,
    subject text,
    found text,
    detail jsonb,
    candidates uuid[],
    line integer,
    asked_by integer,
    closed_by integer,
    answer text
);

-- The signatures of the routines

function accession._(message text) returns text;
function accession.added_words(x anyelement, list text) returns integer[];
procedure accession.adopt_local_ids();
procedure accession.adopt_old_scans();
procedure accession.adopt_orphans();
function accession.after_word(phrase text, name text) returns text;
function accession.alias_rule(written text, moment uuid) returns TABLE(person_id uuid);
function accession.ambiguous_mention_holds(q accession.questions, block jsonb) returns boolean;
function accession.ambiguous_mention_wording(q accession.questions) returns accession.wording;
function accession.ambiguous_receiver_holds(q accession.questions, document jsonb) returns boolean;
function accession.ambiguous_receiver_wording(q accession.questions) returns accession.wording;
function accession.ambiguous_sender_holds(q accession.questions, document jsonb) returns boolean;
function accession.ambiguous_sender_wording(q accession.questions) returns accession.wording;
function accession.amount(count bigint, noun text) returns text;
procedure accession.answer_ambiguous_mention(options accession.import_options);
procedure accession.answer_ambiguous_receiver(options accession.import_options);
procedure accession.answer_ambiguous_sender(options accession.import_options);
procedure accession.answer_by_merging_documents(of_kind text);
procedure accession.answer_different_record(options accession.import_options);
procedure accession.answer_doubtful_name(options accession.import_options);
procedure accession.answer_edit_conflict(options accession.import_options);
procedure accession.answer_missing_from_source(options accession.import_options);
procedure accession.answer_possible_duplicate_document(options accession.import_options);
procedure accession.answer_possible_duplicate_person(options accession.import_options);
procedure accession.answer_scan_name_taken(options accession.import_options);
procedure accession.answer_several_parents(options accession.import_options);
function accession.answer_targets(type text, answer text) returns uuid[];
procedure accession.answer_unknown_column(options accession.import_options);
procedure accession.answer_unknown_sender(options accession.import_options);
procedure accession.answer_unreadable_date(options accession.import_options);
procedure accession.answer_with_persons(of_kind text);
procedure accession.apply_edited_fields(of_relation text);
procedure accession.apply_edited_list(list accession.merged_lists);
procedure accession.apply_edits(of_relation text);
function accession.archive_mark() returns text;
function accession.as_texts(extra jsonb) returns jsonb;
function accession.as_uuid(value text) returns uuid;
procedure accession.ask_about_chosen_senders();
procedure accession.ask_about_deleted_records(of_relation text);
procedure accession.ask_about_names(of_kind text, of_doubt text, in_lists text[], block text);
procedure accession.ask_about_scans_names();
procedure accession.ask_about_taken_scan_names();
procedure accession.ask_ambiguous_mentions();
procedure accession.ask_ambiguous_receivers(block text);
procedure accession.ask_ambiguous_senders(block text);
procedure accession.ask_different_records(of_relation text, collection text);
procedure accession.ask_doubtful_names(block text, is_export boolean);
procedure accession.ask_duplicate_keys(block text);
procedure accession.ask_edit_conflicts(of_relation text, this_step integer);
procedure accession.ask_missing_from_source(of_relation text, block text, is_whole boolean);
procedure accession.ask_possible_duplicate_documents();
procedure accession.ask_possible_duplicate_persons();
procedure accession.ask_several_parents();
procedure accession.ask_unknown_columns(options accession.import_options);
procedure accession.ask_unreadable_dates(of_relation text, block text);
function accession.authority_url(ref text) returns text;
function accession.bare_name(file text) returns text;
function accession.base_cells(of_relation text) returns text;
procedure accession.begin_again(in_collection text);
procedure accession.begin_work();
function accession.best_claims() returns TABLE(scan_id uuid, document_id uuid, claim integer, slot integer, rivals bigint);
function accession.block_key(document_id uuid, block_no integer) returns text;
function accession.cause_holds(q accession.questions) returns boolean;
function accession.cause_of(q accession.questions) returns text;
function accession.cell_names(of_relation text) returns text[];
function accession.cell_target(name text) returns text;
function accession.cells(fields jsonb, names text[]) returns TABLE(name text, is_list boolean, slot integer, value text, token text);
function accession.cells_of_answered_columns() returns SETOF jsonb;
function accession.changed_later(of_relation text, record_id uuid) returns text;
function accession.changed_persons() returns SETOF uuid;
function accession.changed_since_import(of_relation text, record_id uuid) returns jsonb;
function accession.check_of(q accession.questions, w accession.wording) returns text;
procedure accession.check_tree();
procedure accession.check_written(relation text, written bigint, expected bigint);
function accession.claim(reason text) returns integer;
procedure accession.claim_keys();
function accession.claim_keys_of(names text[]) returns text[];
procedure accession.claim_waiting_scans();
procedure accession.close_emptied_questions();
procedure accession.close_for_unchanged_rows(of_relation text);
function accession.column_answer(q accession.questions, answer text) returns text;
function accession.column_doubt(q accession.questions) returns text;
function accession.column_named(q accession.questions, answer text) returns text;
function accession.column_parts(of_relation text) returns TABLE(mask integer, field text, type text, name text, "column" text, is_given text, theirs text, base text, compared text, next text, written text, restored text, before text, after text, staged_again text);
function accession.columns_of(relation regclass) returns TABLE(name text, is_key boolean, is_serial boolean);
procedure accession.complete_life_dates();
procedure accession.complete_persons(options accession.import_options);
function accession.content_key_prefix(collection text) returns text;
function accession.count_overwritten(OUT letters bigint, OUT twins bigint) returns record;
procedure accession.create_links(of_relation text, this_step integer, lists text[]);
procedure accession.create_mentioned_persons();
procedure accession.create_provisional_persons();
procedure accession.create_records(of_relation text, this_step integer, expected bigint);
procedure accession.create_wanted_persons(block text);
procedure accession.create_wanted_tags(block text);
function accession.current_import() returns integer;
function accession.damage_pattern() returns text;
function accession.date_columns(field text) returns text[];
function accession.date_gist(written text) returns text;
function accession.dates_to_reread() returns TABLE(question_id bigint, written text, first_year text, last_year text, day_order text);
procedure accession.declare_staged(name text, further text);
function accession.delete_journaled(relation regclass, condition text, chosen anyarray, statement text DEFAULT NULL::text) returns regclass[];
function accession.delete_rows(relation regclass, rows jsonb[]) returns SETOF jsonb;
function accession.describe_change(relation text, key jsonb, image jsonb) returns text;
function accession.describe_person(person_id uuid) returns text;
function accession.describe_persons(ids uuid[]) returns text[];
function accession.different_record_holds(q accession.questions, stored jsonb) returns boolean;
function accession.different_record_wording(q accession.questions) returns accession.wording;
function accession.differing(a jsonb, b jsonb) returns jsonb;
function accession.document_by_ref(ref text) returns uuid;
function accession.document_merges() returns TABLE(id uuid, survivor_id uuid, is_joined boolean, nth bigint);
function accession.documents_marked(name text) returns TABLE(id uuid, penalty integer);
function accession.documents_naming(name text, stem text, folders text) returns TABLE(id uuid, claim integer, slot integer);
function accession.documents_nearly_marked(name text) returns TABLE(id uuid);
function accession.doubtful_name_cause(q accession.questions) returns text;
function accession.doubtful_name_holds(q accession.questions, document jsonb) returns boolean;
function accession.doubtful_name_wording(q accession.questions) returns accession.wording;
procedure accession.drop_chance_doubles();
function accession.duplicate_key_holds(q accession.questions, document jsonb) returns boolean;
function accession.duplicate_key_wording(q accession.questions) returns accession.wording;
function accession.edit_conflict_holds(q accession.questions, stored jsonb) returns boolean;
function accession.edit_conflict_wording(q accession.questions) returns accession.wording;
procedure accession.edit_exported_titles();
function accession.edited_cells(fields jsonb, names text[], known text[], droppable text[]) returns text[];
function accession.edited_columns(stored anyelement, expected jsonb) returns text;
function accession.english_noun(relation text) returns text;
function accession.entries(row_no integer, senders integer[], receivers integer[], tags integer[]) returns TABLE(list text, slot integer, at_position bigint, word integer);
function accession.existed_at(id uuid, moment uuid) returns boolean;
function accession.expand(template text, of_relation text, only_fields integer DEFAULT '-1'::integer) returns text;
function accession.export_query(query text, of_relation text) returns text;
function accession.field_mask(of_relation text, VARIADIC fields text[]) returns integer;
function accession.field_parts(of_relation text) returns TABLE(mask integer, field text, is_changed text, is_taken text, is_conflict text, was text, changes text, doubt text, written_as text);
function accession.file_id(file_hash text) returns uuid;
function accession.file_position(row_no integer, list_no integer, slot integer) returns bigint;
procedure accession.file_questions();
procedure accession.file_questions_of_no_import();
function accession.fill_in(body text, parts jsonb) returns text;
procedure accession.fill_survivors();
function accession.find(relation text, ref text) returns uuid;
procedure accession.find_claims();
procedure accession.find_edits(of_relation text);
procedure accession.find_exported_records(of_relation text);
procedure accession.find_first_uses();
procedure accession.find_fitting_pairs(of_relation text, is_part boolean);
procedure accession.find_loose_rows(of_relation text, has_lists boolean, has_local_keys boolean);
procedure accession.find_named_fields(ids uuid[]);
procedure accession.find_orphans();
procedure accession.find_repeats(name text);
function accession.finish_import(of_kind text, as_read jsonb, of_hash text, OUT first_place text, OUT first_cause text, OUT accident text) returns record;
function accession.first_overruled(earlier integer) returns integer;
function accession.flat(fields jsonb) returns jsonb;
function accession.fold(value text) returns text;
procedure accession.fold_emptied_documents();
procedure accession.follow_changed_names();
procedure accession.follow_renames(rewrites_mentions boolean);
procedure accession.follow_scan_columns(ids uuid[]);
procedure accession.follow_trees_numbers();
function accession.for_programs(report_row jsonb) returns jsonb;
function accession.foreign_keys_to(relation regclass) returns TABLE(referrer regclass, own_columns text, target_columns text, column_name text, target_name text, on_delete "char", has_primary_key boolean, is_accessible boolean);
function accession.former_id(of_relation text, ref text) returns uuid;
function accession.free_collection(name text) returns text;
function accession.free_key(of_relation text, taken_key text) returns text;
procedure accession.free_staged_keys(of_relation text);
function accession.full_name(first_name text, last_name text) returns text;
function accession.further_facts() returns TABLE(row_no integer, id uuid, name text, value text);
function accession.further_scans_of(document_id uuid, first_hash text) returns text;
procedure accession.gather_person_blocks();
procedure accession.gather_records(of_relation text, collections text[]);
function accession.gist(record jsonb) returns text;
procedure accession.give_own_documents(block text);
procedure accession.guess_stamps(of_relation text);
procedure accession.hand_over_bases(of_relation text);
function accession.has_had_this_name(of_collection text) returns boolean;
function accession.has_synonyms() returns boolean;
function accession.has_triggers(relation regclass) returns boolean;
function accession.have_columns_changed() returns boolean;
function accession.held_file_holds(q accession.questions, stored jsonb) returns boolean;
function accession.held_file_wording(q accession.questions) returns accession.wording;
procedure accession.hold_file(reason text, changes jsonb);
function accession.id_block() returns text;
function accession.id_in(block text, number bigint) returns uuid;
function accession.id_time(microseconds bigint) returns text;
procedure accession.imply_ancestors(block text);
procedure accession.import_answers(options accession.import_options);
procedure accession.import_concepts(options accession.import_options);
procedure accession.import_documents(options accession.import_options);
procedure accession.import_journeys(options accession.import_options);
procedure accession.import_persons(options accession.import_options);
procedure accession.import_relationships(options accession.import_options);
procedure accession.import_scans(options accession.import_options);
procedure accession.import_tags(options accession.import_options);
procedure accession.import_transcriptions(options accession.import_options);
function accession.imports_of(of_collection text) returns SETOF accession.imports;
function accession.insert_rows(relation text, rows jsonb[]) returns SETOF jsonb;
function accession.is_as_in_catalogue(block_id uuid) returns boolean;
function accession.is_ascii(value text) returns boolean;
function accession.is_below(tag_id uuid, ancestor_id uuid) returns boolean;
function accession.is_blank(name text, value jsonb) returns boolean;
function accession.is_content_key(key text) returns boolean;
function accession.is_damaged(value text) returns boolean;
function accession.is_edit_of_this_file(of_relation text, record_id uuid, ours jsonb) returns boolean;
function accession.is_exactly(stored text, word text) returns boolean;
function accession.is_first_load(of_relation text) returns boolean;
function accession.is_from_this_list(of_step integer) returns boolean;
function accession.is_linked(q accession.questions, document jsonb, person_id uuid) returns boolean;
function accession.is_many(rows bigint) returns boolean;
function accession.is_odd_key(key text) returns boolean;
function accession.is_ours(relation regclass) returns boolean;
function accession.is_read_otherwise(written text, was_written text, words integer[], was_words integer[]) returns boolean;
function accession.is_scans_own(document_id uuid) returns boolean;
function accession.is_stranger(ref text) returns boolean;
function accession.is_tag(word text) returns boolean;
function accession.is_taken(of_hash text, before_import integer) returns boolean;
function accession.is_turned_round(written text, a date, b date) returns boolean;
function accession.is_untidy(path text) returns boolean;
function accession.is_weak_key(key text, collection text) returns boolean;
procedure accession.join_twins(of_relation text, options accession.import_options);
procedure accession.journal_lost_rows(relation regclass);
procedure accession.journal_snapshots();
function accession.judge_accident() returns text;
procedure accession.judge_answers();
procedure accession.judge_former_keys(of_relation text, of_step integer);
procedure accession.judge_links(of_relation text, of_step integer);
procedure accession.judge_merge(of_relation text, of_step integer);
function accession.judge_numbers(of_relation text, OUT alike numeric, OUT others numeric, OUT open numeric) returns record;
procedure accession.judge_records(of_relation text, of_step integer);
function accession.judge_rows(of_import integer, of_step integer, of_relation text) returns boolean;
procedure accession.keep_cells_meanings();
procedure accession.keep_what_names_said();
function accession.key_changes(their_keys jsonb, base_keys jsonb, our_keys jsonb) returns TABLE(key text, theirs jsonb, base jsonb, is_taken boolean, is_conflict boolean);
function accession.key_family(key text) returns text;
function accession.key_row(relation regclass, json_of_row text, also text[] DEFAULT NULL::text[]) returns text;
function accession.keys_taken(their_keys jsonb, base_keys jsonb, our_keys jsonb) returns jsonb;
function accession.label(relation text, record_id uuid) returns text;
function accession.label_in(of_import integer, relation text, record_id uuid) returns text;
function accession.label_of(relation text, fields jsonb, of_import integer DEFAULT NULL::integer) returns text;
function accession.lacking_in_words(field text) returns text;
function accession.lacking_scans(document_id uuid, named_scans text, first_name text) returns text;
function accession.last_folder(folders text) returns text;
function accession.last_imported(of_relation text, record_id uuid) returns jsonb;
function accession.last_position() returns bigint;
function accession.less_trailing_letter(name text) returns text;
function accession.letter_days(of_import integer) returns SETOF date;
function accession.letters_in_hand() returns TABLE(id uuid, source_ref text, named_scans text, has_scan boolean);
function accession.letters_of(person_id uuid, OUT letters bigint, OUT in_words text) returns record;
function accession.life_of(person_id uuid) returns TABLE(born int4range, died int4range, is_implied boolean);
function accession.link_persons(documents uuid[], fields text[], persons uuid[]) returns void;
procedure accession.link_settled_names();
function accession.links_in(list accession.merged_lists, lists text, as_now boolean) returns text;
function accession.list_asking(q accession.questions) returns text;
function accession.list_in_words(of_collection text) returns text;
function accession.living_person(person_id uuid) returns uuid;
function accession.living_then(candidates uuid[], w accession.wanted_persons) returns uuid[];
procedure accession.locate_scans();
function accession.log_merge_step(of_relation text, this_step integer) returns boolean;
procedure accession.look_up_persons(block text, at_end boolean);
procedure accession.look_up_tags(block text, at_end boolean);
function accession.loose_mark(name text) returns text;
function accession.loosen(name text) returns text;
procedure accession.loosen_equal_rows(of_relation text);
function accession.loses_sender_or_date(b accession.base_documents, v accession.base_documents) returns boolean;
procedure accession.make_way(of_relation text, of_step integer, taken integer, is_undoing boolean);
function accession.mark_key(name text) returns text;
function accession.mark_of(i accession.imports) returns text;
function accession.match_and_lock(of_relation text) returns boolean;
function accession.may_be_called(person_id uuid, written text) returns boolean;
function accession.members(of_set text, of_relation text) returns jsonb[];
function accession.mend_damaged_keys(name text) returns boolean;
procedure accession.merge(of_relation text, block text DEFAULT NULL::text);
procedure accession.merge_and_delete();
procedure accession.merge_documents();
function accession.merge_entries(of_import integer, wanted accession.version_action, most bigint DEFAULT NULL::bigint, only_relation text DEFAULT NULL::text, only_fields text[] DEFAULT NULL::text[]) returns TABLE(step integer, relation text, key jsonb, before jsonb, after jsonb);
procedure accession.merge_in_bulk(of_relation text, block text, is_preview boolean);
procedure accession.merge_journeys(is_export boolean);
procedure accession.merge_persons();
procedure accession.merge_scans();
function accession.merged_into(ref text) returns accession.merged_documents;
function accession.missing_from_source_holds(q accession.questions, stored jsonb) returns boolean;
function accession.missing_from_source_wording(q accession.questions) returns accession.wording;
procedure accession.move_additions(of_relation text);
procedure accession.move_blocks_and_remember();
procedure accession.move_keys(of_relation text);
procedure accession.move_references(of_relation text, referrer regclass, column_name text, target_name text);
procedure accession.move_scans(also uuid[]);
function accession.name_is_unlinked(q accession.questions, document jsonb) returns boolean;
function accession.name_token(name text) returns text;
function accession.named(relation text, record_id uuid) returns text;
function accession.named_files(list text) returns text[];
function accession.named_stems(list text) returns text[];
function accession.names_digest(a uuid, b uuid) returns text;
function accession.names_no_file(entry text) returns boolean;
function accession.namesakes(q accession.questions) returns uuid[];
function accession.near_misses(name text) returns uuid[];
function accession.nested(fields jsonb, extra jsonb) returns jsonb;
function accession.new_id() returns uuid;
function accession.new_name_in(q accession.questions) returns text;
function accession.news_test() returns text;
function accession.next_step() returns integer;
function accession.no_id() returns uuid;
procedure accession.note_answers(of_import integer);
procedure accession.note_dependents(of_relation text, of_step integer, own_links text[]);
procedure accession.note_later_scans(of_import integer);
procedure accession.note_reading(as_read jsonb);
procedure accession.note_reliance_on_persons(of_import integer);
procedure accession.note_repair(repair text);
procedure accession.note_what_was_stored(of_relation text, this_step integer);
function accession.noun(relation text) returns text;
procedure accession.number_contested_keys(of_relation text);
procedure accession.number_repeated_keys();
function accession.numeral(count bigint) returns text;
function accession.on_line(line integer) returns text;
function accession.open_causes(of_import integer DEFAULT NULL::integer) returns TABLE(id bigint, records bigint);
procedure accession.open_import(file_name text, lock_timeout_ms integer);
procedure accession.open_list(of_kind text, name text, given text);
function accession.open_records() returns text;
function accession.open_rows() returns text;
function accession.open_staging(name text) returns integer;
procedure accession.open_work_tables(VARIADIC names text[]);
function accession.other_columns(of_table text) returns text[];
function accession.otherwise_named(w accession.wanted_persons, written text, moment uuid) returns uuid[];
function accession.own_lists() returns text[];
function accession.own_marks() returns SETOF text;
function accession.padded_ids(names text, refs text[]) returns text;
function accession.page_group(r accession.scan_readings) returns text;
procedure accession.pair_best_fits();
procedure accession.pair_equal_rows(of_relation text, versions text);
procedure accession.pair_rows(of_relation text, is_whole boolean);
procedure accession.pair_rows_in_place(of_relation text);
procedure accession.pair_same_cells();
function accession.parent_path(path text, name text) returns text;
function accession.path_steps(path text) returns TABLE(depth integer, source_ref text, name text, parent_ref text);
function accession.person_by_ref(ref text) returns uuid;
function accession.person_name(person_id uuid) returns text;
procedure accession.place_scans(also uuid[] DEFAULT '{}'::uuid[]);
procedure accession.plan_scan_rows(ids uuid[]);
function accession.portraits() returns TABLE(id uuid, source_ref text, first_name text, last_name text, maiden_names text, other_names text, is_body boolean, provisional boolean, born int4range, died int4range);
function accession.possible_duplicate_document_holds(q accession.questions, document jsonb) returns boolean;
function accession.possible_duplicate_document_wording(q accession.questions) returns accession.wording;
function accession.possible_duplicate_person_holds(q accession.questions, person jsonb) returns boolean;
function accession.possible_duplicate_person_wording(q accession.questions) returns accession.wording;
procedure accession.propose_keys();
procedure accession.propose_pairs(of_relation text);
function accession.public_tables() returns SETOF text;
function accession.quoted(value text) returns text;
procedure accession.read_edits(of_relation text);
function accession.readable_scans() returns TABLE(document_id uuid, nth integer, name text, path text);
procedure accession.recall_words();
function accession.recognise(of_relation text, is_export boolean DEFAULT false) returns boolean;
function accession.recognise_list(of_relation text, guess text) returns boolean;
function accession.recognise_loose_rows(of_relation text, block text, options accession.import_options, has_lists boolean) returns boolean;
function accession.recognise_rows(of_relation text, block text, options accession.import_options) returns boolean;
function accession.record(relation text, record_id uuid) returns jsonb;
function accession.record_by_ref(relation text, ref text) returns uuid;
function accession.record_cells(of_relation text) returns text;
function accession.record_id(id uuid, new_id uuid, block text, row_no integer) returns uuid;
function accession.records_in_question(of_relation text, this_step integer) returns uuid[];
function accession.ref_of(of_relation text, ref text) returns text;
procedure accession.refuse_import(of_kind text, as_read jsonb, of_hash text, cause text, advice text);
procedure accession.reject_emptied_items();
procedure accession.reject_emptying_edits();
procedure accession.reject_repeats(name text);
procedure accession.reject_second_rows(of_relation text);
procedure accession.reject_unusable_items();
function accession.relationship_tokens(person_ref text, related_ref text, type text) returns text[];
procedure accession.remove_documents(ids uuid[]);
procedure accession.remove_persons(ids uuid[]);
procedure accession.rename_persons();
procedure accession.replace_entries();
procedure accession.report_new_keys();
procedure accession.report_unplaced_scans();
procedure accession.resolve_persons();
procedure accession.resolve_survivors();
procedure accession.resolve_tags();
procedure accession.resolve_targets(is_command boolean);
procedure accession.resolve_words();
function accession.respelt(of_relation text, ref text) returns uuid;
procedure accession.restore_former_keys();
procedure accession.retire_bases(of_relation text, givers uuid[], heirs uuid[] DEFAULT '{}'::uuid[]);
procedure accession.revert_merge(of_relation text, of_step integer);
procedure accession.revert_rows(of_import integer, of_step integer, of_relation regclass);
function accession.rewrite_mentions(body text, names text[], replacements text[]) returns text;
procedure accession.rewrite_renamed();
function accession.role_in_words(q accession.questions) returns text;
function accession.role_of(list text, slot integer) returns text;
function accession.row_parts(relation regclass, OUT matches text, OUT key_of_t text, OUT image_of_t text) returns record;
function accession.rows_from(count bigint, first_line integer) returns text;
function accession.safe_stem(words text) returns text;
function accession.same_block(a uuid, b uuid) returns boolean;
function accession.scan_columns() returns text[];
function accession.scan_name_taken_holds(q accession.questions, document jsonb) returns boolean;
function accession.scan_name_taken_wording(q accession.questions) returns accession.wording;
function accession.scans_due(documents uuid[]) returns TABLE(id uuid, document_id uuid, file_hash text, name text, folders text, claim integer, sort_key text, is_fixed boolean);
function accession.scans_keyed(wanted text[]) returns uuid[];
function accession.scans_with_key(key text) returns SETOF uuid;
procedure accession.screen(name text, is_export boolean DEFAULT false);
procedure accession.search_lists(of_relation text, collections text[]);
function accession.sender_rule(full_name text, last_name text, as_written text, maiden_name text, moment uuid) returns TABLE(candidates uuid[]);
function accession.senders_named(full_name text, last_name text, as_written text DEFAULT NULL::text) returns uuid[];
function accession.set_fields(questions accession.questions[], fields jsonb[]) returns void;
function accession.set_keys(object jsonb, chosen jsonb, source jsonb) returns jsonb;
function accession.set_keys_aside(of_relation text) returns text[];
procedure accession.settle_keys(of_relation text);
procedure accession.settle_names();
procedure accession.settle_rivals();
procedure accession.settle_unknown_senders();
function accession.several_parents_holds(q accession.questions, tag jsonb) returns boolean;
function accession.several_parents_wording(q accession.questions) returns accession.wording;
function accession.shared_fields(of_relation text) returns integer;
function accession.shown_extra(extra jsonb) returns jsonb;
function accession.side_of(q accession.questions, fields jsonb, between_days text) returns text;
function accession.signatures(of_relation text) returns text[];
function accession.skeleton(value text) returns text;
procedure accession.skip_merged_documents();
procedure accession.skip_renumbered_blocks();
procedure accession.skip_unchanged(of_relation text, are_wanted boolean DEFAULT false);
function accession.snapshot_rows(relation regclass, condition text, chosen anyarray, depth integer, may_go boolean) returns regclass[];
function accession.sound_keys(staged jsonb, stored jsonb) returns jsonb;
function accession.source_ref_of(key text, key_is_id boolean) returns text;
procedure accession.spare_sound_text(of_relation text);
function accession.spelt_words(words integer[], are_names_edited boolean) returns jsonb;
procedure accession.split_keywords();
function accession.spoils(new text, old text) returns boolean;
function accession.spoils_words(staged integer[], stored integer[]) returns boolean;
procedure accession.stage_added_words();
procedure accession.stage_blocks(block text, fields text[]);
procedure accession.stage_first_blocks(block text);
procedure accession.stage_life_dates();
procedure accession.stage_paragraphs(block text);
procedure accession.stage_waiting_rows(of_relation text);
function accession.staged_cells(of_relation text) returns text;
function accession.staged_entries() returns TABLE(row_no integer, list text, slot integer, at_position bigint, word integer);
function accession.staged_name(s anyelement) returns text;
function accession.stamp(id uuid, mark text, tokens text[]) returns text;
function accession.stamped_columns(relation regclass) returns text[];
function accession.stamped_id(stamp text) returns uuid;
function accession.stamped_tokens(stamp text) returns text[];
function accession.states_no_fact(name text) returns boolean;
function accession.step_position(entry bigint, depth integer) returns bigint;
procedure accession.store_answered_columns(is_preview boolean);
procedure accession.store_documents(options accession.import_options, block text);
procedure accession.store_exported_scans(block text);
procedure accession.store_for_answers(of_relation text, options accession.import_options);
procedure accession.store_person_keys();
procedure accession.store_persons(options accession.import_options, block text);
procedure accession.store_readings();
procedure accession.store_what_names_say(ids uuid[]);
procedure accession.store_words();
function accession.stored_links(list accession.merged_lists, owners text) returns text;
function accession.stored_scans() returns TABLE(document_id uuid, nth integer, name text, path text);
function accession.tag_rule(written text, moment uuid) returns TABLE(tag_id uuid);
procedure accession.take_added_words();
procedure accession.take_companions_in_hand();
procedure accession.take_in_hand(ids uuid[]);
procedure accession.take_out_actions(name text);
function accession.take_persons_in_hand(are_all boolean, OUT count bigint, OUT may_ask boolean) returns record;
procedure accession.take_staged_scans_in_hand();
function accession.target_of(column_name text) returns text;
function accession.targets_of(words integer[]) returns uuid[];
function accession.the_one(candidates uuid[]) returns uuid;
function accession.three_sides(are_all_new boolean DEFAULT false) returns text;
function accession.tidy_path(path text) returns text;
function accession.token(name text, value text) returns text;
function accession.tokens(fields jsonb, names text[]) returns text[];
function accession.touched_documents(ids uuid[]) returns uuid[];
function accession.translations() returns jsonb;
function accession.unclear_rows(of_relation text) returns TABLE(row_no integer, id uuid, is_other boolean);
procedure accession.undo(of_import integer);
procedure accession.undo_questions(of_import integer);
function accession.undo_step(of_import integer, of_step integer, of_relation text, is_merge boolean) returns boolean;
function accession.unedited_row(relation regclass) returns jsonb;
function accession.unknown_column_holds(q accession.questions, nothing jsonb) returns boolean;
function accession.unknown_column_wording(q accession.questions) returns accession.wording;
function accession.unknown_sender_cause(q accession.questions) returns text;
function accession.unknown_sender_holds(q accession.questions, document jsonb) returns boolean;
function accession.unknown_sender_wording(q accession.questions) returns accession.wording;
function accession.unreadable_date_cause(q accession.questions) returns text;
function accession.unreadable_date_holds(q accession.questions, stored jsonb) returns boolean;
function accession.unreadable_date_wording(q accession.questions) returns accession.wording;
procedure accession.update_links(of_relation text, this_step integer, lists text[]);
procedure accession.update_records(of_relation text, this_step integer);
function accession.update_rows(of_relation text, rows jsonb[]) returns SETOF jsonb;
function accession.value_in(of_import integer, column_name text, value jsonb) returns text;
procedure accession.warn(warning text);
procedure accession.warn_of_damage(name text);
procedure accession.warn_of_old_rows();
procedure accession.warn_of_other_lists(of_relation text);
procedure accession.weigh_pairs(of_relation text);
function accession.what_hangs_on(relation text, record_id uuid) returns text;
function accession.with_readable_scans(query text) returns text;
function accession.worded(text text, advice text, words text[], answer_type text DEFAULT NULL::text, candidates text[] DEFAULT '{}'::text[], in_database text DEFAULT NULL::text, in_file text DEFAULT NULL::text, letters bigint DEFAULT NULL::bigint, at_stake text DEFAULT NULL::text) returns accession.wording;
function accession.wording(q accession.questions) returns accession.wording;
function accession.words_in_name(name text) returns SETOF text;
function accession.write_counts(tables regclass[]) returns bigint[];
function accession.write_rows(relation regclass, operation text, rows jsonb[]) returns SETOF jsonb;
function accession.write_statement(relation regclass, operation text, source text, named text[]) returns text;
procedure accession.write_versions(of_relation text, this_step integer, block text, are_all_new boolean);
function accession.written_since(tables regclass[], counts bigint[]) returns SETOF regclass;
function accession.year_of(first_day date, last_day date) returns integer;
function accession.years_of(first_day date, last_day date, accuracy date_precision) returns int4range;
function delete_document(id uuid) returns void;
function delete_documents(ids uuid[]) returns integer;
