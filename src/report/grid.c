#include "report/grid.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/utf8.h"

/* A longer cell runs over its column rather than widening all the rows. */
enum {
    SAMPLE_ROWS = 500,
    WIDEST = 44
};

static size_t count_columns(const struct grid *grid)
{
    size_t count = grid->columns;
    while (count < GRID_COLUMNS && grid->headers[count])
        count++;
    return count;
}

static bool is_right(const struct grid *grid, size_t column)
{
    return grid->headers[column] && *grid->headers[column] == '>';
}

static void print_cells(const struct grid *grid, const char *const *cells, size_t count,
                        bool is_bold)
{
    AUTO(buffer_free) struct buffer line = {0};
    for (size_t i = 0; i < count; i++) {
        size_t width = utf8_width(cells[i]);
        int padding = width < grid->widths[i] ? (int)(grid->widths[i] - width) : 0;
        int before = is_right(grid, i) ? padding : 0;
        buffer_add_format(&line, "%s%*s%s%*s", i ? "  " : "", before, "", cells[i],
                          padding - before, "");
    }
    while (line.size && line.data[line.size - 1] == ' ')
        buffer_cut(&line, line.size - 1);
    printf(is_bold && log_has_colour(stdout) ? "\033[1m%s\033[m\n" : "%s\n", buffer_text(&line));
}

static void widen(struct grid *grid, size_t column, const char *text)
{
    size_t width = utf8_width(text);
    if (width > grid->widths[column] && width <= WIDEST)
        grid->widths[column] = width;
}

void grid_finish(struct grid *grid)
{
    size_t columns = count_columns(grid);
    if (!grid->is_streaming && grid->rows) {
        const char *headers[GRID_COLUMNS];
        size_t count = 0;
        for (; count < GRID_COLUMNS && grid->headers[count]; count++) {
            headers[count] = _(grid->headers[count] + is_right(grid, count));
            widen(grid, count, headers[count]);
        }
        if (grid->title)
            printf("\n%s\n", _(grid->title));
        if (count)
            print_cells(grid, headers, count, true);
        grid->is_streaming = true;
    }
    for (size_t at = 0; at < grid->waiting.count; at += columns)
        print_cells(grid, (const char *const *)grid->waiting.items + at, columns, false);
    strings_free(&grid->waiting);
}

void grid_add(struct grid *grid, const char *const *cells)
{
    for (size_t i = 0; i < count_columns(grid); i++) {
        struct buffer cell = {0};
        utf8_add_printable(&cell, cells[i]);
        if (!grid->is_streaming)
            widen(grid, i, buffer_text(&cell));
        strings_add(&grid->waiting, buffer_take(&cell));
    }
    if (++grid->rows >= SAMPLE_ROWS)
        grid_finish(grid);
}

void grid_add_row(void *grid, const struct rows *row)
{
    const char *cells[GRID_COLUMNS];
    for (size_t i = 0; i < GRID_COLUMNS; i++)
        cells[i] = i < rows_width(row) ? rows_text(row, 0, i) : "";
    grid_add(grid, cells);
}

void print_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    AUTO_FREE char *text = string_vformat(_(format), arguments);
    va_end(arguments);

    AUTO(buffer_free) struct buffer line = {0};
    utf8_add_printable(&line, text);
    puts(buffer_text(&line));
}
