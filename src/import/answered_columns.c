#include "import/answered_columns.h"

#include <stdio.h>

#include "stage/stage.h"

bool answered_columns_read(struct db *db, struct strings *columns, struct error *error)
{
    AUTO(rows_free)
    struct rows *rows = db_query(
        db, "select header || '=' || field from accession.answered_columns order by id desc",
        NO_PARAMS, error);
    for (size_t i = 0; rows && i < rows_count(rows); i++)
        strings_add(columns, string_copy(rows_text(rows, i, 0)));
    return rows != NULL;
}

static void put_line(void *file, const struct rows *row)
{
    fprintf(file, "%s\n", rows_text(row, 0, 0));
}

static void close_file(FILE **file)
{
    if (*file)
        fclose(*file);
}

/* They go the way of any catalogue, as JSON Lines. A connection cannot give rows and take them at
 * once. */
bool answered_columns_apply(const struct importer *importer, struct error *error)
{
    struct db *db = importer->db;
    AUTO(rows_free)
    struct rows *any = db_query(
        db, "select from accession.answered_columns where answered_by = accession.current_import()",
        NO_PARAMS, error);
    if (!any || !rows_count(any))
        return any != NULL;

    AUTO(close_file) FILE *file = tmpfile();
    if (file && !db_each(db, "select * from accession.cells_of_answered_columns()", NO_PARAMS,
                         put_line, file, error))
        return false;
    if (!file || fflush(file) != 0 || ferror(file))
        return error_system(error, ERROR_UNAVAILABLE, "could not write a temporary file");
    if (!ftell(file))
        return true;

    struct settings plain = {.date_order = importer->settings->date_order,
                             .two_digit_years = importer->settings->two_digit_years};
    AUTO(table_close) struct table table = {0};
    return table_open(&table, fileno(file), FORMAT_JSON, &plain, (struct sheet_choice){0}, error) &&
           stage_table(&(struct stage){&table, .collection = ""}, db, NULL, error) &&
           db_do(db, "call accession.store_answered_columns($1)",
                 PARAMS(importer->is_preview ? "true" : "false"), error);
}
