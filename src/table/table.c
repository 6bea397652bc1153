#include "table/table.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "report/sheet.h"
#include "table/header.h"
#include "table/meaning.h"
#include "text/damage.h"

const char *column_extra_name(const struct column *column)
{
    size_t prefix = strlen(EXTRA_PREFIX);
    return column->header + (strncmp(column->header, EXTRA_PREFIX, prefix) ? 0 : prefix);
}

bool table_is_export(const struct table *table)
{
    return table->has[FIELD_KEY_IS_ID] || table->has[FIELD_AS_EXPORTED];
}

static bool gives_way(const struct table *table, const struct column *column, const char *squeezed)
{
    /* Beside a real key, a running number is just another fact. */
    if (column->field == FIELD_KEY)
        return (table->has[FIELD_INDEX] || table->has[FIELD_PERSON_ID]) &&
               table->kind != KIND_RELATIONSHIPS;
    if (column->field == FIELD_TAGS && table->has_months && !strcmp(squeezed, "tag"))
        return true;
    if (!table->has[column->field] ||
        !field_is_loosely_named(column->field, column->header, &table->settings->columns))
        return false;
    for (const struct column *earlier = table->columns; earlier < column; earlier++)
        if (earlier->field == column->field && !strcmp(earlier->header, column->header))
            return false;
    return true;
}

/* Takes over `header`. */
static struct column *add_column(struct table *table, char *header, size_t position,
                                 struct error *error)
{
    size_t count = table->column_count;
    if (count == LIMIT_COLUMNS) {
        free(header);
        error_set(error, ERROR_DATA, "line %ld is over the limit of 1,024 filled columns",
                  table->reader->record.line);
        return NULL;
    }
    if (!table->columns) {
        table->columns = memory_new(LIMIT_COLUMNS * sizeof *table->columns);
        table->by_header = memory_new(LIMIT_COLUMNS * sizeof *table->by_header);
    }

    AUTO_FREE char *squeezed = text_squeeze(header);
    bool is_users_word = table->reader->content <= CONTENT_OBJECTS;
    struct column *column = &table->columns[table->column_count++];
    *column = (struct column){
        .header = header,
        .position = position,
        .field =
            field_for_header(header, table->kind, is_users_word ? &table->settings->columns : NULL),
        .has_header = true,
        .is_csv2cmi = text_is_among(squeezed, "senderid addresseeid"),
    };
    if (is_users_word && gives_way(table, column, squeezed))
        column->field = FIELD_EXTRA;
    table->has[column->field] = true;
    table->has_suspect_header |= text_may_be_damaged(header);

    for (; count && strcmp(table->columns[table->by_header[count - 1]].header, header) > 0; count--)
        table->by_header[count] = table->by_header[count - 1];
    table->by_header[count] = table->column_count - 1;
    return column;
}

static bool refuse_repeat(const struct column *a, const struct column *b, struct error *error)
{
    if (!strcmp(a->header, b->header))
        error_set(error, ERROR_DATA, "the column \"%s\" is there twice", a->header);
    else
        error_set(error, ERROR_DATA, "the columns \"%s\" and \"%s\" both give the %s", a->header,
                  b->header, field_name(a->field));
    return error_hint(error, "Rename one of them.");
}

static bool clash(const struct column *a, const struct column *b)
{
    return a->field == b->field && a->field != FIELD_IGNORED && !field_is_list(a->field) &&
           (a->field != FIELD_EXTRA || !strcmp(column_extra_name(a), column_extra_name(b)));
}

static void drop_columns(struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        free(table->columns[i].header);
        buffer_free(&table->columns[i].text);
    }
    table->column_count = 0;
    memset(table->has, 0, sizeof table->has);
}

static bool adopt_header(struct table *table, const struct header *header, struct error *error)
{
    table->kind = header->kind;
    table->sheet = header->sheet;
    table->header_line = header->line;
    table->rows_above = header->rows_above;
    table->header_width = header->width;
    /* First the fields that other columns give way to, wherever they stand. */
    for (size_t i = 0; i < header->names.count; i++) {
        AUTO_FREE char *squeezed = text_squeeze(header->names.items[i]);
        table->has_months |= !strcmp(squeezed, "monat");
        const struct strings *mappings = &table->settings->columns;
        enum field field = field_for_header(header->names.items[i], table->kind, mappings);
        table->has[field] |=
            field != FIELD_KEY && !field_is_loosely_named(field, header->names.items[i], mappings);
    }

    for (size_t i = 0; i < header->names.count; i++) {
        if (!add_column(table, string_copy(header->names.items[i]), header->positions[i], error))
            return false;
        for (size_t earlier = 0; header->line && earlier < i; earlier++)
            if (clash(&table->columns[earlier], &table->columns[i]))
                return refuse_repeat(&table->columns[earlier], &table->columns[i], error);
    }
    return table_rewind(table, error);
}

bool table_open_reader(struct table *table, struct reader *reader, const struct settings *settings,
                       struct error *error)
{
    *table = (struct table){.reader = reader, .settings = settings, .kind = KIND_UNKNOWN};
    AUTO(header_free) struct header header = {0};
    return reader && header_find(reader, settings, &header, error) &&
           adopt_header(table, &header, error);
}

bool table_open(struct table *table, int fd, enum format format, const struct settings *settings,
                struct error *error)
{
    return table_open_reader(table, reader_open(fd, format, settings->encoding, error), settings,
                             error);
}

bool table_rewind(struct table *table, struct error *error)
{
    table->row.number = table->rows_before;
    meaning_forget(table);
    if (!reader_start(table->reader, table->sheet, error))
        return false;
    for (long i = 0; table->header_line && i <= table->rows_above; i++)
        if (reader_next(table->reader, error) == STEP_FAILED)
            return false;
    return true;
}

enum step table_next_part(struct table *table, struct error *error)
{
    if (table->reader->content != CONTENT_PERSON_TREE || table->sheet)
        return STEP_END;
    drop_columns(table);
    table->kind = KIND_RELATIONSHIPS;
    table->sheet = 1;
    table->rows_before = table->row.number;
    return table_rewind(table, error) ? STEP_ITEM : STEP_FAILED;
}

/* Most rows have their cells in the order of the columns, so the search begins after the last hit.
 */
static struct column *find_column(struct table *table, const char *name, size_t position,
                                  size_t *hint)
{
    for (size_t n = 0; n < table->column_count; n++) {
        struct column *column = &table->columns[(*hint + n) % table->column_count];
        if (name ? !strcmp(column->header, name) : column->position == position) {
            *hint += n + 1;
            return column;
        }
    }
    return NULL;
}

static struct column *column_for(struct table *table, size_t cell, size_t *hint,
                                 struct error *error)
{
    const struct record *record = &table->reader->record;
    size_t position = record->cells[cell].column;
    const char *name = table->header_line ? NULL : record_name(record, cell);
    struct column *column = find_column(table, name, position, hint);
    if (column)
        return column;
    if (name) {
        AUTO_FREE char *clean = header_clean(span_of(name));
        column = find_column(table, clean, position, hint);
        return column ? column : add_column(table, string_copy(clean), position, error);
    }
    column = add_column(table, string_format("column %zu", position + 1), position, error);
    if (column)
        column->has_header = false;
    return column;
}

static void note_problem(struct row *row, const char *cause, const char *header)
{
    if (!row->problem.size && header)
        buffer_add_format(&row->problem, "the cell under \"%s\" %s", header, cause);
    else if (!row->problem.size)
        buffer_add_text(&row->problem, cause);
}

/* Takes off what a spreadsheet has put round keys and ids. An export has them as they are stored.
 */
static void mend_keys(struct table *table, struct column *column)
{
    const char *written = buffer_text(&column->text);
    if ((*written != '=' && !strstr(written, ".0")) || table_is_export(table))
        return;
    AUTO(buffer_free) struct buffer mended = {0};
    size_t dropped = 0;
    const char *rest = written;
    for (struct span entry; span_next_entry(&rest, '|', &entry);) {
        struct span key = id_unwrapped(entry);
        if (key.size == entry.size && field_holds_ids(column->field))
            key = id_without_fraction(entry);
        dropped += entry.size - key.size;
        buffer_add(&mended, key.text, key.size);
        buffer_add_text(&mended, rest ? "|" : "");
    }
    if (!dropped)
        return;
    if (!table->mended_cell)
        table->mended_cell = string_format("%s as %s", written, mended.data);
    buffer_cut(&column->text, 0);
    buffer_add_text(&column->text, mended.data);
}

static bool fill_columns(struct table *table, struct error *error)
{
    const struct reader *reader = table->reader;
    const struct record *record = &reader->record;
    bool is_text = table->header_line && reader->encoding;
    bool is_header = table->header_line && record->count > 1;
    for (size_t i = 0; i < table->column_count; i++) {
        table->columns[i].is_given = table->header_line != 0;
        buffer_cut(&table->columns[i].text, 0);
    }

    for (size_t i = 0, hint = 0; i < record->count; i++) {
        struct column *column = column_for(table, i, &hint, error);
        if (!column)
            return false;
        struct span raw = is_text ? sheet_unguard(record_text(record, i)) : record_text(record, i);
        column->is_given = true;
        const char *fault = text_add_clean(&column->text, raw);
        if (field_is_name(column->field))
            text_unify_spaces(&column->text,
                              column->field == FIELD_SENDERS || column->field == FIELD_RECEIVERS);
        if (field_holds_keys(column->field))
            mend_keys(table, column);
        if (fault)
            note_problem(&table->row, fault, column->header);
        /* An unquoted delimiter has shifted the cells, so none of them can be trusted. */
        if (is_text && column->position >= table->header_width)
            note_problem(&table->row, "the row has more cells than the header; is a quote missing?",
                         NULL);
        is_header = is_header && !strcmp(buffer_text(&column->text), column->header);
    }
    if (is_header)
        note_problem(&table->row, "the row repeats the header", NULL);
    return true;
}

static bool fill_values(struct table *table, struct error *error)
{
    const char **values = table->row.values;
    const struct column *sources[FIELD_COUNT];
    bool keeps_blanks = table->settings->blank == BLANK_KEEP;
    memset(table->row.values, 0, sizeof table->row.values);

    for (size_t i = 0; i < table->column_count; i++) {
        struct column *column = &table->columns[i];
        enum field field = column->field;
        if (!column->is_given || field <= FIELD_IGNORED) {
            column->is_given &= column->text.size || !keeps_blanks;
        } else if (!values[field]) {
            values[field] = buffer_text(&column->text);
            sources[field] = column;
        } else if (field_is_list(field)) {
            struct buffer *list = &table->lists[field];
            if (values[field] != list->data) {
                buffer_cut(list, 0);
                buffer_add_text(list, values[field]);
            }
            buffer_add_format(list, "|%s", buffer_text(&column->text));
            values[field] = list->data;
        } else {
            return refuse_repeat(sources[field], column, error);
        }
    }
    for (enum field field = 0; field < FIELD_COUNT; field++)
        if (values[field] && !values[field][field_is_list(field) ? strspn(values[field], "|") : 0])
            values[field] = keeps_blanks && field != FIELD_PARENT_PATH ? NULL : "";
    return true;
}

enum step table_next(struct table *table, struct error *error)
{
    assert(table->reader && table->kind != KIND_UNKNOWN);
    enum step step = reader_next(table->reader, error);
    if (step != STEP_ITEM)
        return step;
    struct row *row = &table->row;
    row->number++;
    row->line = table->reader->record.line;
    buffer_cut(&row->problem, 0);
    if (table->reader->record.problem)
        note_problem(row, table->reader->record.problem, NULL);
    if (!fill_columns(table, error) || !fill_values(table, error))
        return STEP_FAILED;
    meaning_fill(table);
    return STEP_ITEM;
}

void table_close(struct table *table)
{
    reader_close(&table->reader);
    drop_columns(table);
    free(table->columns);
    free(table->by_header);
    free(table->collection);
    free(table->mended_cell);
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        buffer_free(&table->lists[field]);
        buffer_free(&table->above[field]);
    }
    buffer_free(&table->row.problem);
    *table = (struct table){0};
}
