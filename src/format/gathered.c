#include "format/gathered.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

struct buffer *gathered_cell(struct gathered *gathered, const char *name)
{
    for (size_t i = 0; i < gathered->count; i++)
        if (!strcmp(gathered->cells[i].name, name))
            return &gathered->cells[i].text;
    gathered->cells = memory_grow(gathered->cells, gathered->count, sizeof *gathered->cells);
    gathered->cells[gathered->count] = (struct gathered_cell){.name = string_copy(name)};
    return &gathered->cells[gathered->count++].text;
}

void gathered_add(struct gathered *gathered, const char *name, const char *separator,
                  const char *text)
{
    if (!text || !*text)
        return;
    gathered->size += strlen(separator) + strlen(text);
    buffer_add_item(gathered_cell(gathered, name), separator, text);
}

void gathered_add_extra(struct gathered *gathered, const char *name, const char *text)
{
    AUTO_FREE char *header = string_format("extra:%s", name);
    gathered_add(gathered, header, "; ", text);
}

bool gathered_check(const struct gathered *gathered, long line, struct error *error)
{
    if (gathered->count > LIMIT_COLUMNS)
        return error_set(error, ERROR_DATA, "line %ld is over the limit of 1,024 filled columns",
                         line);
    return record_check_row(line, gathered->size, error);
}

bool gathered_put(const struct gathered *gathered, struct record *record, struct error *error)
{
    for (size_t i = 0; i < gathered->count; i++) {
        const struct gathered_cell *cell = &gathered->cells[i];
        if (!record_add_named(record, cell->name,
                              (struct span){buffer_text(&cell->text), cell->text.size}, error))
            return false;
    }
    return true;
}

void gathered_free(struct gathered *gathered)
{
    for (size_t i = 0; i < gathered->count; i++) {
        free(gathered->cells[i].name);
        buffer_free(&gathered->cells[i].text);
    }
    free(gathered->cells);
    *gathered = (struct gathered){0};
}
