/* The least that makes a workbook. */
#pragma once

/* `sheets` has a name and its <row> elements in turn. Styles 1 to 4 are a date, a month, "0000"
 * and a year. */
const char *put_xlsx(const char *path, const char *properties, const char *strings,
                     const char *const *sheets);

/* <row> elements for lines of cells that commas separate. */
const char *xlsx_rows(const char *lines);

const char *put_ods(const char *path, const char *rows);
