/* The relationships of a workbook's part. */
#pragma once

#include "format/package.h"

/* Three lists in step. */
struct links {
    struct strings ids;
    struct strings types;
    struct strings targets; /* a part's name, or an address outside */
};

/* Reads no more than `most`. A part may have none. */
bool links_read(struct package *package, const char *part, size_t most, struct links *links,
                struct error *error);
void links_free(struct links *links);

/* The target whose entry in `list`, the ids or the types, is `value`. */
const char *links_target(const struct links *links, const struct strings *list, const char *value,
                         const char *fallback);
