-- The key is made in merge.sql, from the persons that the two ids name.
create temp table staged (
    like stem,
    person_ref  text,
    related_ref text,
    type        text
);
