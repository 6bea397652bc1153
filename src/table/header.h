/* Finds where a file's table is: the sheet, the delimiter, the header row, and so the kind. */
#pragma once

#include "base/limits.h"
#include "format/reader.h"
#include "table/field.h"

struct header {
    enum kind kind;
    size_t score;
    size_t sheet;
    long line; /* 0 where cells have names, and `names` are those of the first rows */
    long rows_above;
    bool has_two_rows; /* `line` is the second, which completes the first */
    size_t width;
    struct strings names;
    size_t positions[LIMIT_COLUMNS];
};

/* Leaves the reader with the delimiter that fits the header. */
bool header_find(struct reader *reader, const struct settings *settings, struct header *header,
                 struct error *error);
bool header_find_in_sheet(struct reader *reader, const struct settings *settings, size_t sheet,
                          struct header *header, struct error *error);
void header_free(struct header *header);

/* Whether a sheet is visible, and is a table of a known kind rather than a cover. */
bool header_sheet_loads(struct reader *reader, const struct settings *settings, size_t sheet);

/* The index of the sheet that the settings name, or else 0. */
bool header_chosen_sheet(const struct reader *reader, const struct settings *settings,
                         size_t *sheet, struct error *error);

/* A cell as a header, whatever bytes it holds. The caller frees it. */
char *header_clean(struct span cell);
