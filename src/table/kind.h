/* The kinds of file: how each is told from its headers, staged and merged. */
#pragma once

#include "table/field.h"

struct db;
struct stage;

/* A step of a merge is a script under sql/, or else something that the program does. */
struct merge_step {
    const char *script;
    bool (*run)(struct db *db, struct error *error);
};

struct kind_traits {
    const char *name;
    const char *wanted;  /* the headers that tell it, in words */
    const char *staging; /* the script that makes the table "staged" */
    void (*stage_row)(struct stage *stage);
    struct merge_step merging[7]; /* up to an empty one */
};

const struct kind_traits *kind_traits(enum kind kind);

/* KIND_UNKNOWN when there is none of that name. */
enum kind kind_named(const char *name);

/* The kind that these headers tell, which is `forced` or nothing unless that is KIND_UNKNOWN.
 * `*score` is how many of them it knows. */
enum kind kind_of_headers(const struct strings *headers, enum kind forced,
                          const struct strings *mappings, size_t *score);
