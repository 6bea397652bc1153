/* A file as rows of fields: its reader, its kind, and what each of its columns means. */
#pragma once

#include "format/reader.h"
#include "table/field.h"
#include "table/header_parts.h"

struct column {
    char *header; /* for one that has none, "column 7" */
    size_t position;
    enum field field;
    enum field piece_of; /* the field that it gives together with others, or FIELD_EXTRA */
    const char *why;     /* it is read so, unless its header plainly says it */
    bool is_newly_read;  /* to the first release it was extra */
    bool is_link;        /* it has the addresses of another column's links */
    bool has_header;
    bool is_csv2cmi; /* senderID or addresseeID, whose ids and lists have forms of their own */

    /* In the current row. */
    bool is_given;
    struct buffer text;
    bool has_plain;      /* the first release read the cell otherwise, */
    struct buffer plain; /* as this */
};

struct row {
    long number; /* from 1, across all the parts of a file */
    long line;
    const char *values[FIELD_COUNT]; /* clean text; NULL is absent and "" is empty */
    const char *meant[FIELD_COUNT];  /* what those stand for; see meaning.h */
    struct buffer problem;           /* why the row cannot be stored, if it cannot */
};

/* For a workbook of which each sheet is an import. Zeroed, the settings choose, or else the first
 * of a known kind is taken. */
struct sheet_choice {
    bool is_made;
    bool is_further; /* than the first that loads, which goes by the file's name */
    size_t index;
};

struct table {
    struct reader *reader; /* owned */
    const struct settings *settings;
    enum kind kind;
    size_t sheet;
    struct sheet_choice choice;
    bool has_two_header_rows;
    long header_line; /* 0 where cells have names */
    long rows_above;  /* non-blank ones, before the header */
    size_t header_width;
    long rows_before; /* in earlier parts */

    struct column *columns;
    size_t column_count;
    size_t *by_header; /* indexes of the columns, sorted by header */
    bool has[FIELD_COUNT];
    const struct column *pieces[PIECE_COUNT];
    bool has_suspect_header; /* see text_may_be_damaged() */
    struct buffer lists[FIELD_COUNT];
    struct buffer above[FIELD_COUNT]; /* what a ditto mark would stand for */
    long ditto_rows;
    long first_ditto_line;
    long passed_rows; /* that are no records */
    long first_passed_line;
    struct row row;

    char *collection;  /* owned; set by whoever has found which stored list this is */
    char *mended_cell; /* owned; the first key or id that was not taken as it is written */
};

/* Opens `fd`, which it borrows, finds the sheet, the header and the kind, and stands before the
 * first row. Release the table with table_close() whether it succeeds or not. */
bool table_open(struct table *table, int fd, enum format format, const struct settings *settings,
                struct sheet_choice choice, struct error *error);

/* As table_open(), on a reader that it takes over. */
bool table_open_reader(struct table *table, struct reader *reader, const struct settings *settings,
                       struct error *error);
void table_close(struct table *table);

/* Puts the next row into `table->row`. */
enum step table_next(struct table *table, struct error *error);

/* Goes back to before the first row of the current part. */
bool table_rewind(struct table *table, struct error *error);

/* Moves on to the relationships of a person tree; other files have one part. */
enum step table_next_part(struct table *table, struct error *error);

/* The name under which a column is kept in "extra". */
const char *column_extra_name(const struct column *column);

/* Whether this program wrote it, as far as its columns tell. */
bool table_is_export(const struct table *table);
