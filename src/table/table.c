#include "table/table.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "report/sheet.h"
#include "table/columns.h"
#include "table/header.h"
#include "table/meaning.h"
#include "table/no_record.h"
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

/* For a column that the header does not have: a later object's key, or one of a fixed format. */
static struct column_reading read_late_column(const struct table *table, const char *header)
{
    bool is_users_word = table->reader->content <= CONTENT_OBJECTS;
    const struct strings *mappings = is_users_word ? &table->settings->columns : NULL;
    enum field field = field_for_header(header, table->kind, mappings);
    bool gives_way = field == FIELD_KEY
                         ? table->has[FIELD_INDEX] || table->has[FIELD_PERSON_ID]
                         : table->has[field] && field_is_loosely_named(field, header);
    bool is_kept = !is_users_word || !gives_way || field_is_mapped(header, table->kind, mappings);
    return (struct column_reading){.field = is_kept ? field : FIELD_EXTRA};
}

/* Takes over `header`. Without a `reading`, it is read alone. */
static struct column *add_column(struct table *table, char *header, size_t position,
                                 const struct column_reading *reading, struct error *error)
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
    struct column_reading read = reading ? *reading : read_late_column(table, header);
    struct column *column = &table->columns[table->column_count++];
    *column = (struct column){
        .header = header,
        .position = position,
        .field = read.piece ? FIELD_EXTRA : read.field,
        .piece_of = read.piece ? read.field : FIELD_EXTRA,
        .why = read.why,
        .is_newly_read = read.is_guess || read.field > FIELD_LAST_OF_FIRST_RELEASE,
        .has_header = true,
        .is_csv2cmi = text_is_among(squeezed, "senderid addresseeid"),
    };
    if (read.piece)
        table->pieces[read.piece] = column;
    table->has[read.field] = table->has[column->field] = true;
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
        buffer_free(&table->columns[i].plain);
    }
    table->column_count = 0;
    memset(table->has, 0, sizeof table->has);
    memset(table->pieces, 0, sizeof table->pieces);
}

static bool adopt_header(struct table *table, const struct header *header, struct error *error)
{
    table->kind = header->kind;
    table->sheet = header->sheet;
    table->header_line = header->line;
    table->rows_above = header->rows_above;
    table->header_width = header->width;
    table->has_two_header_rows = header->has_two_rows;
    AUTO_FREE struct column_reading *readings =
        memory_new((header->names.count + 1) * sizeof *readings);
    columns_read(table->reader, header, table->settings, readings);

    for (size_t i = 0; i < header->names.count; i++) {
        if (!add_column(table, string_copy(header->names.items[i]), header->positions[i],
                        &readings[i], error))
            return false;
        for (size_t earlier = 0; header->line && earlier < i; earlier++)
            if (clash(&table->columns[earlier], &table->columns[i]))
                return refuse_repeat(&table->columns[earlier], &table->columns[i], error);
    }
    return table_rewind(table, error);
}

static bool open_reader(struct table *table, struct reader *reader, const struct settings *settings,
                        struct sheet_choice choice, struct error *error)
{
    *table = (struct table){
        .reader = reader, .settings = settings, .kind = KIND_UNKNOWN, .choice = choice};
    AUTO(header_free) struct header header = {0};
    return reader &&
           (choice.is_made ? header_find_in_sheet(reader, settings, choice.index, &header, error)
                           : header_find(reader, settings, &header, error)) &&
           adopt_header(table, &header, error);
}

bool table_open_reader(struct table *table, struct reader *reader, const struct settings *settings,
                       struct error *error)
{
    return open_reader(table, reader, settings, (struct sheet_choice){0}, error);
}

bool table_open(struct table *table, int fd, enum format format, const struct settings *settings,
                struct sheet_choice choice, struct error *error)
{
    return open_reader(table, reader_open(fd, format, settings->encoding, error), settings, choice,
                       error);
}

bool table_rewind(struct table *table, struct error *error)
{
    table->row.number = table->rows_before;
    table->passed_rows = 0;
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
        return column ? column : add_column(table, string_copy(clean), position, NULL, error);
    }
    column = add_column(table, string_format("column %zu", position + 1), position, NULL, error);
    if (column)
        column->has_header = false;
    return column;
}

static void note_problem(struct row *row, const char *cause, const char *header)
{
    if (!row->problem.size && header)
        buffer_add_format(&row->problem, _("the cell under \"%s\" %s"), header, cause);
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
        table->mended_cell = string_format(_("%s as %s"), written, mended.data);
    buffer_cut(&column->text, 0);
    buffer_add_text(&column->text, mended.data);
}

/* A link's address is kept as extra, beside its cell. */
static bool keep_link(struct table *table, const struct column *beside, const char *address,
                      struct error *error)
{
    AUTO_FREE char *header = string_format("%s (link)", column_extra_name(beside));
    size_t hint = 0;
    struct column *column = find_column(table, header, 0, &hint);
    if (!column && (column = add_column(table, string_copy(header), SIZE_MAX,
                                        &(struct column_reading){.field = FIELD_EXTRA}, error)))
        column->is_link = true;
    if (column && column->is_link && !column->text.size)
        column->is_given = !text_add_clean(&column->text, span_of(address));
    return column != NULL;
}

static bool fill_columns(struct table *table, struct error *error)
{
    const struct reader *reader = table->reader;
    const struct record *record = &reader->record;
    bool is_text = table->header_line && reader->encoding;
    bool is_header = table->header_line && record->count > 1;
    for (size_t i = 0; i < table->column_count; i++) {
        table->columns[i].is_given = table->header_line != 0;
        table->columns[i].is_given &= !table->columns[i].is_link;
        table->columns[i].has_plain = false;
        buffer_cut(&table->columns[i].text, 0);
    }

    for (size_t i = 0, hint = 0; i < record->count; i++) {
        struct column *column = column_for(table, i, &hint, error);
        if (!column)
            return false;
        struct span raw = is_text ? sheet_unguard(record_text(record, i)) : record_text(record, i);
        column->is_given = true;
        const char *plain = record_plain(record, i);
        /* A register and its catalogue must agree on an id, however either shows it. */
        if (plain && *plain && field_holds_ids(column->field))
            raw = span_of(plain);
        else if ((column->has_plain = plain != NULL)) {
            buffer_cut(&column->plain, 0);
            text_add_clean(&column->plain, span_of(plain));
        }
        if (record_link(record, i) && !keep_link(table, column, record_link(record, i), error))
            return false;
        const char *fault = text_add_clean(&column->text, raw);
        if (field_is_name(column->field))
            text_unify_spaces(&column->text, meaning_has_lines(column->field));
        if (field_holds_keys(column->field))
            mend_keys(table, column);
        if (fault)
            note_problem(&table->row, fault, column->header);
        /* An unquoted delimiter has shifted the cells, so none of them can be trusted. */
        if (is_text && column->position >= table->header_width)
            note_problem(&table->row,
                         _("the row has more cells than the header; is a quote missing?"), NULL);
        is_header = is_header && !strcmp(buffer_text(&column->text), column->header);
    }
    if (is_header)
        note_problem(&table->row, _("the row repeats the header"), NULL);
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
    enum step step;
    while ((step = reader_next(table->reader, error)) == STEP_ITEM && is_no_record(table))
        if (!table->passed_rows++)
            table->first_passed_line = table->reader->record.line;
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
