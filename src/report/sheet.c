#include "report/sheet.h"

#include <csv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "report/workbook.h"

struct sheet {
    FILE *csv;
    struct workbook *workbook;
    size_t column;
    struct draft draft;
    char *destination;
};

/* Apostrophes count too, so that taking one off again is never wrong. */
static bool needs_guard(struct span cell)
{
    size_t at = 0;
    while (at < cell.size && (cell.text[at] == '\'' || cell.text[at] == ' '))
        at++;
    return at < cell.size && cell.text[at] && strchr("=+-@\t\r", cell.text[at]);
}

struct span sheet_unguard(struct span cell)
{
    return cell.size && *cell.text == '\'' && needs_guard(cell)
               ? (struct span){cell.text + 1, cell.size - 1}
               : cell;
}

struct sheet *sheet_open_csv(FILE *out, bool with_bom)
{
    struct sheet *sheet = memory_new(sizeof *sheet);
    sheet->csv = out;
    fputs(with_bom ? "\xef\xbb\xbf" : "", out);
    return sheet;
}

struct sheet *sheet_open_file(const char *path, const char *name, struct error *error)
{
    if (text_has_suffix(path, ".ods") || text_has_suffix(path, ".xls")) {
        error_set(error, ERROR_USAGE, "\"%s\" cannot be written in that format", path);
        error_hint(error, "End the name in .xlsx or .csv.");
        return NULL;
    }
    struct draft draft = {0};
    if (!draft_open_output(&draft, path, error))
        return NULL;
    bool is_xlsx = text_has_suffix(path, ".xlsx");
    struct sheet *sheet = is_xlsx ? memory_new(sizeof *sheet) : sheet_open_csv(draft.stream, true);
    sheet->draft = draft;
    sheet->destination = string_copy(path);
    if (is_xlsx && !(sheet->workbook = workbook_begin(draft.path, name, error)))
        sheet_free(&sheet);
    return sheet;
}

void sheet_set_widths(struct sheet *sheet, const int *widths)
{
    if (sheet->workbook)
        workbook_set_widths(sheet->workbook, widths);
}

void sheet_add(struct sheet *sheet, const char *text)
{
    size_t column = sheet->column++;
    if (sheet->workbook) {
        workbook_put(sheet->workbook, column, text);
        return;
    }
    AUTO_FREE char *guarded = needs_guard(span_of(text)) ? string_format("'%s", text) : NULL;
    text = guarded ? guarded : text;
    fputs(column ? "," : "", sheet->csv);
    /* A semicolon or tab is quoted too: where Excel splits on those, a formula could follow. */
    if (strpbrk(text, "\",;\t\r\n"))
        csv_fwrite(sheet->csv, text, strlen(text));
    else
        fputs(text, sheet->csv);
}

void sheet_add_blank(struct sheet *sheet, const char *choices)
{
    if (sheet->workbook)
        workbook_put_blank(sheet->workbook, sheet->column++, choices);
    else
        sheet_add(sheet, "");
}

bool sheet_end_row(struct sheet *sheet, struct error *error)
{
    sheet->column = 0;
    if (sheet->workbook)
        return workbook_end_row(sheet->workbook, error);
    return (fputs("\r\n", sheet->csv) >= 0 && !ferror(sheet->csv)) ||
           error_system(error, ERROR_UNAVAILABLE, "writing failed");
}

bool sheet_finish(struct sheet *sheet, struct error *error)
{
    if (sheet->workbook && !workbook_finish(&sheet->workbook, error))
        return false;
    return !sheet->destination || draft_replace(&sheet->draft, sheet->destination, error);
}

void sheet_free(struct sheet **address)
{
    struct sheet *sheet = *address;
    if (!sheet)
        return;
    struct error ignored;
    if (sheet->workbook)
        workbook_finish(&sheet->workbook, &ignored);
    draft_discard(&sheet->draft);
    free(sheet->destination);
    free(sheet);
    *address = NULL;
}
