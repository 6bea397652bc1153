#include "format/xlsx_extras.h"

#include <stdlib.h>
#include <string.h>

#include "format/xlsx_links.h"

/* Excel allows a sheet 65,530 links. */
enum {
    MOST_LINKS = 1 << 16,
    MOST_EXTRAS = 1 << 21
};

size_t xlsx_column_of(const char *reference, size_t next)
{
    size_t column = 0;
    for (size_t i = 0; reference && i < 3 && reference[i] >= 'A' && reference[i] <= 'Z'; i++)
        column = column * 26 + (size_t)(reference[i] - 'A' + 1);
    return column > next ? column - 1 : next;
}

static long row_of(const char *reference)
{
    return strtol(reference + strcspn(reference, "0123456789"), NULL, 10);
}

static int by_row(const void *left, const void *right)
{
    long a = ((const struct xlsx_extra *)left)->row;
    long b = ((const struct xlsx_extra *)right)->row;
    return (a > b) - (a < b);
}

void xlsx_extras_add(struct xlsx_extras *extras, struct xlsx_extra extra)
{
    if (extras->count == MOST_EXTRAS || (!extra.address && extra.last_row <= extra.row)) {
        free(extra.address);
        return;
    }
    extras->items = memory_grow(extras->items, extras->count, sizeof extra);
    extras->items[extras->count++] = extra;
}

void xlsx_extras_sort(struct xlsx_extras *extras)
{
    if (extras->count)
        qsort(extras->items, extras->count, sizeof *extras->items, by_row);
}

void xlsx_extras_read(struct xlsx_extras *extras, struct package *package, const char *part)
{
    struct error ignored;
    AUTO(links_free) struct links links = {0};
    if (!package_mentions(package, part, "mergeCell ", "hyperlink ") ||
        !links_read(package, part, MOST_LINKS, &links, &ignored))
        return;
    AUTO(xml_close) struct xml *xml = package_read(package, part, &ignored);
    while (xml && xml_next_child(xml, 0, &ignored) == STEP_ITEM) {
        bool are_links = xml_is(xml, "hyperlinks");
        if (!are_links && !xml_is(xml, "mergeCells"))
            continue;
        while (xml_next_child(xml, 1, &ignored) == STEP_ITEM) {
            const char *range = xml_attribute(xml, "ref");
            if (!range)
                continue;
            struct xlsx_extra extra = {row_of(range), xlsx_column_of(range, 0),
                                       .last_row = row_of(range + strcspn(range, ":"))};
            if (are_links)
                extra.address =
                    string_copy(links_target(&links, &links.ids, xml_attribute(xml, "id"), NULL));
            if (!are_links || extra.address)
                xlsx_extras_add(extras, extra);
        }
    }
    xlsx_extras_sort(extras);
}

void xlsx_extras_free(struct xlsx_extras *extras)
{
    for (size_t i = 0; i < extras->count; i++)
        free(extras->items[i].address);
    free(extras->items);
    *extras = (struct xlsx_extras){0};
}

void xlsx_extras_apply(const struct xlsx_extras *extras, size_t *next, struct record *record,
                       struct merges *merges)
{
    for (; *next < extras->count && extras->items[*next].row <= record->line; ++*next) {
        const struct xlsx_extra *extra = &extras->items[*next];
        if (extra->row == record->line && extra->address)
            record_note_link(record, extra->column, extra->address);
        else if (extra->row == record->line)
            merges_add(merges, record, extra->column, extra->last_row);
    }
}
