#include "format/xlsx_book.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/files.h"
#include "base/limits.h"
#include "text/calendar.h"

/* Excel itself allows fewer of each. */
enum {
    MOST_STYLES = 1 << 17,
    MOST_FORMATS = 1 << 12,
    MOST_PARTS = 1 << 12
};

/* A part's relationships, as three lists in step. */
struct links {
    struct strings ids;
    struct strings types;
    struct strings targets;
};

static void links_free(struct links *links)
{
    strings_free(&links->ids);
    strings_free(&links->types);
    strings_free(&links->targets);
}

static bool read_links(struct package *package, const char *part, struct links *links,
                       struct error *error)
{
    int folder = (int)(path_name(part) - part);
    AUTO_FREE char *name = string_format("%.*s_rels/%s.rels", folder, part, part + folder);
    if (!package_has(package, name))
        return true;
    AUTO(xml_close) struct xml *xml = package_read(package, name, error);
    enum step step = STEP_FAILED;
    while (xml && (step = xml_find(xml, "Relationship", error)) == STEP_ITEM) {
        const char *id = xml_attribute(xml, "Id");
        const char *type = xml_attribute(xml, "Type");
        const char *target = xml_attribute(xml, "Target");
        if (!id || !type || !target || links->ids.count == MOST_PARTS ||
            strlen(id) + strlen(type) + strlen(target) > 4096)
            continue;
        strings_add(&links->ids, string_copy(id));
        strings_add(&links->types, string_copy(path_name(type)));
        strings_add(&links->targets, *target == '/'
                                         ? string_copy(target + 1)
                                         : string_format("%.*s%s", folder, part, target));
    }
    return step == STEP_END;
}

/* The target whose entry in `list`, the ids or the types, is `value`. */
static const char *target_of(const struct links *links, const struct strings *list,
                             const char *value, const char *fallback)
{
    for (size_t i = 0; value && i < list->count; i++)
        if (!strcmp(list->items[i], value))
            return links->targets.items[i];
    return fallback;
}

static bool read_workbook(struct xlsx_book *book, const char *part, const struct links *links,
                          struct strings *sheets, struct error *error)
{
    AUTO(xml_close) struct xml *xml = package_read(book->package, part, error);
    enum step step = STEP_FAILED;
    book->has_leap_day_1900 = true;
    while (xml && (step = xml_next(xml, error)) == STEP_ITEM) {
        const char *value;
        if (xml_is(xml, "workbookPr") && (value = xml_attribute(xml, "date1904")))
            book->counts_from_1904 = text_is_among(value, "1 true");
        if (xml_is(xml, "fileVersion") && (value = xml_attribute(xml, "appName")))
            book->has_leap_day_1900 = strcmp(value, "Calc") != 0;
        if (xml_is(xml, "sheet") && (value = xml_attribute(xml, "name")) &&
            sheets->count < MOST_PARTS) {
            AUTO_FREE char *usual = string_format("xl/worksheets/sheet%zu.xml", sheets->count + 1);
            strings_add(
                &book->sheet_parts,
                string_copy(target_of(links, &links->ids, xml_attribute(xml, "id"), usual)));
            strings_add(sheets, string_format("%.*s", (int)strnlen(value, 1000), value));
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

static bool read_strings(struct xlsx_book *book, const char *part, struct error *error)
{
    bool fits = package_size(book->package, part) <= LIMIT_SHARED_STRINGS;
    AUTO(xml_close) struct xml *xml = fits ? package_read(book->package, part, error) : NULL;
    AUTO(buffer_free) struct buffer text = {0};
    enum step step = STEP_FAILED;
    while (xml && fits && (step = xml_next_child(xml, 0, error)) == STEP_ITEM) {
        buffer_cut(&text, 0);
        if (!xlsx_add_rich_text(xml, &text, error))
            return false;
        book->string_starts =
            memory_grow(book->string_starts, book->string_count, sizeof *book->string_starts);
        book->string_starts[book->string_count++] = (uint32_t)book->strings.size;
        buffer_add(&book->strings, buffer_text(&text), text.size + 1);
        fits = book->strings.size <= LIMIT_SHARED_STRINGS;
    }
    if (!fits) {
        error_set(error, ERROR_DATA, "the workbook's shared strings are over the limit of 512 MiB");
        return error_hint(error, "Save the sheet as CSV, which has no such limit.");
    }
    return step == STEP_END;
}

static struct xlsx_style style_of_code(const char *code)
{
    size_t zeros = strspn(code, "0");
    if (zeros > 1 && zeros < 20 && !code[zeros])
        return (struct xlsx_style){STYLE_NUMBER, (int)zeros};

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
        return (struct xlsx_style){STYLE_DATE, 0};
    if (has['y' - 'a'])
        return (struct xlsx_style){has['m' - 'a'] ? STYLE_MONTH : STYLE_YEAR, 0};
    return (struct xlsx_style){
        has['h' - 'a'] || (has['m' - 'a'] && has['s' - 'a']) ? STYLE_TIME : STYLE_NUMBER, 0};
}

static struct xlsx_style built_in_style(long id)
{
    if (id == 17)
        return (struct xlsx_style){STYLE_MONTH, 0};
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47))
        return (struct xlsx_style){STYLE_TIME, 0};
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (struct xlsx_style){is_date ? STYLE_DATE : STYLE_NUMBER, 0};
}

static bool read_styles(struct xlsx_book *book, const char *part, struct error *error)
{
    AUTO_FREE struct xlsx_style *formats = memory_new(MOST_FORMATS * sizeof *formats);
    for (long id = 0; id < MOST_FORMATS; id++)
        formats[id] = built_in_style(id);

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
            if (lists_formats && code && id < MOST_FORMATS) {
                formats[id] = style_of_code(code);
            } else if (!lists_formats && book->style_count < MOST_STYLES) {
                book->styles = memory_grow(book->styles, book->style_count, sizeof *book->styles);
                book->styles[book->style_count++] = formats[id < MOST_FORMATS ? id : 0];
            }
        }
    }
    return step == STEP_END;
}

bool xlsx_book_load(struct xlsx_book *book, struct strings *sheets, struct error *error)
{
    AUTO(links_free) struct links top = {0};
    AUTO(links_free) struct links links = {0};
    if (!read_links(book->package, "", &top, error))
        return false;
    const char *workbook = target_of(&top, &top.types, "officeDocument", "xl/workbook.xml");
    if (package_has(book->package, workbook) && text_has_suffix(workbook, ".xml") &&
        (!read_links(book->package, workbook, &links, error) ||
         !read_workbook(book, workbook, &links, sheets, error)))
        return false;
    if (!sheets->count) {
        error_set(
            error, ERROR_DATA,
            "it is no XLSX or ODS workbook, but another office file or a ZIP file within one");
        return error_hint(error, "Unpack it, or save its table as XLSX, ODS or CSV.");
    }

    const char *strings = target_of(&links, &links.types, "sharedStrings", "xl/sharedStrings.xml");
    const char *styles = target_of(&links, &links.types, "styles", "xl/styles.xml");
    return (!package_has(book->package, strings) || read_strings(book, strings, error)) &&
           (!package_has(book->package, styles) || read_styles(book, styles, error));
}

static struct day day_of_serial(const struct xlsx_book *book, long serial)
{
    if (book->counts_from_1904)
        return day_add((struct day){1904, 1, 1}, serial);
    if (book->has_leap_day_1900 && serial == 60)
        return (struct day){1900, 2, 29};
    return day_add((struct day){1899, 12, 30},
                   serial + (book->has_leap_day_1900 && serial > 0 && serial < 60));
}

void xlsx_add_number(const struct xlsx_book *book, size_t index, const char *number,
                     struct buffer *out)
{
    struct xlsx_style style =
        index < book->style_count ? book->styles[index] : (struct xlsx_style){0};
    char *end;
    double value = strtod(number, &end);
    bool is_in_calendar = value > -693594 && value < 2957000;
    if (*end || end == number ||
        (style.type == STYLE_NUMBER && !style.zeros && text_is_number(number))) {
        buffer_add_text(out, number);
    } else if (style.type == STYLE_NUMBER || !is_in_calendar) {
        /* Fifteen digits are what a spreadsheet shows; the file has 1.1000000000000001. */
        buffer_add_format(out, "%0*.15g", style.zeros, value);
    } else {
        long long seconds = llround(value * 86400);
        long time = (long)((seconds % 86400 + 86400) % 86400);
        struct day day = day_of_serial(book, (long)((seconds - time) / 86400));
        /* Typing "Mai 1921" makes the 1st of May and hides the day. */
        bool is_first = day.day == 1 && !time;
        size_t size = strlen("1921-05-01");
        if (is_first && style.type == STYLE_MONTH)
            size = strlen("1921-05");
        else if (is_first && style.type == STYLE_YEAR && day.month == 1)
            size = strlen("1921");
        if (style.type != STYLE_TIME)
            buffer_add(out, day_format(day).iso, size);
        if (style.type == STYLE_TIME || time)
            buffer_add_format(out, "%s%02lld:%02ld:%02ld", style.type == STYLE_TIME ? "" : " ",
                              (style.type == STYLE_TIME && seconds > 0 ? seconds : time) / 3600,
                              time / 60 % 60, time % 60);
    }
}

void xlsx_book_free(struct xlsx_book *book)
{
    package_close(&book->package);
    strings_free(&book->sheet_parts);
    buffer_free(&book->strings);
    free(book->string_starts);
    free(book->styles);
}
