/* The kinds of file: their names, and how each is told from its headers. */
#pragma once

#include "table/field.h"

struct kind_traits {
    const char *name;
    const char *wanted; /* the headers that tell it, in words; NULL if none do */
};

const struct kind_traits *kind_traits(enum kind kind);

/* KIND_UNKNOWN when there is none of that name. */
enum kind kind_named(const char *name);

/* The kind that these headers tell, which is `forced` or nothing unless that is KIND_UNKNOWN.
 * `*score` is how many of them it knows. */
enum kind kind_of_headers(const struct strings *headers, enum kind forced,
                          const struct strings *mappings, size_t *score);
