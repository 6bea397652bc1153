/* The XLSX side of sheet.h, on libxlsxwriter, which streams rows through a temporary file. */
#pragma once

#include "base/error.h"

struct workbook;

struct workbook *workbook_begin(const char *path, const char *name, struct error *error);
void workbook_set_widths(struct workbook *workbook, const int *widths);
void workbook_put(struct workbook *workbook, size_t column, const char *text);
void workbook_put_blank(struct workbook *workbook, size_t column, const char *choices);
bool workbook_end_row(struct workbook *workbook, struct error *error);

/* Writes the file, and frees the workbook whether that succeeds or not. */
bool workbook_finish(struct workbook **workbook, struct error *error);
