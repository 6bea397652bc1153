/* What the sheets of an XLSX workbook share: their list, the strings and the number formats. */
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
        STYLE_TIME
    } type;
    int zeros; /* "0000" pads shelf marks */
};

struct xlsx_book {
    struct package *package; /* owned */
    struct strings sheet_parts;
    bool counts_from_1904;
    bool has_leap_day_1900; /* Excel's calendar has one, LibreOffice's has not */

    struct buffer strings;
    uint32_t *string_starts;
    size_t string_count;

    struct xlsx_style *styles;
    size_t style_count;
};

/* Reads the shared parts of `book->package`, and adds the names of the sheets to `sheets`. */
bool xlsx_book_load(struct xlsx_book *book, struct strings *sheets, struct error *error);
void xlsx_book_free(struct xlsx_book *book);

/* Adds the text of the <si> or <is> just opened: its runs, without phonetic ones. */
bool xlsx_add_rich_text(struct xml *xml, struct buffer *out, struct error *error);

/* Turns each "_x000D_" at or after `from` into its character. */
void xlsx_unescape(struct buffer *text, size_t from);

/* Adds a number as the style with that index shows it; dates as ISO. */
void xlsx_add_number(const struct xlsx_book *book, size_t index, const char *number,
                     struct buffer *out);
