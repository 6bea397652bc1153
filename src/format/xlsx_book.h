/* What the sheets of an Excel workbook share: their list, the strings and the number formats. An
 * XLS file has no package, and fills the rest from its records. */
#pragma once

#include <stdint.h>

#include "format/package.h"

/* What a number format makes of a number. */
struct xlsx_style {
    enum {
        STYLE_NUMBER,
        STYLE_DATE,
        STYLE_MONTH,
        STYLE_YEAR,
        STYLE_NO_YEAR,
        STYLE_TIME
    } type;
    int zeros;        /* "0000" pads shelf marks */
    const char *code; /* of another number */
};

struct xlsx_book {
    struct package *package; /* owned */
    struct strings sheet_parts;
    bool counts_from_1904;
    bool is_libreoffice; /* whose calendar has no leap day in 1900, and is Julian before 1582 */

    char *strings_part; /* until they are read */
    char *strings;
    size_t strings_size;
    size_t strings_room;
    uint32_t *string_starts;
    size_t string_count;

    struct xlsx_style *formats; /* by their ids */
    struct xlsx_style *styles;
    size_t style_count;
    struct strings codes;
};

/* Reads the shared parts of `book->package` but the strings, and gives the reader its sheets. */
bool xlsx_book_load(struct xlsx_book *book, struct reader *reader, struct error *error);
bool xlsx_book_load_strings(struct xlsx_book *book, struct error *error);
void xlsx_book_free(struct xlsx_book *book);

bool xlsx_book_add_string(struct xlsx_book *book, const struct buffer *text, struct error *error);
void xlsx_book_add_format(struct xlsx_book *book, unsigned long id, const char *code);
void xlsx_book_add_style(struct xlsx_book *book, unsigned long format);

/* Adds a shared string as the record's next cell. */
bool xlsx_book_put_string(const struct xlsx_book *book, size_t index, struct record *record,
                          struct error *error);

/* Adds the text of the <si> or <is> just opened: its runs, without phonetic ones. */
bool xlsx_add_rich_text(struct xml *xml, struct buffer *out, struct error *error);

/* Turns each "_x000D_" at or after `from` into its character. */
void xlsx_unescape(struct buffer *text, size_t from);

/* Adds a number as the style with that index shows it, dates as ISO; and to `plain` as the first
 * release read it. */
void xlsx_add_number(const struct xlsx_book *book, size_t index, const char *number,
                     struct buffer *out, struct buffer *plain);

/* The same for a date that is stored as "1921-03-04". */
void xlsx_add_date(const struct xlsx_book *book, size_t index, const char *date,
                   struct buffer *out);
