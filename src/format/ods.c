/* The rows of an OpenDocument sheet. A record's line is its row number.
 *
 * A sheet pads itself to a million rows of a thousand cells by repeating blank ones, so repeats
 * are counted and only filled ones are ever produced. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "format/formats.h"
#include "format/merges.h"
#include "format/ods_value.h"

enum {
    MOST_COLUMNS = 1 << 14,
    MOST_SHEETS = 1 << 12,
    SHEET_DEPTH = 3
};

struct ods_reader {
    struct reader reader;
    struct package *package;
    struct xml *xml;
    size_t sheets_entered;
    long row;
    long repeats_left;
    bool is_done;
    bool is_libreoffice;
    struct buffer text;
    char *link; /* the cell's first */
    struct merges merges;
};

static long count_in(const struct xml *xml, const char *attribute)
{
    const char *text = xml_attribute(xml, attribute);
    long count = text ? strtol(text, NULL, 10) : 1;
    if (count > INT32_MAX / 2)
        return INT32_MAX / 2;
    return count < 1 ? 1 : count;
}

/* Adds the text of a paragraph or span, without the comments and drawings anchored in it. */
static bool add_paragraph(struct ods_reader *ods, struct error *error)
{
    struct xml *xml = ods->xml;
    int depth = xml_depth(xml);
    int skipped = 0;
    while (xml_next(xml, error) == STEP_ITEM) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth)
            return true;
        if (skipped) {
            skipped = xml_event(xml) == XML_CLOSE && xml_depth(xml) == skipped ? 0 : skipped;
        } else if (xml_event(xml) == XML_TEXT) {
            buffer_add_text(&ods->text, xml_text(xml));
        } else if (xml_is(xml, "a") && !ods->link) {
            ods->link = string_copy(xml_attribute(xml, "href"));
        } else if (xml_is(xml, "s")) {
            for (long n = count_in(xml, "c"); n && ods->text.size <= LIMIT_CELL; n--)
                buffer_add_char(&ods->text, ' ');
        } else if (xml_is(xml, "tab") || xml_is(xml, "line-break")) {
            buffer_add_char(&ods->text, xml_is(xml, "tab") ? '\t' : '\n');
        } else if (xml_event(xml) == XML_OPEN &&
                   text_is_among(xml_name(xml), "annotation ruby-text note frame")) {
            skipped = xml_depth(xml);
        }
        if (!record_check_cell(ods->row, ods->text.size, error))
            break;
    }
    return false;
}

/* The value behind a date or number, which does not depend on the writer's locale; or NULL. */
static char *stored_value(const struct xml *xml)
{
    const char *type = xml_attribute(xml, "value-type");
    const char *date = xml_attribute(xml, "date-value");
    const char *truth = xml_attribute(xml, "boolean-value");
    if (date) {
        char *iso = string_copy(date);
        char *time = strchr(iso, 'T');
        if (time)
            *time = time[1 + strspn(time + 1, "0:.Z")] ? ' ' : '\0';
        return iso;
    }
    if (truth)
        return string_copy(strcmp(truth, "true") ? "FALSE" : "TRUE");
    return string_copy(
        xml_attribute(xml, type && !strcmp(type, "float") ? "value" : "string-value"));
}

static bool read_cell(struct ods_reader *ods, struct error *error)
{
    struct xml *xml = ods->xml;
    struct record *record = &ods->reader.record;
    long repeats = count_in(xml, "number-columns-repeated");
    bool is_date = xml_attribute(xml, "date-value") != NULL;
    bool is_number = xml_attribute(xml, "value") && !xml_attribute(xml, "boolean-value");
    long last_row = ods->row + count_in(xml, "number-rows-spanned") - 1;
    AUTO_FREE char *value = stored_value(xml);

    string_replace(&ods->link, NULL);
    buffer_cut(&ods->text, 0);
    int depth = xml_depth(xml);
    enum step step;
    for (int paragraphs = 0; (step = xml_next_child(xml, depth, error)) == STEP_ITEM;) {
        if (!xml_is(xml, "p") && !xml_is(xml, "h"))
            continue;
        buffer_add_text(&ods->text, paragraphs++ ? "\n" : "");
        if (!add_paragraph(ods, error))
            return false;
    }
    if (step == STEP_FAILED)
        return false;

    const char *shown = buffer_text(&ods->text);
    bool has_value = value && *value;
    AUTO_FREE char *plain = has_value ? ods_value_plain(value, shown, is_date) : NULL;
    AUTO_FREE char *as_shown = has_value && (is_date || is_number)
                                   ? ods_value_as_shown(value, shown, is_date, ods->is_libreoffice)
                                   : string_copy(plain);
    struct span text = span_of(has_value ? as_shown : shown);
    if (!span_trim(text).size && !(is_date && has_value)) {
        record->width += (size_t)repeats;
        return true;
    }
    if (record->width > MOST_COLUMNS)
        return error_set(error, ERROR_DATA,
                         "line %ld has a cell beyond the last column of any sheet", ods->row);
    while (repeats--) {
        size_t column = record->width;
        if (is_date || is_number
                ? !record_add_reread(record, text.text, plain ? plain : text.text, error)
                : !record_add(record, text, error))
            return false;
        if (ods->link)
            record_note_link(record, column, ods->link);
        merges_add(&ods->merges, record, column, last_row);
    }
    return true;
}

static bool read_row(struct ods_reader *ods, struct error *error)
{
    struct xml *xml = ods->xml;
    struct record *record = &ods->reader.record;
    long repeats = count_in(xml, "number-rows-repeated") - 1;
    record_begin(record, ++ods->row);

    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM)
        if ((xml_is(xml, "table-cell") || xml_is(xml, "covered-table-cell")) &&
            !read_cell(ods, error))
            return false;

    if (record->count)
        ods->repeats_left = repeats;
    else if (ods->row < INT32_MAX / 4)
        ods->row += repeats;
    return step == STEP_END && merges_fill(&ods->merges, record, error);
}

static enum step ods_next(struct reader *reader, struct error *error)
{
    struct ods_reader *ods = (struct ods_reader *)reader;
    if (ods->repeats_left) {
        ods->repeats_left--;
        reader->record.line = ++ods->row;
        return STEP_ITEM;
    }
    /* Rows may stand in groups and header sections, at any depth. */
    while (!ods->is_done) {
        enum step step = xml_next(ods->xml, error);
        if (step != STEP_ITEM)
            return step;
        reader->progress = xml_progress(ods->xml);
        if (xml_is(ods->xml, "table-row"))
            return read_row(ods, error) ? STEP_ITEM : STEP_FAILED;
        ods->is_done = xml_depth(ods->xml) == SHEET_DEPTH;
    }
    return STEP_END;
}

static enum step find_sheet(struct xml *xml, struct error *error)
{
    enum step step;
    while ((step = xml_find(xml, "table", error)) == STEP_ITEM && xml_depth(xml) != SHEET_DEPTH)
        continue;
    return step;
}

static bool ods_start(struct reader *reader, size_t sheet, struct error *error)
{
    struct ods_reader *ods = (struct ods_reader *)reader;
    ods->row = ods->repeats_left = 0;
    ods->is_done = false;
    merges_free(&ods->merges);
    /* All sheets are in one part, so going on to a later one must not begin it again. */
    if (!ods->xml || sheet < ods->sheets_entered) {
        xml_close(&ods->xml);
        ods->xml = package_read(ods->package, "content.xml", error);
        ods->sheets_entered = 0;
    }
    for (; ods->xml && ods->sheets_entered <= sheet; ods->sheets_entered++)
        if (find_sheet(ods->xml, error) == STEP_FAILED)
            xml_close(&ods->xml);
    return ods->xml != NULL;
}

static void ods_release(struct reader *reader)
{
    struct ods_reader *ods = (struct ods_reader *)reader;
    xml_close(&ods->xml);
    package_close(&ods->package);
    buffer_free(&ods->text);
    free(ods->link);
    merges_free(&ods->merges);
}

static bool check_unencrypted(struct package *package, struct error *error)
{
    if (!package_has(package, "META-INF/manifest.xml"))
        return true;
    struct error ignored; /* nothing else is needed from the manifest */
    AUTO(xml_close) struct xml *xml = package_read(package, "META-INF/manifest.xml", &ignored);
    return !xml || xml_find(xml, "encryption-data", &ignored) != STEP_ITEM ||
           error_set(error, ERROR_DATA, "the workbook is encrypted; save it without a password");
}

static bool makes_a_row_filled(const struct xml *xml)
{
    if (xml_event(xml) == XML_TEXT)
        return span_trim(span_of(xml_text(xml))).size > 0;
    AUTO_FREE char *value = xml_event(xml) == XML_OPEN ? stored_value(xml) : NULL;
    return value != NULL;
}

/* The names are spread through the content. On the way this proves it well formed, and counts the
 * rows that repeats would make, before any is made. */
static bool list_sheets(struct ods_reader *ods, struct error *error)
{
    struct strings *sheets = &ods->reader.sheets;
    AUTO(xml_close) struct xml *xml = package_read(ods->package, "content.xml", error);
    AUTO(strings_free) struct strings hiding_styles = {0};
    AUTO_FREE char *style = NULL;
    enum step step = STEP_FAILED;
    for (long repeats = 0, repeated = 0; xml && (step = xml_next(xml, error)) == STEP_ITEM;) {
        if (xml_is(xml, "table") && xml_depth(xml) == SHEET_DEPTH && sheets->count < MOST_SHEETS) {
            const char *name = xml_attribute(xml, "name");
            strings_add(sheets, string_slice(name ? name : "", 1000));
            const char *own_style = xml_attribute(xml, "style-name");
            if (own_style && strings_contain(&hiding_styles, own_style))
                strings_add(&ods->reader.hidden, string_copy(sheets->items[sheets->count - 1]));
        } else if (!sheets->count && xml_is(xml, "style")) {
            string_replace(&style, string_copy(xml_attribute(xml, "name")));
        } else if (!sheets->count && style && xml_is(xml, "table-properties")) {
            const char *display = xml_attribute(xml, "display");
            if (display && !strcmp(display, "false") && hiding_styles.count < MOST_SHEETS)
                strings_add(&hiding_styles, string_slice(style, 1000));
        } else if (xml_event(xml) != XML_TEXT && !strcmp(xml_name(xml), "table-row")) {
            repeats = xml_event(xml) == XML_OPEN ? count_in(xml, "number-rows-repeated") : 0;
        } else if (repeats > 1 && makes_a_row_filled(xml)) {
            repeated += repeats;
            repeats = 0;
        }
        if (repeated > LIMIT_REPEATED_ROWS)
            return error_set(error, ERROR_DATA,
                             "it is over the limit of 10 million rows from repeats");
    }
    if (step == STEP_END && !sheets->count)
        return error_set(error, ERROR_DATA, "it is an OpenDocument file, but no spreadsheet");
    return step == STEP_END;
}

struct reader *ods_reader_open(struct package *package, struct error *error)
{
    static const struct reader_methods methods = {ods_start, ods_next, ods_release};
    struct ods_reader *ods = memory_new(sizeof *ods);
    struct reader *reader = &ods->reader;
    *reader = (struct reader){.methods = &methods, .format = "ODS", .content = CONTENT_TABLE};
    ods->package = package;
    ods->is_libreoffice = package_mentions(package, "meta.xml", "LibreOffice", "OpenOffice");
    if (!check_unencrypted(package, error) || !list_sheets(ods, error))
        reader_close(&reader);
    return reader;
}
