/* The named cells of one record, for readers that meet them in any order and more than once. */
#pragma once

#include "format/record.h"

/* A zeroed one is empty. */
struct gathered {
    struct gathered_cell {
        char *name;
        struct buffer text;
    } * cells;
    size_t count;
    size_t size; /* of all that was added */
};

/* The cell of that name, which is then given even if it stays empty. Valid until the next call. */
struct buffer *gathered_cell(struct gathered *gathered, const char *name);

/* Adds `text` unless it is empty, after `separator` unless the cell is. */
void gathered_add(struct gathered *gathered, const char *name, const char *separator,
                  const char *text);

/* The same for a cell that is kept as extra, whatever field its name may resemble. */
void gathered_add_extra(struct gathered *gathered, const char *name, const char *text);

/* Fails once a limit on rows is passed. A reader checks as it goes, so that memory stays bounded.
 */
bool gathered_check(const struct gathered *gathered, long line, struct error *error);

/* Adds the cells to a record that has been begun. */
bool gathered_put(const struct gathered *gathered, struct record *record, struct error *error);
void gathered_free(struct gathered *gathered);
