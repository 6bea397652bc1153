#include "format/xls_sheet.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/stop.h"

bool xls_is_cell(unsigned type)
{
    return type == BIFF_LABEL_SST || type == BIFF_LABEL || type == BIFF_R_STRING ||
           type == BIFF_NUMBER || type == BIFF_RK || type == BIFF_MUL_RK || type == BIFF_BOOL_ERR ||
           type == BIFF_FORMULA;
}

static void note_cell(struct xls_sheet *sheet, struct biff *biff)
{
    uint32_t offset = (uint32_t)biff->offset;
    uint32_t row = (uint32_t)biff_take(biff, 2);
    if (!sheet->count || sheet->runs[sheet->count - 1].row != row) {
        sheet->runs = memory_grow(sheet->runs, sheet->count, sizeof *sheet->runs);
        sheet->runs[sheet->count++] = (struct xls_run){.row = row, .first = offset};
    }
    sheet->runs[sheet->count - 1].last = offset;
}

static struct xlsx_extra take_range(struct biff *biff)
{
    struct xlsx_extra range = {.row = (long)biff_take(biff, 2) + 1};
    range.last_row = (long)biff_take(biff, 2) + 1;
    range.column = biff_take(biff, 2);
    biff_skip(biff, 2);
    return range;
}

/* [MS-OSHARED] 2.3.7. A link that cannot be read is left out, and its cell stays. */
static void note_link(struct xls_sheet *sheet, struct biff *biff)
{
    enum {
        HAS_TARGET = 0x01,
        HAS_LABEL = 0x10,
        HAS_FRAME = 0x80,
        TARGET_IS_TEXT = 0x100,
        CLASS_SIZE = 16,
        CLASS_OF_FILES = 0x0303
    };
    struct xlsx_extra link = take_range(biff);
    biff_skip(biff, CLASS_SIZE + 4);
    uint64_t flags = biff_take(biff, 4);
    biff_skip(biff, flags & HAS_LABEL ? 2 * biff_take(biff, 4) : 0);
    biff_skip(biff, flags & HAS_FRAME ? 2 * biff_take(biff, 4) : 0);

    AUTO(buffer_free) struct buffer address = {0};
    if (flags & TARGET_IS_TEXT) {
        biff_add_utf16(biff, biff_take(biff, 4) % LIMIT_CELL, &address);
    } else if (flags & HAS_TARGET) {
        bool is_file = biff_take(biff, 4) == CLASS_OF_FILES;
        biff_skip(biff, CLASS_SIZE - 4);
        for (uint64_t up = is_file ? biff_take(biff, 2) : 0; up; up--)
            buffer_add_text(&address, "..\\");
        uint64_t size = biff_take(biff, 4) % LIMIT_CELL;
        (is_file ? biff_add_bytes : biff_add_utf16)(biff, is_file ? size : size / 2, &address);
    }
    if (!biff->is_short && address.size) {
        link.address = string_copy(address.data);
        xlsx_extras_add(&sheet->extras, link);
    }
    biff->is_short = false;
}

static int by_row(const void *left, const void *right)
{
    const struct xls_run *a = left;
    const struct xls_run *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

bool xls_sheet_survey(struct xls_sheet *sheet, struct biff *biff, uint64_t offset,
                      struct error *error)
{
    biff->next = offset;
    if (!biff_next(biff, error) || (biff->type != BIFF_BOF && !biff_refuse(biff, error)))
        return false;
    /* A chart lies within its sheet, between a BOF and an EOF of its own, and has cells too. */
    for (long depth = 1; depth;) {
        if (!stop_check(error) || !biff_next(biff, error))
            return false;
        if (biff->type == BIFF_BOF || biff->type == BIFF_EOF)
            depth += biff->type == BIFF_BOF ? 1 : -1;
        else if (depth > 1)
            continue;
        else if (xls_is_cell(biff->type))
            note_cell(sheet, biff);
        else if (biff->type == BIFF_H_LINK)
            note_link(sheet, biff);
        else if (biff->type == BIFF_MERGE_CELLS)
            for (uint64_t count = biff_take(biff, 2); count && !biff->is_short; count--)
                xlsx_extras_add(&sheet->extras, take_range(biff));
        if (!biff_check(biff, error))
            return false;
    }
    if (sheet->count)
        qsort(sheet->runs, sheet->count, sizeof *sheet->runs, by_row);
    xlsx_extras_sort(&sheet->extras);
    return true;
}

void xls_sheet_free(struct xls_sheet *sheet)
{
    free(sheet->runs);
    xlsx_extras_free(&sheet->extras);
    *sheet = (struct xls_sheet){0};
}
