/* The files under sql/, which the build embeds. */
#pragma once

struct sql_file {
    const char *name; /* such as "merge/merge.sql" */
    const char *text;
};

/* Sorted by name; ends with an entry whose name is NULL. */
extern const struct sql_file sql_files[];

/* The text of a file that must exist. */
const char *sql(const char *name);
