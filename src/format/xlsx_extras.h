/* What an Excel sheet lists after its rows: the cells that are merged downwards, and the links. */
#pragma once

#include "format/merges.h"
#include "format/xlsx_book.h"

/* A zeroed one has none. */
struct xlsx_extras {
    struct xlsx_extra {
        long row;
        size_t column;
        long last_row;
        char *address; /* NULL for a merge */
    } * items;         /* by row */
    size_t count;
};

/* Takes over the address. Sort them once all are added. */
void xlsx_extras_add(struct xlsx_extras *extras, struct xlsx_extra extra);
void xlsx_extras_sort(struct xlsx_extras *extras);

/* A fault is left for the reading of the rows to meet. */
void xlsx_extras_read(struct xlsx_extras *extras, struct package *package, const char *part);
void xlsx_extras_free(struct xlsx_extras *extras);

/* Notes those that begin in the record's row. `*next` is where to go on from, at first 0. */
void xlsx_extras_apply(const struct xlsx_extras *extras, size_t *next, struct record *record,
                       struct merges *merges);

/* "C7" is column 2. Writers may leave the reference out, and then mean the `next` column. */
size_t xlsx_column_of(const char *reference, size_t next);
