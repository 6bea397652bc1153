/* The rows of an XLSX sheet. A record's line is its row number. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "format/formats.h"
#include "format/xlsx_book.h"
#include "format/xlsx_extras.h"

struct xlsx_reader {
    struct reader reader;
    struct xlsx_book book;
    struct xml *xml;
    long row;
    struct buffer value;
    struct buffer shown;
    struct buffer plain;

    size_t extras_sheet; /* one more than its index */
    struct xlsx_extras extras;
    size_t next_extra;
    struct merges merges;
};

static bool add_as_shown(struct xlsx_reader *xlsx, bool is_date, size_t style, struct error *error)
{
    struct buffer *value = &xlsx->value;
    struct record *record = &xlsx->reader.record;
    buffer_cut(&xlsx->shown, 0);
    buffer_cut(&xlsx->plain, 0);
    if (is_date && value->size > 10 && !value->data[11 + strspn(value->data + 11, "0:.Z")])
        buffer_cut(value, 10);
    if (is_date)
        xlsx_add_date(&xlsx->book, style, value->data, &xlsx->shown);
    else
        xlsx_add_number(&xlsx->book, style, value->data, &xlsx->shown, &xlsx->plain);
    return record_add_reread(record, buffer_text(&xlsx->shown),
                             buffer_text(is_date ? value : &xlsx->plain), error);
}

static bool read_cell(struct xlsx_reader *xlsx, struct error *error)
{
    struct xml *xml = xlsx->xml;
    struct record *record = &xlsx->reader.record;
    const char *style_text = xml_attribute(xml, "s");
    size_t style = style_text ? strtoul(style_text, NULL, 10) : 0;
    char type[12];
    snprintf(type, sizeof type, "%s", xml_attribute(xml, "t") ? xml_attribute(xml, "t") : "n");
    record->width = xlsx_column_of(xml_attribute(xml, "r"), record->width);

    buffer_cut(&xlsx->value, 0);
    bool has_formula = false;
    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        has_formula |= xml_is(xml, "f");
        if (xml_is(xml, "is"))
            buffer_cut(&xlsx->value, 0);
        if ((xml_is(xml, "is") && !xlsx_add_rich_text(xml, &xlsx->value, error)) ||
            (xml_is(xml, "v") && !xlsx->value.size && !xml_add_content(xml, &xlsx->value, error)))
            return false;
    }
    if (step == STEP_FAILED)
        return false;

    const struct buffer *text = &xlsx->value;
    if (!text->size) {
        if (has_formula && !strcmp(type, "n"))
            record->problem =
                _("a formula has no saved result; open the workbook and save it again");
    } else if (!strcmp(type, "s")) {
        return xlsx_book_put_string(&xlsx->book, strtoul(text->data, NULL, 10), record, error);
    } else if (!strcmp(type, "b")) {
        return record_add(record, span_of(*text->data == '0' ? "FALSE" : "TRUE"), error);
    } else if (!strcmp(type, "str")) {
        xlsx_unescape(&xlsx->value, 0);
    } else if (!strcmp(type, "d") || !strcmp(type, "n")) {
        return add_as_shown(xlsx, *type == 'd', style, error);
    }
    return record_add(record, (struct span){buffer_text(text), text->size}, error);
}

static enum step xlsx_next(struct reader *reader, struct error *error)
{
    struct xlsx_reader *xlsx = (struct xlsx_reader *)reader;
    struct xml *xml = xlsx->xml;
    enum step step;
    while ((step = xml_find(xml, "row", error)) == STEP_ITEM && xml_depth(xml) != 2)
        continue;
    if (step != STEP_ITEM)
        return step;

    const char *number = xml_attribute(xml, "r");
    long row = number ? strtol(number, NULL, 10) : 0;
    xlsx->row = row > 0 && row < INT32_MAX / 2 ? row : xlsx->row + 1;
    record_begin(&reader->record, xlsx->row);
    reader->progress = xml_progress(xml);
    while ((step = xml_next_child(xml, 2, error)) == STEP_ITEM)
        if (xml_is(xml, "c") && !read_cell(xlsx, error))
            return STEP_FAILED;
    if (step != STEP_END || !merges_fill(&xlsx->merges, &reader->record, error))
        return STEP_FAILED;
    xlsx_extras_apply(&xlsx->extras, &xlsx->next_extra, &reader->record, &xlsx->merges);
    return STEP_ITEM;
}

static bool xlsx_start(struct reader *reader, size_t sheet, struct error *error)
{
    struct xlsx_reader *xlsx = (struct xlsx_reader *)reader;
    xml_close(&xlsx->xml);
    merges_free(&xlsx->merges);
    xlsx->row = 0;
    xlsx->next_extra = 0;
    if (!xlsx_book_load_strings(&xlsx->book, error))
        return false;
    const char *part = xlsx->book.sheet_parts.items[sheet];
    if (xlsx->extras_sheet != sheet + 1) {
        xlsx_extras_free(&xlsx->extras);
        xlsx_extras_read(&xlsx->extras, xlsx->book.package, part);
        xlsx->extras_sheet = sheet + 1;
    }
    xlsx->xml = package_read(xlsx->book.package, part, error);
    return xlsx->xml != NULL;
}

static void xlsx_release(struct reader *reader)
{
    struct xlsx_reader *xlsx = (struct xlsx_reader *)reader;
    xml_close(&xlsx->xml);
    xlsx_book_free(&xlsx->book);
    buffer_free(&xlsx->value);
    buffer_free(&xlsx->shown);
    buffer_free(&xlsx->plain);
    xlsx_extras_free(&xlsx->extras);
    merges_free(&xlsx->merges);
}

struct reader *xlsx_reader_open(struct package *package, struct error *error)
{
    static const struct reader_methods methods = {xlsx_start, xlsx_next, xlsx_release};
    struct xlsx_reader *xlsx = memory_new(sizeof *xlsx);
    struct reader *reader = &xlsx->reader;
    *reader = (struct reader){.methods = &methods, .format = "XLSX", .content = CONTENT_TABLE};
    xlsx->book.package = package;
    if (!xlsx_book_load(&xlsx->book, reader, error))
        reader_close(&reader);
    return reader;
}
