#include "format/record.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

void record_begin(struct record *record, long line)
{
    record->line = line;
    record->width = record->count = 0;
    record->problem = NULL;
    buffer_cut(&record->text, 0);
}

bool record_check_cell(long line, size_t size, struct error *error)
{
    return size <= LIMIT_CELL ||
           error_set(error, ERROR_DATA, "a cell on line %ld is over the limit of 1 MiB for a cell",
                     line);
}

bool record_check_row(long line, size_t size, struct error *error)
{
    return size <= LIMIT_ROW ||
           error_set(error, ERROR_DATA, "the row on line %ld is over the limit of 16 MiB for a row",
                     line);
}

bool record_add_named(struct record *record, const char *name, struct span text,
                      struct error *error)
{
    if (!record_check_cell(record->line, text.size, error) ||
        !record_check_row(record->line, record->text.size + text.size, error))
        return false;
    if (record->count == LIMIT_COLUMNS)
        return error_set(error, ERROR_DATA, "line %ld is over the limit of 1,024 filled columns",
                         record->line);
    if (!record->cells)
        record->cells = memory_new(LIMIT_COLUMNS * sizeof *record->cells);

    struct cell *cell = &record->cells[record->count++];
    *cell = (struct cell){.column = record->width++, .name = record->text.size, .size = text.size};
    buffer_add(&record->text, name, strlen(name) + 1);
    cell->start = record->text.size;
    buffer_add(&record->text, text.text, text.size);
    buffer_add_char(&record->text, '\0');
    return true;
}

bool record_add(struct record *record, struct span text, struct error *error)
{
    if (span_trim(text).size)
        return record_add_named(record, "", text, error);
    record->width++;
    return true;
}

struct span record_text(const struct record *record, size_t index)
{
    assert(index < record->count);
    return (struct span){record->text.data + record->cells[index].start, record->cells[index].size};
}

const char *record_name(const struct record *record, size_t index)
{
    assert(index < record->count);
    return record->text.data + record->cells[index].name;
}

void record_free(struct record *record)
{
    free(record->cells);
    buffer_free(&record->text);
    *record = (struct record){0};
}
