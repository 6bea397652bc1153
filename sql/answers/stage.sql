-- The key is the question's id. The date columns are the answer read as a date.
create temp table staged (
    like stem,
    question_id    integer,
    "check"        text,
    date_start     date,
    date_end       date,
    date_precision date_precision,
    answer         text,
    date_doubt     text
);
