#include "report/workbook.h"

#include <stdlib.h>
#include <string.h>
#include <xlsxwriter.h>

#include "base/buffer.h"
#include "text/text.h"

/* Drop-downs stay in memory until the end, so only the first rows get one. */
enum {
    MOST_DROP_DOWNS = 5000,
    MOST_CHOICES = 60,
    LONGEST_LIST = 250,
    USUAL_WIDTH = 20
};

struct workbook {
    lxw_workbook *book;
    lxw_worksheet *sheet;
    lxw_worksheet *choices; /* hidden, for the lists that do not fit a rule */
    lxw_format *header;
    lxw_format *text;
    lxw_format *blank;
    lxw_row_t row;
    bool has_widths;
    lxw_error fault;
};

static lxw_format *add_text_format(lxw_workbook *book)
{
    lxw_format *format = memory_checked(workbook_add_format(book));
    format_set_num_format(format, "@"); /* so that 007 stays 007 when it is edited */
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    return format;
}

struct workbook *workbook_begin(const char *path, const char *name, struct error *error)
{
    lxw_workbook_options options = {.constant_memory = LXW_TRUE, .tmpdir = getenv("TMPDIR")};
    lxw_workbook *book = memory_checked(workbook_new_opt(path, &options));
    lxw_worksheet *sheet = workbook_add_worksheet(book, name);
    if (!sheet) {
        lxw_workbook_free(book);
        error_set(error, ERROR_UNAVAILABLE, "could not make a temporary file for the workbook");
        return NULL;
    }

    struct workbook *workbook = memory_new(sizeof *workbook);
    *workbook = (struct workbook){book, sheet, .header = add_text_format(book),
                                  .text = add_text_format(book), .blank = add_text_format(book)};
    format_set_bold(workbook->header);
    format_set_bottom(workbook->header, LXW_BORDER_THIN);
    format_set_bg_color(workbook->blank, 0xfff6d5);
    format_set_border(workbook->blank, LXW_BORDER_HAIR);
    worksheet_freeze_panes(sheet, 1, 0);
    return workbook;
}

void workbook_set_widths(struct workbook *workbook, const int *widths)
{
    workbook->has_widths = true;
    format_set_text_wrap(workbook->text);
    for (lxw_col_t column = 0; widths[column]; column++)
        worksheet_set_column(workbook->sheet, column, column, widths[column], NULL);
}

/* The library passes "_x000D_" and "<r>…</r>" through, and readers would take them for markup. */
static void write_text(struct workbook *workbook, lxw_worksheet *sheet, size_t column,
                       const char *text, lxw_format *format)
{
    AUTO(buffer_free) struct buffer escaped = {0};
    if (strstr(text, "_x") || strstr(text, "\xef\xbf") || !strncmp(text, "<r>", 3)) {
        for (const char *c = text; *c; c++) {
            /* XML has no place for U+FFFE and U+FFFF. */
            if (!strncmp(c, "\xef\xbf", 2) && (c[2] == '\xbe' || c[2] == '\xbf')) {
                buffer_add_text(&escaped, c[2] == '\xbe' ? "_xFFFE_" : "_xFFFF_");
                c += 2;
                continue;
            }
            if ((c == text && *c == '<') ||
                (!strncmp(c, "_x", 2) && strspn(c + 2, "0123456789abcdefABCDEF") == 4 &&
                 c[6] == '_'))
                buffer_add_format(&escaped, "_x%04X_", (unsigned)*c);
            else
                buffer_add_char(&escaped, *c);
        }
        text = escaped.data;
    }
    lxw_error fault = worksheet_write_string(sheet, workbook->row, (lxw_col_t)column, text, format);
    workbook->fault = workbook->fault ? workbook->fault : fault;
}

void workbook_put(struct workbook *workbook, size_t column, const char *text)
{
    if (!workbook->row && !workbook->has_widths)
        worksheet_set_column(workbook->sheet, (lxw_col_t)column, (lxw_col_t)column, USUAL_WIDTH,
                             workbook->text);
    if (*text)
        write_text(workbook, workbook->sheet, column, text,
                   workbook->row ? workbook->text : workbook->header);
}

static bool list_on_hidden_sheet(struct workbook *workbook, const struct strings *choices,
                                 char *range)
{
    if (!workbook->choices &&
        (workbook->choices = workbook_add_worksheet(workbook->book, "choices")))
        worksheet_hide(workbook->choices);
    for (size_t i = 0; workbook->choices && i < choices->count; i++)
        write_text(workbook, workbook->choices, i, choices->items[i], workbook->text);
    lxw_rowcol_to_formula_abs(range, "choices", workbook->row, 0, workbook->row,
                              (lxw_col_t)(choices->count - 1));
    return workbook->choices != NULL;
}

void workbook_put_blank(struct workbook *workbook, size_t column, const char *choices)
{
    worksheet_write_blank(workbook->sheet, workbook->row, (lxw_col_t)column, workbook->blank);
    if (workbook->row > MOST_DROP_DOWNS)
        return;

    /* A list goes into the rule itself where it can: version 1.1.4 leaks a few bytes for a range.
     */
    bool fits_rule = strlen(choices) <= LONGEST_LIST && !strpbrk(choices, ",\"");
    AUTO(strings_free) struct strings list = {0};
    char *items[MOST_CHOICES + 1] = {0};
    for (struct span choice;
         list.count < MOST_CHOICES && span_next_entry(&choices, '\n', &choice);) {
        strings_add(&list, string_slice(choice.text, choice.size));
        items[list.count - 1] = list.items[list.count - 1];
    }

    /* The list suggests; any other answer may be typed. */
    lxw_data_validation rule = {.validate = LXW_VALIDATION_TYPE_LIST,
                                .show_error = LXW_VALIDATION_OFF};
    char range[LXW_MAX_FORMULA_RANGE_LENGTH];
    if (fits_rule) {
        rule.value_list = (void *)items;
    } else if (list_on_hidden_sheet(workbook, &list, range)) {
        rule.validate = LXW_VALIDATION_TYPE_LIST_FORMULA;
        rule.value_formula = range;
    } else {
        return;
    }
    worksheet_data_validation_cell(workbook->sheet, workbook->row, (lxw_col_t)column, &rule);
}

bool workbook_end_row(struct workbook *workbook, struct error *error)
{
    workbook->row++;
    if (workbook->fault == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
        error_set(error, ERROR_DATA,
                  "row %u has a text longer than the 32,767 characters of an XLSX cell",
                  workbook->row);
    else if (workbook->fault == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
        error_set(error, ERROR_DATA, "there are more rows than the 1,048,576 of an XLSX sheet");
    else if (workbook->fault)
        return error_set(error, ERROR_UNAVAILABLE, "could not write the workbook: %s",
                         lxw_strerror(workbook->fault));
    return !workbook->fault || error_hint(error, "Write CSV instead, which has no such limit.");
}

bool workbook_finish(struct workbook **workbook, struct error *error)
{
    lxw_error fault = workbook_close((*workbook)->book);
    free(*workbook);
    *workbook = NULL;
    return !fault || error_set(error, ERROR_UNAVAILABLE, "could not write the workbook: %s",
                               lxw_strerror(fault));
}
