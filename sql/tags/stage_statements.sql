-- SKOS as statements, whose subject is the key. See src/format/skos.c.
create temp table staged (
    like stem,
    predicate text,
    object    text collate "C",
    language  text
);
