-- Every temporary table that an import works in. Each is declared here, as a type of its name, and
-- made by open_work_tables() where it is first needed. kept_NAME is a spare for staged_NAME.

-- Makes these tables, or empties them if the transaction has them already. A preview of many
-- files is one transaction, which would run out of locks if each file had tables of its own.
create procedure accession.open_work_tables(variadic names text[])
language plpgsql as $$
declare
    name text;
begin
    foreach name in array names loop
        if to_regclass('pg_temp.' || name) is null then
            execute format('create temp table %I (like accession.%I) on commit drop',
                           name, regexp_replace(name, '^kept_', 'staged_'));
        else
            execute format('truncate pg_temp.%I', name);
        end if;
    end loop;
end $$;

-- What the settings and the file ask of an import.
create type accession.import_options as (
    collection        text,     -- null unless the file is a whole drop of it
    language          text,
    fields            text[],   -- those that the file has columns for
    is_list_settled   boolean,  -- that collection was given, or has been recognised
    is_export         boolean,
    is_person_tree    boolean,
    splits_keywords   boolean,  -- false where the format lists them one by one
    is_command        boolean,
    is_preview        boolean,
    may_delete        boolean,
    rewrites_mentions boolean
);

-- Counting and asking

-- Rows that are only counted, and what happened to single rows. The rest are unchanged.
create type accession.row_tally as (rows bigint, created bigint, updated bigint, deleted bigint);
create type accession.row_outcomes as (row_no integer, outcome text);

-- Questions that are filed when the import ends. Null stands for empty.
create type accession.new_questions as (
    kind text, relation text, record_id uuid, field text, topic text, subject text, found text, detail jsonb,
    candidates uuid[], line integer
);

-- Staged rows

-- Declares staged_NAME: what every staged row has; the further columns given; and the fields, lists
-- and notes of the relation NAME, if it is one. In these, null means absent and '' means empty.
create procedure accession.declare_staged(name text, further text)
language plpgsql as $$
declare
    columns text := concat_ws(', ', $columns$
        row_no      integer,            -- null for a record that the file only implies
        line        integer,
        fingerprint uuid,               -- of all that the row says; null if it is implied
        problem     text,               -- why the reader could not use it
        action      text,
        key         text collate "C",
        key_is_id   boolean,
        collection  text collate "C",   -- whose running number or content the key is, if it is either
        first_key   text,               -- the key that an earlier row has, where this row was given another
        is_suspect  boolean,            -- its text may be damaged
        as_exported text,               -- an export's stamp
        id          uuid,               -- the stored record that it is, once recognised
        base_id     uuid,               -- the record whose base it has
        is_deleted  boolean,            -- that record is gone
        new_id      uuid,               -- the id for a new record, unless its row number gives it
        is_news     boolean             -- it moves its base, even if no field has changed
    $columns$, further, (
        select string_agg(format('%I text', field || '_doubt'), ', ' order by bit)
        from accession.merged_fields where relation = name and type = 'date'), (
        select string_agg(format('%I %s', attname, format_type(atttypid, null)), ', ' order by attnum)
        from pg_attribute
        where attrelid = to_regclass('accession.base_' || name) and attnum > 0 and not attisdropped
          and attname not in (select attname from pg_attribute where attrelid = 'accession.base_columns'::regclass)));
begin
    execute format('create type accession.%I as (%s)', 'staged_' || name, columns);
end $$;

-- "parent" is a key, and is staged only where the tag's own does not imply it.
call accession.declare_staged('tags', 'parent text collate "C", parents text[]');
-- SKOS statements, whose subject is the key; see src/format/skos.c.
call accession.declare_staged('concepts', 'predicate text, object text collate "C", language text');
call accession.declare_staged('persons', 'merge_into text');
call accession.declare_staged('relationships', 'person_ref text, related_ref text');
call accession.declare_staged('documents', $$
    transcription text, tei_blocks text, merge_into text, further_scans text, former_key text collate "C" $$);
-- The key is the file's name without its extension.
call accession.declare_staged('scans', $$
    original_filename text, folders text, roots text[], sort_key text collate "C",
    first_name text, last_name text, to_first_name text, to_last_name text,
    date_start date, date_end date, date_precision date_precision, date_text text, date_doubt text,
    file_hash text collate "C", file_path text, tags integer[]$$);
call accession.declare_staged('transcription_blocks', 'document_ref text, mention_refs text[]');
call accession.declare_staged('journeys', null);
call accession.declare_staged('journey_items', 'journey_ref text collate "C", title text, document_ref text');
-- The key is the question's id. The date columns are the answer read as a date.
call accession.declare_staged('answers', $$
    question_id integer, "check" text, answer text,
    date_start date, date_end date, date_precision date_precision, date_doubt text$$);

-- What one pass over the staged rows has counted, so that steps with nothing to do need no pass of their own.
create type accession.survey as (
    rows bigint, problems bigint, actions bigint, keyless bigint, suspects bigint, date_doubts bigint,
    has_repeats boolean
);

-- The later rows of each repeated key. Variant 1 has the first row's cells.
create type accession.repeated_rows as (
    row_no integer, line integer, key text collate "C", first_line integer, is_copy boolean, variant bigint
);

-- The stored tags that a tree could adopt, with the number of its nodes that have their name.
create type accession.orphan_tags as (id uuid, name text, namesakes bigint);

-- Recognising lists and rows; see rules/recognition.sql

-- The stored lists that a file's rows may be of. Its own is the one that it is a new version of.
create type accession.lists_in_hand as (collection text collate "C", is_own boolean);
-- How many records a list has, how many of them are the file's rows, and how many are at least akin to those.
create type accession.list_evidence as (collection text collate "C", stored bigint, matches numeric, akin numeric);

create type accession.unchanged_rows as (row_no integer, id uuid, collection text collate "C");

-- The staged rows whose keys do not settle which records they are, and the records that they may be.
-- The "holder" was last imported under the row's key. A row that "roams" may be any of a list's records.
-- A key "is_local" if it holds only within an edition.
create type accession.loose_rows as (
    row_no integer, key text collate "C", fingerprint uuid, collection text collate "C", holder uuid, roams boolean,
    first_key text, is_local boolean
);
create type accession.stored_rows as (
    id uuid, step integer, key text collate "C", fingerprint uuid, collection text collate "C",
    is_listed boolean, is_own boolean  -- whether its list is in hand, and the file's own
);

-- A row and a record that might be one: as they were found, and once their facts are weighed.
create type accession.candidate_pairs as (row_no integer, id uuid, is_in_order boolean);
create type accession.weighed_pairs as (
    row_no integer, id uuid, is_in_order boolean,
    agree integer, differ integer,  -- the weights of the facts that both have
    lone integer,                   -- the number of those that only one has
    lead_differs boolean, is_alike boolean, is_other boolean
);
create type accession.compared_rows as (row_no integer, id uuid, fields jsonb);
create type accession.row_facts as (row_no integer, id uuid, fact text, weight integer, role text, spellings text[]);
create type accession.fitting_pairs as (row_no integer, id uuid, score integer);

-- The rows that are these records, and the keys that change by that.
create type accession.row_pairs as (row_no integer, id uuid);
create type accession.key_claims as (row_no integer, id uuid, key text collate "C", held_key text collate "C");
create type accession.key_moves as (row_no integer, id uuid, key text collate "C");

-- Exports that come back; see exports/finding_edits.sql

-- The tokens are those of values that are no edit, those whose absence is one, and those that the record
-- had. "fields" is the row as cells() takes it; "targets" is what a letter's added words mean.
create type accession.exported_rows as (
    row_no integer, line integer, id uuid, known text[], droppable text[], as_it_was text[],
    fields jsonb, staged jsonb, edited text[], targets jsonb
);
create type accession.cell_edits as (row_no integer, id uuid, name text, is_list boolean, written text, value text);

-- Scans; see scans/placing.sql

create type accession.scans_in_hand as (
    id uuid, row_no integer, is_new boolean,  -- its sighting; the row is null unless it has come with this import
    file_hash text collate "C", file_path text, name text, folders text, tag_id uuid,
    stem text, roots text[], sort_key text collate "C", page_group text,

    put_in uuid, held_claim integer, held_slot integer,  -- as its sighting has them
    held_by uuid, is_in_own boolean,  -- the document that has it, and whether only a scan has made that
    removed_from uuid,                -- the one from which it was deleted, or with which
    is_deleted boolean,               -- its bytes were stored, and no document has them
    is_stuck boolean,                 -- only an answer may move it

    target uuid, claim integer, slot integer,  -- where it is to be
    is_alone boolean,                          -- it needs a document of its own
    is_new_document boolean,
    name_taken_by uuid
);
-- A claim "is_former" if it rests only on what was so when the scan was placed.
create type accession.scan_claims as (scan_id uuid, document_id uuid, claim integer, slot integer, is_former boolean);
create type accession.scan_moves as (
    id uuid, document_id uuid, name text, file_hash text collate "C", file_path text, claim integer, slot integer
);
create type accession.scan_rows as (
    id uuid, document_id uuid, position integer, original_filename text, file_hash text collate "C", file_path text
);
-- A document's "date", "sender" or "receiver" as a scan's name gives it; '' if none does any more.
create type accession.named_fields as (
    document_id uuid, field text, text text, reading accession.scan_readings, last_name text, candidates uuid[]
);

-- Words; see words.sql

-- Each distinct name or tag of the file, with the first row that has it, and a name's parts.
create type accession.staged_words as (
    id integer, first_row integer, is_tag boolean, name text collate "C", ref text collate "C", type text,
    verdict text, person_type text, first_name text, last_name text, maiden_name text, birth_year integer, death_year integer
);
create type accession.keyword_parts as (word integer, part integer, first_row integer, name text);
create type accession.first_uses as (word integer, since bigint);

-- What a word means between two positions in the file, as it is being worked out, and in the end.
create type accession.wanted_tags as (word integer, since bigint, until bigint, name text collate "C", target_id uuid);
create type accession.wanted_persons as (
    word integer, since bigint, until bigint, name text collate "C", ref text collate "C", verdict text,
    person_type text, full_name text, first_name text, last_name text, maiden_name text, birth_year integer, death_year integer,
    is_contested boolean,  -- the file has this name with other life dates too
    candidates uuid[]
);
create type accession.word_meanings as (
    word integer, since bigint, until bigint, target_id uuid, doubt text, candidates uuid[]
);

create type accession.replaced_entries as (row_no integer, list text, slot integer, word integer);

-- Persons who may be one; see rules/doubles.sql

create type accession.persons_in_hand as (id uuid);
-- "is_probe" is null for the stored keys that the new ones have found. "is_shared" is true in at least
-- one row of a key under which two may be alike.
create type accession.new_person_keys as (key integer, person_id uuid, is_probe boolean, is_shared boolean);
create type accession.person_blocks as (key integer, person_id uuid, is_new boolean, is_probe boolean);
-- With a "lone_name", that is the only first name of one, and one of several of the other.
create type accession.likely_doubles as (survivor_id uuid, id uuid, lone_name text);

-- Corrections and answers

-- Rows with an action. "id" and "survivor_id" are the records that "key" and "merge_into" name.
create type accession.corrections_due as (
    row_no integer, line integer, fingerprint uuid, relation text, action text, key text, merge_into text,
    first_name text, last_name text, id uuid, survivor_id uuid,
    is_joined boolean  -- the two are twins, whose fields and links are one already
);

-- A record, and the one that its edited row has made.
create type accession.twins as (row_no integer, line integer, id uuid, twin_id uuid);

create type accession.renamed_persons as (id uuid, source_ref text, old_name text, new_name text);

-- The mentions in the blocks that mention a renamed person. "name" is what the text calls each.
create type accession.block_mentions as (
    block_id uuid, person_id uuid, name text, new_name text, is_relabelled boolean, namesakes uuid[]
);

-- An answer is a "word", or else names "targets" or a date, as the "type" of its question wants.
create type accession.given_answers as (
    row_no integer, line integer, q accession.questions, answer text, word text, type text, targets uuid[],
    date_start date, date_end date, date_precision date_precision
);

-- The dates of a column, as an answer has them read. The program leaves "date_text" empty.
create type accession.reread_dates as (
    question_id integer, date_start date, date_end date, date_precision date_precision, date_text text, date_doubt text
);

-- Questions about a sender or receiver who now has other candidates.
create type accession.settled_names as (q accession.questions, candidates uuid[]);

-- Deleting and undoing

create type accession.rows_before_delete as (depth integer, relation regclass, key jsonb, image jsonb);
create type accession.doomed_records as (id uuid);
create type accession.undo_obstacles as (what text);
