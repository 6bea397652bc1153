/* An aligned table on a terminal, whose title and headers it translates. The first rows settle the
 * widths and the rest stream past, so that memory stays flat. Cells are shown as text, whatever
 * they hold. */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "db/db.h"

enum {
    GRID_COLUMNS = 12
};

struct grid {
    const char *title;                 /* printed above the table, if it gets a row */
    const char *headers[GRID_COLUMNS]; /* one that begins with '>' aligns its column right */
    size_t columns;                    /* for a table without headers */

    size_t widths[GRID_COLUMNS];
    struct strings waiting;
    size_t rows;
    bool is_streaming;
};

/* Takes one cell for each column. */
void grid_add(struct grid *grid, const char *const *cells);

/* A row_visitor that adds a row's first columns to the grid that is its context. */
void grid_add_row(void *grid, const struct rows *row);

/* Prints what is still waiting, and releases it. */
void grid_finish(struct grid *grid);

/* Prints a line on standard output, as text whatever it holds. */
void print_line(const char *format, ...) PRINTF_LIKE(1);
