/* The cells of a sheet that are merged downwards, and so hold for each of their rows. */
#pragma once

#include "format/record.h"

/* A zeroed one has none. */
struct merges {
    struct merge {
        size_t column;
        long last_row;
        char *text;
    } * items;
    size_t count;
};

/* Notes that the record's cell at `column` reaches down to that row. */
void merges_add(struct merges *merges, const struct record *record, size_t column, long last_row);

/* Fills the cells that earlier rows reach into. A row with no cell of its own stays blank. */
bool merges_fill(struct merges *merges, struct record *record, struct error *error);

void merges_free(struct merges *merges);
