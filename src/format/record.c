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

static size_t add_note(struct record *record, const char *text)
{
    size_t start = record->text.size;
    buffer_add(&record->text, text, strnlen(text, LIMIT_KEY));
    buffer_add_char(&record->text, '\0');
    return start;
}

bool record_add_reread(struct record *record, const char *text, const char *plain,
                       struct error *error)
{
    if (!*text && !*plain)
        return record_add(record, span_of(""), error);
    if (!record_add_named(record, "", span_of(text), error))
        return false;
    if (strcmp(text, plain) != 0)
        record->cells[record->count - 1].plain = add_note(record, plain);
    return true;
}

bool record_is_blank(const struct record *record)
{
    size_t index = 0;
    while (index < record->count && !record->cells[index].size && record->cells[index].plain)
        index++;
    return index == record->count;
}

size_t record_find(const struct record *record, size_t column)
{
    size_t index = record->count;
    while (index && record->cells[index - 1].column > column)
        index--;
    return index && record->cells[index - 1].column == column ? index - 1 : record->count;
}

void record_note_link(struct record *record, size_t column, const char *address)
{
    size_t index = record_find(record, column);
    if (index < record->count && strlen(address) < LIMIT_KEY &&
        strcmp(address, record_text(record, index).text) != 0)
        record->cells[index].link = add_note(record, address);
}

bool record_fill(struct record *record, size_t column, const char *text, struct error *error)
{
    if (record_find(record, column) < record->count)
        return true;
    size_t width = record->width > column ? record->width : column + 1;
    record->width = column;
    if (!record_add_named(record, "", span_of(text), error))
        return false;
    record->width = width;
    struct cell filled = record->cells[record->count - 1];
    filled.plain = add_note(record, "");
    size_t index = record->count - 1;
    for (; index && record->cells[index - 1].column > column; index--)
        record->cells[index] = record->cells[index - 1];
    record->cells[index] = filled;
    return true;
}

const char *record_plain(const struct record *record, size_t index)
{
    return record->cells[index].plain ? record->text.data + record->cells[index].plain : NULL;
}

const char *record_link(const struct record *record, size_t index)
{
    return record->cells[index].link ? record->text.data + record->cells[index].link : NULL;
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
