/* Writes rows of text as CSV or XLSX, in such a way that a spreadsheet runs none of it. */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "text/text.h"

struct sheet;

/* Borrows `out`. Excel needs the BOM to read UTF-8; a pipe is better off without. */
struct sheet *sheet_open_csv(FILE *out, bool with_bom);

/* XLSX if `path` ends in ".xlsx", and else CSV. The file appears with sheet_finish(). */
struct sheet *sheet_open_file(const char *path, const char *name, struct error *error);

/* For XLSX, before the first row: the columns' widths in characters, ending with 0. Text wraps. */
void sheet_set_widths(struct sheet *sheet, const int *widths);

/* The first row is the header. */
void sheet_add(struct sheet *sheet, const char *text);

/* An empty cell to fill in; in XLSX with a drop-down of `choices`, which line ends separate. */
void sheet_add_blank(struct sheet *sheet, const char *choices);

/* Reports what has gone wrong with any cell so far. */
bool sheet_end_row(struct sheet *sheet, struct error *error);

bool sheet_finish(struct sheet *sheet, struct error *error);
void sheet_free(struct sheet **address);

/* A CSV cell without the apostrophe that keeps a spreadsheet from running it as a formula. */
struct span sheet_unguard(struct span cell);
