/* The one shape in which every format delivers its rows, and the owner of the limits on it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "base/error.h"
#include "text/text.h"

/* Offsets are into the record's text. */
struct cell {
    size_t column;
    size_t name;
    size_t start;
    size_t size;
    size_t plain; /* 0 unless noted */
    size_t link;
};

/* A table's record holds its filled cells only, by column. A record of JSON or XML holds named
 * cells, where an empty one is not the same as none. A zeroed record is ready for use. */
struct record {
    long line;
    size_t width;        /* columns seen, blank ones too */
    const char *problem; /* static; why this row alone cannot be used */
    struct cell *cells;
    size_t count;
    struct buffer text;
};

void record_begin(struct record *record, long line);

/* Adds the next column's cell. These fail with ERROR_DATA when a limit is passed. */
bool record_add(struct record *record, struct span text, struct error *error);
bool record_add_named(struct record *record, const char *name, struct span text,
                      struct error *error);

/* Adds a cell as it is shown, which may be as nothing, and as the first release read it. */
bool record_add_reread(struct record *record, const char *text, const char *plain,
                       struct error *error);
bool record_is_blank(const struct record *record);

/* For the cell at `column`, if it is there. */
void record_note_link(struct record *record, size_t column, const char *address);

/* Gives a blank column the text of a cell that is merged down into it. */
bool record_fill(struct record *record, size_t column, const char *text, struct error *error);

/* The index of the cell at `column`; the record's count if it is blank. */
size_t record_find(const struct record *record, size_t column);

/* For readers that collect a cell piece by piece, and must stop before it outgrows memory. */
bool record_check_cell(long line, size_t size, struct error *error);
bool record_check_row(long line, size_t size, struct error *error);

/* Both are NUL-terminated, and valid until the record changes. The text is as the file has it: not
 * trimmed, and possibly with NUL bytes or malformed UTF-8. */
struct span record_text(const struct record *record, size_t index);
const char *record_name(const struct record *record, size_t index);

/* NULL unless noted. */
const char *record_plain(const struct record *record, size_t index);
const char *record_link(const struct record *record, size_t index);

void record_free(struct record *record);
