-- The key is the file's name without its extension. The rest is what the name and the bytes say.
create temp table staged (
    like stem,
    original_filename text,
    file_hash         text collate "C",
    file_path         text,
    first_name        text,
    last_name         text,
    date_start        date,
    date_end          date,
    date_precision    date_precision,
    date_text         text,
    date_doubt        text,
    tags              text[] collate "C"
);
