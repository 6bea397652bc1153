#include "format/merges.h"

#include <stdlib.h>

#include "base/limits.h"

void merges_add(struct merges *merges, const struct record *record, size_t column, long last_row)
{
    size_t index = record_find(record, column);
    if (index == record->count || last_row <= record->line || merges->count == LIMIT_COLUMNS)
        return;
    if (!merges->items)
        merges->items = memory_new(LIMIT_COLUMNS * sizeof *merges->items);
    merges->items[merges->count++] =
        (struct merge){column, last_row, string_copy(record_text(record, index).text)};
}

bool merges_fill(struct merges *merges, struct record *record, struct error *error)
{
    bool is_blank = record_is_blank(record);
    for (size_t i = merges->count; i--;) {
        struct merge *merge = &merges->items[i];
        if (merge->last_row < record->line) {
            free(merge->text);
            *merge = merges->items[--merges->count];
        } else if (!is_blank && !record_fill(record, merge->column, merge->text, error)) {
            return false;
        }
    }
    return true;
}

void merges_free(struct merges *merges)
{
    for (size_t i = 0; i < merges->count; i++)
        free(merges->items[i].text);
    free(merges->items);
    *merges = (struct merges){0};
}
