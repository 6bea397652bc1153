/* Excel's workbooks from 1993 to 2003. Strings, styles, merges and links work as in XLSX. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "format/formats.h"
#include "format/xls_sheet.h"

enum {
    COLUMNS = 256,
    MOST_SHEETS = 1 << 12
};

struct xls_cell {
    enum {
        CELL_BLANK,
        CELL_TEXT,
        CELL_SHARED,
        CELL_NUMBER
    } type;
    size_t style;
    size_t index;
    double number;
    struct buffer text;
};

struct xls_reader {
    struct reader reader;
    struct biff biff;
    struct xlsx_book book;
    uint64_t offsets[MOST_SHEETS];

    struct xls_sheet sheet;
    size_t surveyed; /* the sheet's index and 1; or 0 */
    size_t next_run;
    size_t next_extra;
    struct merges merges;
    struct xls_cell cells[COLUMNS];
    struct buffer shown;
    struct buffer plain;
};

static double as_double(uint64_t bits)
{
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* Thirty bits of an integer or of a double, perhaps in hundredths. */
static double from_rk(uint64_t rk)
{
    uint32_t bits = (uint32_t)rk & ~UINT32_C(3);
    double number = rk & 2 ? (double)(int32_t)bits / 4 : as_double((uint64_t)bits << 32);
    return rk & 1 ? number / 100 : number;
}

static const char *truth_or_error(uint64_t value, bool is_error)
{
    static const char *const errors[] = {[0x00] = "#NULL!", [0x07] = "#DIV/0!", [0x0f] = "#VALUE!",
                                         [0x17] = "#REF!",  [0x1d] = "#NAME?",  [0x24] = "#NUM!"};
    if (!is_error)
        return value ? "TRUE" : "FALSE";
    return value < COUNT_OF(errors) && errors[value] ? errors[value] : "#N/A";
}

/* Its saved result is a number, or says in its first byte what else it is. */
static bool read_formula(struct biff *biff, struct xls_cell *cell, struct error *error)
{
    enum {
        IS_TEXT,
        IS_TRUTH,
        IS_ERROR
    };
    uint64_t result = biff_take(biff, 8);
    uint64_t sort = result & 0xff;
    if (result >> 48 != 0xffff) {
        cell->type = CELL_NUMBER;
        cell->number = as_double(result);
    } else if (sort == IS_TRUTH || sort == IS_ERROR) {
        buffer_add_text(&cell->text, truth_or_error(result >> 16 & 0xff, sort == IS_ERROR));
    } else if (sort == IS_TEXT) {
        /* The text follows, perhaps after the formula that several cells share. */
        do
            if (!biff_next(biff, error))
                return false;
        while (biff->type != BIFF_STRING && biff->type != BIFF_EOF && !xls_is_cell(biff->type));
        if (biff->type != BIFF_STRING)
            return biff_refuse(biff, error);
        biff_add_string(biff, 2, &cell->text);
    }
    return true;
}

static bool read_cells(struct xls_reader *xls, struct error *error)
{
    enum {
        RK_SIZE = 6 /* with its style */
    };
    struct biff *biff = &xls->biff;
    unsigned type = biff->type;
    biff_skip(biff, 2);
    uint64_t column = biff_take(biff, 2);
    do {
        if (column >= COLUMNS)
            return biff_refuse(biff, error);
        struct xls_cell *cell = &xls->cells[column++];
        buffer_cut(&cell->text, 0);
        cell->style = biff_take(biff, 2);
        cell->type = CELL_TEXT;
        if (type == BIFF_LABEL_SST) {
            cell->type = CELL_SHARED;
            cell->index = biff_take(biff, 4);
        } else if (type == BIFF_NUMBER || type == BIFF_RK || type == BIFF_MUL_RK) {
            cell->type = CELL_NUMBER;
            cell->number =
                type == BIFF_NUMBER ? as_double(biff_take(biff, 8)) : from_rk(biff_take(biff, 4));
        } else if (type == BIFF_BOOL_ERR) {
            uint64_t value = biff_take(biff, 1);
            buffer_add_text(&cell->text, truth_or_error(value, biff_take(biff, 1)));
        } else if (type != BIFF_FORMULA) {
            biff_add_string(biff, 2, &cell->text);
        } else if (!read_formula(biff, cell, error)) {
            return false;
        }
    } while (type == BIFF_MUL_RK && biff->size - biff->at >= RK_SIZE);
    return biff_check(biff, error);
}

static bool put_cell(struct xls_reader *xls, const struct xls_cell *cell, struct error *error)
{
    struct record *record = &xls->reader.record;
    if (cell->type == CELL_SHARED)
        return xlsx_book_put_string(&xls->book, cell->index, record, error);
    if (cell->type == CELL_TEXT)
        return record_add(record, (struct span){buffer_text(&cell->text), cell->text.size}, error);
    char number[32];
    snprintf(number, sizeof number, "%.17g", cell->number);
    buffer_cut(&xls->shown, 0);
    buffer_cut(&xls->plain, 0);
    xlsx_add_number(&xls->book, cell->style, number, &xls->shown, &xls->plain);
    return record_add_reread(record, buffer_text(&xls->shown), buffer_text(&xls->plain), error);
}

static enum step xls_next(struct reader *reader, struct error *error)
{
    struct xls_reader *xls = (struct xls_reader *)reader;
    const struct xls_sheet *sheet = &xls->sheet;
    struct biff *biff = &xls->biff;
    if (xls->next_run >= sheet->count)
        return STEP_END;
    for (size_t column = 0; column < COLUMNS; column++)
        xls->cells[column].type = CELL_BLANK;

    uint32_t row = sheet->runs[xls->next_run].row;
    for (; xls->next_run < sheet->count && sheet->runs[xls->next_run].row == row; xls->next_run++)
        for (biff->next = sheet->runs[xls->next_run].first;
             biff->next <= sheet->runs[xls->next_run].last;)
            if (!biff_next(biff, error) || (xls_is_cell(biff->type) && !read_cells(xls, error)))
                return STEP_FAILED;

    record_begin(&reader->record, (long)row + 1);
    for (size_t column = 0; column < COLUMNS; column++) {
        if (xls->cells[column].type == CELL_BLANK)
            continue;
        reader->record.width = column;
        if (!put_cell(xls, &xls->cells[column], error))
            return STEP_FAILED;
    }
    if (!merges_fill(&xls->merges, &reader->record, error))
        return STEP_FAILED;
    xlsx_extras_apply(&sheet->extras, &xls->next_extra, &reader->record, &xls->merges);
    reader->progress = (double)xls->next_run / (double)sheet->count;
    return STEP_ITEM;
}

static bool xls_start(struct reader *reader, size_t sheet, struct error *error)
{
    struct xls_reader *xls = (struct xls_reader *)reader;
    merges_free(&xls->merges);
    xls->next_run = xls->next_extra = 0;
    if (xls->surveyed == sheet + 1)
        return true;
    xls_sheet_free(&xls->sheet);
    bool is_sound = xls_sheet_survey(&xls->sheet, &xls->biff, xls->offsets[sheet], error);
    xls->surveyed = is_sound ? sheet + 1 : 0;
    return is_sound;
}

static void xls_release(struct reader *reader)
{
    struct xls_reader *xls = (struct xls_reader *)reader;
    biff_free(&xls->biff);
    xlsx_book_free(&xls->book);
    xls_sheet_free(&xls->sheet);
    merges_free(&xls->merges);
    for (size_t column = 0; column < COLUMNS; column++)
        buffer_free(&xls->cells[column].text);
    buffer_free(&xls->shown);
    buffer_free(&xls->plain);
}

/* Charts and macros are no tables. */
static void add_sheet(struct xls_reader *xls)
{
    struct reader *reader = &xls->reader;
    uint64_t offset = biff_take(&xls->biff, 4);
    bool is_hidden = biff_take(&xls->biff, 1) & 3;
    bool is_table = !biff_take(&xls->biff, 1);
    AUTO(buffer_free) struct buffer name = {0};
    biff_add_string(&xls->biff, 1, &name);
    if (!is_table || reader->sheets.count == MOST_SHEETS)
        return;
    xls->offsets[reader->sheets.count] = offset;
    strings_add(&reader->sheets, string_copy(buffer_text(&name)));
    if (is_hidden)
        strings_add(&reader->hidden, string_copy(buffer_text(&name)));
}

static bool read_global(struct xls_reader *xls, struct error *error)
{
    struct biff *biff = &xls->biff;
    struct xlsx_book *book = &xls->book;
    AUTO(buffer_free) struct buffer text = {0};
    unsigned id;
    switch (biff->type) {
    case BIFF_FILE_PASS:
        return error_set(error, ERROR_DATA,
                         "the workbook is encrypted; save it without a password");
    case BIFF_CODE_PAGE:
        id = (unsigned)biff_take(biff, 2);
        return biff_use_code_page(biff, id) || biff->is_8 ||
               error_set(error, ERROR_DATA,
                         "its text is in the code page %u, which is unknown; save it as XLSX", id);
    case BIFF_WRITE_ACCESS:
        book->is_libreoffice = biff->size > 8 && !memcmp(biff->data, "\4\0\0Calc ", 8);
        return true;
    case BIFF_DATE_1904:
        xls->reader.counts_from_1904 = book->counts_from_1904 = biff_take(biff, 2);
        return true;
    case BIFF_FORMAT:
        id = (unsigned)biff_take(biff, 2);
        biff_add_string(biff, biff->is_8 ? 2 : 1, &text);
        xlsx_book_add_format(book, id, buffer_text(&text));
        return true;
    case BIFF_XF:
        biff_skip(biff, 2);
        xlsx_book_add_style(book, biff_take(biff, 2));
        return true;
    case BIFF_BOUND_SHEET:
        add_sheet(xls);
        return true;
    case BIFF_SST:
        /* Writers miscount them, so they are read while there are any. */
        biff_skip(biff, 4);
        for (uint64_t count = biff_take(biff, 4); count && !biff->is_short && biff_has_more(biff);
             count--) {
            buffer_cut(&text, 0);
            biff_add_string(biff, 2, &text);
            if (!xlsx_book_add_string(book, &text, error))
                return false;
        }
        return true;
    default:
        return true;
    }
}

static bool read_globals(struct xls_reader *xls, struct error *error)
{
    struct biff *biff = &xls->biff;
    if (!biff_next(biff, error))
        return false;
    uint64_t version = biff_take(biff, 2);
    if (biff->type != BIFF_BOF || (version != 0x500 && version != 0x600))
        return error_set(error, ERROR_DATA,
                         "the workbook is older than Excel 5, or damaged; save it as XLSX");
    biff->is_8 = version == 0x600;
    while (biff->type != BIFF_EOF)
        if (!biff_next(biff, error) || !read_global(xls, error) || !biff_check(biff, error))
            return false;
    return xls->reader.sheets.count || error_set(error, ERROR_DATA, "it has no rows");
}

struct reader *xls_reader_open(int fd, struct error *error)
{
    static const struct reader_methods methods = {xls_start, xls_next, xls_release};
    struct xls_reader *xls = memory_new(sizeof *xls);
    struct reader *reader = &xls->reader;
    *reader = (struct reader){.methods = &methods, .format = "XLS", .content = CONTENT_TABLE};
    if (!(xls->biff.ole = ole_open(fd, error)) || !read_globals(xls, error))
        reader_close(&reader);
    return reader;
}
