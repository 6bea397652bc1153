-- The key is made in merge.sql, from the document that the index names and the block's number.
create temp table staged (
    like stem,
    document_ref text,
    position     integer,
    text         text,
    mention_refs text[]
);
