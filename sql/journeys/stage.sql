-- The key is the journey's; merge.sql adds the position. A row with no position only names a journey.
create temp table staged (
    like stem,
    title        text,
    position     integer,
    document_ref text,
    note         text
);
