/* Where an XLS sheet's cells are. Its records need not come row by row, and its merges and links
 * come last, so it is read once before its rows are. That takes a few bytes for each of at most
 * 65,536. */
#pragma once

#include <stdint.h>

#include "format/biff.h"
#include "format/xlsx_extras.h"

/* A zeroed one is empty. */
struct xls_sheet {
    /* Records between which no other row has a cell; by row. */
    struct xls_run {
        uint32_t row; /* from 0 */
        uint32_t first;
        uint32_t last;
    } * runs;
    size_t count;
    struct xlsx_extras extras;
};

bool xls_is_cell(unsigned type);

bool xls_sheet_survey(struct xls_sheet *sheet, struct biff *biff, uint64_t offset,
                      struct error *error);
void xls_sheet_free(struct xls_sheet *sheet);
