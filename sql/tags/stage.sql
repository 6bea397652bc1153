-- The key is the tag's path, or its URI. "parent" is given only where the key does not imply it.
create temp table staged (
    like stem,
    name    text,
    parent  text collate "C",
    parents text[]
);
