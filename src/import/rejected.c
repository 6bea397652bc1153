#include "import/rejected.h"

#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "base/utf8.h"
#include "import/load.h"
#include "report/sheet.h"
#include "table/reading.h"

struct writer {
    struct table table;
    struct sheet *sheet;
    char *collection; /* NULL where keys do not depend on one */
    long last_row;    /* of this part */
    long count;
    struct error *error;
    bool has_failed;
};

/* A header that only --map made sense of is written by its field's name. */
static char *header_for(const struct table *table, const struct column *column)
{
    if (field_for_header(column->header, table->kind, NULL) == column->field)
        return string_copy(column->header);
    return column->field == FIELD_EXTRA ? string_format(EXTRA_PREFIX "%s", column->header)
                                        : string_copy(field_name(column->field));
}

static bool write_header(struct writer *writer)
{
    const struct table *table = &writer->table;
    for (size_t i = 0; i < table->column_count; i++) {
        AUTO_FREE char *header = header_for(table, &table->columns[i]);
        if (table->columns[i].field != FIELD_IGNORED)
            sheet_add(writer->sheet, header);
    }
    if (writer->collection)
        sheet_add(writer->sheet, field_name(FIELD_COLLECTION));
    sheet_add(writer->sheet, "rejected_line");
    sheet_add(writer->sheet, "rejected_because");
    return sheet_end_row(writer->sheet, writer->error);
}

/* The cell as the file has it, even where that is not text: the row was rejected for it. */
static char *raw_cell(const struct table *table, const struct column *column)
{
    const struct record *record = &table->reader->record;
    for (size_t i = 0; !column->text.size && i < record->count; i++) {
        if (table->header_line ? record->cells[i].column != column->position
                               : strcmp(record_name(record, i), column->header) != 0)
            continue;
        struct span raw = record_text(record, i);
        char *text = memory_new(raw.size + 1);
        for (size_t at = 0; at < raw.size; at++)
            text[at] = (char)(raw.text[at] ? raw.text[at] : ' ');
        utf8_mend(text);
        return text;
    }
    return string_copy(buffer_text(&column->text));
}

static void write_row(void *context, const struct rows *rejection)
{
    struct writer *writer = context;
    struct table *table = &writer->table;
    long row = rows_number(rejection, 0, 0);
    if (row <= table->rows_before || row > writer->last_row)
        return;
    while (!writer->has_failed && table->row.number < row)
        writer->has_failed = table_next(table, writer->error) != STEP_ITEM;
    if (writer->has_failed)
        return;

    long variant = rows_number(rejection, 0, 3);
    for (size_t i = 0; i < table->column_count; i++) {
        AUTO_FREE char *cell = raw_cell(table, &table->columns[i]);
        enum field field = table->columns[i].field;
        if (variant > 1 && *cell && (field == FIELD_INDEX || field == FIELD_KEY))
            string_replace(&cell, string_format("%s~%ld", cell, variant));
        /* A ditto mark would have another row above it here. */
        if (table->row.values[field] && table->row.meant[field] != table->row.values[field] &&
            !strcmp(cell, table->row.values[field]))
            string_replace(&cell, string_copy(table->row.meant[field]));
        if (field != FIELD_IGNORED)
            sheet_add(writer->sheet, cell);
    }
    if (writer->collection)
        sheet_add(writer->sheet, writer->collection);
    sheet_add(writer->sheet, rows_text(rejection, 0, 1));
    sheet_add(writer->sheet, rows_text(rejection, 0, 2));
    writer->has_failed = !sheet_end_row(writer->sheet, writer->error);
    writer->count++;
}

/* Reads a part to its end, since any row may bring a new column, and goes back. */
static enum step survey_part(struct writer *writer, int part, struct error *error)
{
    struct table *table = &writer->table;
    for (;; part--) {
        enum step step;
        while ((step = table_next(table, error)) == STEP_ITEM)
            continue;
        writer->last_row = table->row.number;
        if (step == STEP_FAILED || !part)
            return step == STEP_END && table_rewind(table, error) ? STEP_ITEM : STEP_FAILED;
        if ((step = table_next_part(table, error)) != STEP_ITEM)
            return step;
    }
}

static bool write_part(struct writer *writer, struct db *db, long import, const struct input *input,
                       FILE *out)
{
    const struct table *table = &writer->table;
    AUTO_FREE char *name = text_from_file_name(input->name);
    bool is_scoped = table->kind == KIND_DOCUMENTS || table->has[FIELD_KEY] ||
                     table->has[FIELD_RELATED_KEY] ||
                     (table->kind == KIND_PERSONS && !table->has[FIELD_PERSON_ID]);
    AUTO_FREE char *collection =
        is_scoped && !table->has[FIELD_COLLECTION] ? reading_collection(table, name) : NULL;
    AUTO(sheet_free) struct sheet *sheet = sheet_open_csv(out, true);
    writer->collection = collection;
    writer->sheet = sheet;
    return write_header(writer) &&
           db_each(
               db,
               "select row_no, line, cause, variant from accession.rejections where import_id = $1 "
               "order by row_no",
               PARAMS(number_text(import).text), write_row, writer, writer->error) &&
           !writer->has_failed;
}

bool rejected_write(struct db *db, long import, const struct input *input,
                    const struct settings *settings, int part, FILE *out, long *count,
                    struct error *error)
{
    struct writer writer = {.error = error};
    AUTO_CLOSE int fd = input_open(input, error);
    enum step step =
        fd >= 0 && table_open(&writer.table, fd, input->format, settings, input->sheet, error)
            ? STEP_ITEM
            : STEP_FAILED;
    if (step == STEP_ITEM && !load_read_collection(db, import, &writer.table.collection, error))
        step = STEP_FAILED;
    /* A concept is spread over its file, and a letter's text is no cell: neither can be copied out.
     */
    if (step == STEP_ITEM)
        step = writer.table.kind == KIND_CONCEPTS ||
                       writer.table.reader->content == CONTENT_LETTER_TEXTS ||
                       (part && writer.table.reader->content != CONTENT_PERSON_TREE)
                   ? STEP_END
                   : survey_part(&writer, part, error);
    bool is_done =
        step == STEP_END || (step == STEP_ITEM && write_part(&writer, db, import, input, out));
    *count = writer.count;
    table_close(&writer.table);
    return is_done;
}
