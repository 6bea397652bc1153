/* A kind's export.sql gives the columns by their headers. Two sorts of them are finished here:
 * "extra" is spread under its own headers, and a date is spelt out only when its text would not
 * give it again, so that whoever edits the sheet has one cell to change. */
#include "export/export.h"

#include <assert.h>
#include <jansson.h>
#include <string.h>

#include "base/limits.h"
#include "db/sql.h"
#include "table/kind.h"
#include "text/date.h"

/* The columns of a date, in the order in which the queries give them. */
enum {
    TEXT,
    START,
    END,
    PRECISION,
    DATE_COLUMNS
};

struct exporter {
    struct export *export;
    struct sheet *sheet;
    const struct rows *extra_names;
    struct date_context dates;
    struct error *error;
    bool has_failed;
};

bool export_is_possible(enum kind kind)
{
    return kind_traits(kind)->wanted && kind != KIND_ANSWERS;
}

static bool text_gives_date(const struct exporter *exporter, const struct rows *row, size_t first)
{
    struct date date = date_parse(rows_text(row, 0, first + TEXT), &exporter->dates);
    return !date_needs_context(&date) &&
           !strcmp(day_format(date.start).iso, rows_text(row, 0, first + START)) &&
           !strcmp(day_format(date.end).iso, rows_text(row, 0, first + END)) &&
           !strcmp(precision_name(date.precision), rows_text(row, 0, first + PRECISION));
}

static void add_extras(const struct exporter *exporter, const char *json)
{
    json_auto_t *extra = json_loads(json, 0, NULL);
    for (size_t i = 0; i < rows_count(exporter->extra_names); i++) {
        const char *text =
            json_string_value(json_object_get(extra, rows_text(exporter->extra_names, i, 0)));
        sheet_add(exporter->sheet, text ? text : "");
    }
}

/* NULL for a column that is left out. */
static const char *header_of(const struct exporter *exporter, const struct rows *row, size_t column)
{
    const char *name = rows_name(row, column);
    if (!exporter->export->names_scans)
        return name;
    if (text_is_among(name, "stored_scan_name stored_scan_hash stored_scan_path further_scans"))
        return NULL;
    return strcmp(name, "named_scans") ? name : field_name(FIELD_FILE);
}

static void write_row(void *context, const struct rows *row)
{
    struct exporter *exporter = context;
    if (exporter->has_failed)
        return;
    for (size_t i = 0; i < rows_width(row); i++) {
        if (!strcmp(rows_name(row, i), "extra")) {
            add_extras(exporter, rows_text(row, 0, i));
            continue;
        }
        if (header_of(exporter, row, i))
            sheet_add(exporter->sheet, rows_text(row, 0, i));
        if (text_has_suffix(rows_name(row, i), "date") && text_gives_date(exporter, row, i))
            for (size_t n = START; n < DATE_COLUMNS; n++, i++)
                sheet_add(exporter->sheet, "");
    }
    exporter->export->rows++;
    exporter->has_failed = !sheet_end_row(exporter->sheet, exporter->error);
}

static void add_extra_headers(const struct exporter *exporter)
{
    for (size_t i = 0; i < rows_count(exporter->extra_names); i++) {
        const char *name = rows_text(exporter->extra_names, i, 0);
        bool is_plain = *name && strncmp(name, EXTRA_PREFIX, strlen(EXTRA_PREFIX)) != 0 &&
                        field_for_header(name, exporter->export->kind, NULL) == FIELD_EXTRA;
        AUTO_FREE char *header = string_format("%s%s", is_plain ? "" : EXTRA_PREFIX, name);
        sheet_add(exporter->sheet, header);
    }
}

static bool write_header(const struct exporter *exporter, const struct rows *shape)
{
    if (rows_width(shape) + rows_count(exporter->extra_names) > LIMIT_COLUMNS)
        return error_set(
            exporter->error, ERROR_DATA,
            "with its extra fields, the sheet would be over the limit of 1,024 columns");
    for (size_t i = 0; i < rows_width(shape); i++) {
        if (!strcmp(rows_name(shape, i), "extra"))
            add_extra_headers(exporter);
        else if (header_of(exporter, shape, i))
            sheet_add(exporter->sheet, header_of(exporter, shape, i));
    }
    return sheet_end_row(exporter->sheet, exporter->error);
}

bool export_begin(struct db *db, struct error *error)
{
    return db_run(db, "begin isolation level repeatable read read only", error);
}

bool export_write(struct db *db, struct export *export, struct sheet *sheet, struct error *error)
{
    assert(export_is_possible(export->kind));
    const char *name = kind_traits(export->kind)->name;
    AUTO_FREE char *file = string_format("kinds/%s/export.sql", name);
    AUTO_FREE char *query = db_value(
        db,
        export->names_scans ? "select accession.with_readable_scans(accession.export_query($1, $2))"
                            : "select accession.export_query($1, $2)",
        PARAMS(sql(file), name), error);
    if (!query)
        return false;
    AUTO_FREE char *empty = string_format("%s limit 0", query);
    AUTO(rows_free) struct rows *shape = db_query(db, empty, NO_PARAMS, error);
    AUTO(rows_free)
    struct rows *names =
        shape ? db_query(db, sql("report/extra_names.sql"), PARAMS(name), error) : NULL;
    struct exporter exporter = {export, sheet, names, {.today = day_today()}, error, false};
    return names && write_header(&exporter, shape) &&
           db_each(db, query, NO_PARAMS, write_row, &exporter, error) && !exporter.has_failed;
}
