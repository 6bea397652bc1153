/* The kinds of file: how each is told from its headers, staged and merged. */
#pragma once

#include "import/field.h"

struct stage;

struct kind_traits {
    const char *name;
    const char *wanted;  /* the headers that tell it, in words */
    const char *staging; /* the script that makes the table "staged" */
    void (*stage_row)(struct stage *stage);
    const char *merging[6]; /* scripts, in order; SCRIPT_READ_NAMES is done by the program */
};

#define SCRIPT_READ_NAMES "(read names)"

const struct kind_traits *kind_traits(enum kind kind);

/* KIND_UNKNOWN when there is none of that name. */
enum kind kind_named(const char *name);

/* The kind that these headers tell, which is `forced` or nothing unless that is KIND_UNKNOWN.
 * `*score` is how many of them it knows. */
enum kind kind_of_headers(const struct strings *headers, enum kind forced,
                          const struct strings *mappings, size_t *score);
