-- The key is the source_ref; for a row without one, see accession.find_missing().
-- The entries of "senders" and "receivers" are described in routines/person_rule.sql.
create temp table staged (
    like stem,
    title          text,
    sender_text    text,
    senders        text[] collate "C",
    receiver_text  text,
    receivers      text[] collate "C",
    date_start     date,
    date_end       date,
    date_precision date_precision,
    date_text      text,
    date_doubt     text,
    place          text,
    tags           text[] collate "C",
    summary        text,
    box            text,
    folder         text,
    transcription  text,
    scan           text[],
    extra          jsonb
);
