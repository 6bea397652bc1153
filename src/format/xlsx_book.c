#include "format/xlsx_book.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/limits.h"
#include "format/number_format.h"
#include "format/xlsx_links.h"
#include "text/calendar.h"

/* Excel itself allows fewer of each. */
enum {
    MOST_STYLES = 1 << 17,
    MOST_FORMATS = 1 << 12,
    MOST_PARTS = 1 << 12,
    STARTS_STEP = 1 << 16
};

static bool read_workbook(struct xlsx_book *book, const char *part, const struct links *links,
                          struct reader *reader, struct error *error)
{
    struct strings *sheets = &reader->sheets;
    AUTO(xml_close) struct xml *xml = package_read(book->package, part, error);
    enum step step = STEP_FAILED;
    while (xml && (step = xml_next(xml, error)) == STEP_ITEM) {
        const char *value;
        if (xml_is(xml, "workbookPr") && (value = xml_attribute(xml, "date1904")))
            reader->counts_from_1904 = book->counts_from_1904 = text_is_among(value, "1 true");
        if (xml_is(xml, "fileVersion") && (value = xml_attribute(xml, "appName")))
            book->is_libreoffice = !strcmp(value, "Calc");
        if (xml_is(xml, "sheet") && (value = xml_attribute(xml, "name")) &&
            sheets->count < MOST_PARTS) {
            AUTO_FREE char *usual = string_format("xl/worksheets/sheet%zu.xml", sheets->count + 1);
            strings_add(
                &book->sheet_parts,
                string_copy(links_target(links, &links->ids, xml_attribute(xml, "id"), usual)));
            strings_add(sheets, string_format("%.*s", (int)strnlen(value, 1000), value));
            if (xml_attribute(xml, "state") && strcmp(xml_attribute(xml, "state"), "visible") != 0)
                strings_add(&reader->hidden, string_copy(sheets->items[sheets->count - 1]));
        }
    }
    return step == STEP_END;
}

void xlsx_unescape(struct buffer *text, size_t from)
{
    if (from == text->size || !memchr(text->data + from, '_', text->size - from))
        return;
    size_t kept = from;
    for (size_t at = from; at < text->size;) {
        const char *rest = text->data + at;
        bool is_escape = !strncmp(rest, "_x", 2) &&
                         strspn(rest + 2, "0123456789abcdefABCDEF") == 4 && rest[6] == '_';
        int32_t c = is_escape ? (int32_t)strtol(rest + 2, NULL, 16) : 0;
        if (is_escape && utf8proc_codepoint_valid(c)) {
            kept += (size_t)utf8proc_encode_char(c, (utf8proc_uint8_t *)text->data + kept);
            at += 7;
        } else {
            text->data[kept++] = text->data[at++];
        }
    }
    buffer_cut(text, kept);
}

bool xlsx_add_rich_text(struct xml *xml, struct buffer *out, struct error *error)
{
    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        size_t from = out->size;
        if (xml_is(xml, "t")) {
            if (!xml_add_content(xml, out, error))
                return false;
            xlsx_unescape(out, from);
        } else if (xml_is(xml, "r") && !xlsx_add_rich_text(xml, out, error)) {
            return false;
        }
    }
    return step == STEP_END;
}

/* They may be so large that a limit on memory must refuse the file, and not end the process. */
static bool make_room(struct xlsx_book *book, size_t size)
{
    size_t count = book->string_count;
    if (count % STARTS_STEP == 0) {
        uint32_t *starts = realloc(book->string_starts, (count + STARTS_STEP) * sizeof *starts);
        if (!starts)
            return false;
        book->string_starts = starts;
    }
    size_t needed = book->strings_size + size;
    if (needed > book->strings_room) {
        book->strings_room = needed + needed / 8 + STARTS_STEP;
        char *strings = realloc(book->strings, book->strings_room);
        if (!strings)
            return false;
        book->strings = strings;
    }
    return true;
}

static bool refuse_strings(struct xlsx_book *book, const char *cause, struct error *error)
{
    string_replace(&book->strings, NULL);
    book->string_count = book->strings_size = book->strings_room = 0;
    error_set(error, ERROR_DATA, "the workbook's shared strings are %s", cause);
    return error_hint(error, "Save the sheet as CSV, which has no such limit.");
}

bool xlsx_book_add_string(struct xlsx_book *book, const struct buffer *text, struct error *error)
{
    if (book->strings_size + text->size >= LIMIT_SHARED_STRINGS)
        return refuse_strings(book, _("over the limit of 512 MiB"), error);
    if (!make_room(book, text->size + 1))
        return refuse_strings(book, _("more than there is memory for"), error);
    book->string_starts[book->string_count++] = (uint32_t)book->strings_size;
    memcpy(book->strings + book->strings_size, buffer_text(text), text->size + 1);
    book->strings_size += text->size + 1;
    return true;
}

bool xlsx_book_put_string(const struct xlsx_book *book, size_t index, struct record *record,
                          struct error *error)
{
    if (index >= book->string_count)
        return error_set(error, ERROR_DATA,
                         "the workbook is damaged: line %ld uses a string that is not in it",
                         record->line);
    size_t start = book->string_starts[index];
    size_t end =
        index + 1 < book->string_count ? book->string_starts[index + 1] : book->strings_size;
    return record_add(record, (struct span){book->strings + start, end - start - 1}, error);
}

bool xlsx_book_load_strings(struct xlsx_book *book, struct error *error)
{
    const char *part = book->strings_part;
    if (!part)
        return true;
    if (package_size(book->package, part) > LIMIT_SHARED_STRINGS)
        return refuse_strings(book, _("over the limit of 512 MiB"), error);
    AUTO(xml_close) struct xml *xml = package_read(book->package, part, error);
    AUTO(buffer_free) struct buffer text = {0};
    enum step step = STEP_FAILED;
    book->string_count = book->strings_size = 0;
    while (xml && (step = xml_next_child(xml, 0, error)) == STEP_ITEM) {
        buffer_cut(&text, 0);
        if (!xlsx_add_rich_text(xml, &text, error) || !xlsx_book_add_string(book, &text, error))
            return false;
    }
    if (step == STEP_END)
        string_replace(&book->strings_part, NULL);
    return step == STEP_END;
}

static struct xlsx_style style_of_code(const char *code)
{
    size_t zeros = strspn(code, "0");
    if (zeros > 1 && zeros < 20 && !code[zeros])
        return (struct xlsx_style){STYLE_NUMBER, .zeros = (int)zeros};

    const char *whole = code;
    bool has[26] = {false};
    for (; *code && *code != ';'; code++) {
        if (*code == '"' || *code == '[') {
            has['h' - 'a'] |= code[0] == '[' && code[1] == 'h';
            code = strchr(code + 1, *code == '"' ? '"' : ']');
            if (!code)
                break;
        } else if (strchr("\\_*", *code) && code[1]) {
            code++;
        } else if (isalpha((unsigned char)*code)) {
            has[tolower((unsigned char)*code) - 'a'] = true;
        }
    }
    if (has['d' - 'a'] && !has['n' - 'a']) /* not the German "Standard" */
        return (struct xlsx_style){.type = has['y' - 'a'] || has['e' - 'a'] || has['j' - 'a']
                                               ? STYLE_DATE
                                               : STYLE_NO_YEAR};
    if (has['y' - 'a'])
        return (struct xlsx_style){.type = has['m' - 'a'] ? STYLE_MONTH : STYLE_YEAR};
    bool is_time = has['h' - 'a'] || (has['m' - 'a'] && has['s' - 'a']);
    return (struct xlsx_style){is_time ? STYLE_TIME : STYLE_NUMBER, .code = whole};
}

static struct xlsx_style built_in_style(long id)
{
    if (id == 17)
        return (struct xlsx_style){.type = STYLE_MONTH};
    if (id == 16)
        return (struct xlsx_style){.type = STYLE_NO_YEAR};
    if (id == 2 || id == 4)
        return (struct xlsx_style){STYLE_NUMBER, .code = "0.00"};
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47))
        return (struct xlsx_style){.type = STYLE_TIME};
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (struct xlsx_style){.type = is_date ? STYLE_DATE : STYLE_NUMBER};
}

static struct xlsx_style *format_of(struct xlsx_book *book, unsigned long id)
{
    if (!book->formats) {
        book->formats = memory_new(MOST_FORMATS * sizeof *book->formats);
        for (long n = 0; n < MOST_FORMATS; n++)
            book->formats[n] = built_in_style(n);
    }
    return &book->formats[id < MOST_FORMATS ? id : 0];
}

void xlsx_book_add_format(struct xlsx_book *book, unsigned long id, const char *code)
{
    if (id >= MOST_FORMATS || book->codes.count == MOST_FORMATS)
        return;
    strings_add(&book->codes, string_slice(code, 1000));
    *format_of(book, id) = style_of_code(book->codes.items[book->codes.count - 1]);
}

void xlsx_book_add_style(struct xlsx_book *book, unsigned long format)
{
    if (book->style_count == MOST_STYLES)
        return;
    book->styles = memory_grow(book->styles, book->style_count, sizeof *book->styles);
    book->styles[book->style_count++] = *format_of(book, format);
}

static bool read_styles(struct xlsx_book *book, const char *part, struct error *error)
{
    AUTO(xml_close) struct xml *xml = package_read(book->package, part, error);
    enum step step = STEP_FAILED;
    while (xml && (step = xml_next_child(xml, 0, error)) == STEP_ITEM) {
        bool lists_formats = xml_is(xml, "numFmts");
        if (!lists_formats && !xml_is(xml, "cellXfs"))
            continue;
        while (xml_next_child(xml, 1, error) == STEP_ITEM) {
            const char *number = xml_attribute(xml, "numFmtId");
            const char *code = xml_attribute(xml, "formatCode");
            unsigned long id = number ? strtoul(number, NULL, 10) : 0;
            if (!lists_formats)
                xlsx_book_add_style(book, id);
            else if (code)
                xlsx_book_add_format(book, id, code);
        }
    }
    return step == STEP_END;
}

bool xlsx_book_load(struct xlsx_book *book, struct reader *reader, struct error *error)
{
    AUTO(links_free) struct links top = {0};
    AUTO(links_free) struct links links = {0};
    if (!links_read(book->package, "", MOST_PARTS, &top, error))
        return false;
    const char *workbook = links_target(&top, &top.types, "officeDocument", "xl/workbook.xml");
    if (package_has(book->package, workbook) && text_has_suffix(workbook, ".xml") &&
        (!links_read(book->package, workbook, MOST_PARTS, &links, error) ||
         !read_workbook(book, workbook, &links, reader, error)))
        return false;
    if (!reader->sheets.count) {
        error_set(
            error, ERROR_DATA,
            "it is no XLSX or ODS workbook, but another office file or a ZIP file within one");
        return error_hint(error, "Unpack it, or save its table as XLSX, ODS or CSV.");
    }

    const char *strings =
        links_target(&links, &links.types, "sharedStrings", "xl/sharedStrings.xml");
    const char *styles = links_target(&links, &links.types, "styles", "xl/styles.xml");
    book->strings_part = package_has(book->package, strings) ? string_copy(strings) : NULL;
    return !package_has(book->package, styles) || read_styles(book, styles, error);
}

static struct day day_of_serial(const struct xlsx_book *book, long serial)
{
    if (book->counts_from_1904)
        return day_add((struct day){1904, 1, 1}, serial);
    if (!book->is_libreoffice && serial == 60)
        return (struct day){1900, 2, 29};
    return day_add((struct day){1899, 12, 30},
                   serial + (!book->is_libreoffice && serial > 0 && serial < 60));
}

static struct xlsx_style style_at(const struct xlsx_book *book, size_t index)
{
    return index < book->style_count ? book->styles[index] : (struct xlsx_style){0};
}

/* Typing "Mai 1921" makes the 1st of May and hides the day. Typing "4.3." makes a day of the
 * current year. */
static void add_day(struct buffer *out, struct day day, struct xlsx_style style, bool has_time)
{
    bool is_first = day.day == 1 && !has_time;
    size_t size = strlen("1921-05-01");
    if (is_first && style.type == STYLE_MONTH)
        size = strlen("1921-05");
    else if (is_first && style.type == STYLE_YEAR && day.month == 1)
        size = strlen("1921");
    if (style.type == STYLE_NO_YEAR)
        buffer_add_format(out, "%d.%d.", day.day, day.month);
    else if (style.type != STYLE_TIME)
        buffer_add(out, day_format(day).iso, size);
}

static void add_moment(const struct xlsx_book *book, struct xlsx_style style, double value,
                       bool is_as_shown, struct buffer *out)
{
    long long seconds = llround(value * 86400);
    long time = (long)((seconds % 86400 + 86400) % 86400);
    struct day day = day_of_serial(book, (long)((seconds - time) / 86400));
    if (!is_as_shown && style.type == STYLE_NO_YEAR)
        style.type = STYLE_DATE;
    add_day(out, is_as_shown && book->is_libreoffice ? day_as_then_named(day) : day, style, time);
    if (style.type == STYLE_TIME || time)
        buffer_add_format(out, "%s%02lld:%02ld:%02ld", style.type == STYLE_TIME ? "" : " ",
                          (style.type == STYLE_TIME && seconds > 0 ? seconds : time) / 3600,
                          time / 60 % 60, time % 60);
}

void xlsx_add_number(const struct xlsx_book *book, size_t index, const char *number,
                     struct buffer *out, struct buffer *plain)
{
    struct xlsx_style style = style_at(book, index);
    char *end;
    double value = strtod(number, &end);
    bool is_number = !*end && end != number;
    if (is_number && style.type != STYLE_NUMBER && value > -693594 && value < 2957000) {
        add_moment(book, style, value, false, plain);
        /* The date zero is what a formula gives that refers to an empty cell. */
        if (value > 0 && style.type != STYLE_NO_YEAR)
            buffer_add(out, plain->data, plain->size);
        else if (value != 0 || style.type == STYLE_TIME)
            add_moment(book, style, value, true, out);
        return;
    }
    /* Fifteen digits are what a spreadsheet shows; the file has 1.1000000000000001. */
    if (!is_number || (style.type == STYLE_NUMBER && !style.zeros && text_is_number(number)))
        buffer_add_text(plain, number);
    else
        buffer_add_format(plain, "%0*.15g", style.zeros, value);
    if (!is_number || style.type != STYLE_NUMBER || !style.code ||
        !number_format_add(style.code, value, out))
        buffer_add(out, plain->data, plain->size);
}

void xlsx_add_date(const struct xlsx_book *book, size_t index, const char *date, struct buffer *out)
{
    struct xlsx_style style = style_at(book, index);
    struct day day = {0};
    if (strlen(date) == strlen("1921-05-01") && date[4] == '-' && date[7] == '-')
        day = (struct day){(int)strtol(date, NULL, 10), (int)strtol(date + 5, NULL, 10),
                           (int)strtol(date + 8, NULL, 10)};
    if (!day_is_valid(day) || style.type == STYLE_TIME)
        buffer_add_text(out, date);
    else if (strcmp(date, "1899-12-30") != 0)
        add_day(out, day, style, false);
}

void xlsx_book_free(struct xlsx_book *book)
{
    package_close(&book->package);
    strings_free(&book->sheet_parts);
    strings_free(&book->codes);
    free(book->strings_part);
    free(book->strings);
    free(book->string_starts);
    free(book->styles);
    free(book->formats);
}
