#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "cli/command.h"
#include "db/sql.h"
#include "import/input.h"
#include "report/grid.h"

struct totals {
    bool as_json;
    struct buffer json;
    struct grid grid;
};

static void add_total(struct totals *totals, const char *name, long count)
{
    buffer_add_format(&totals->json, "%s\"%s\": %ld", totals->json.size ? ", " : "", name, count);
    AUTO_FREE char *label = string_copy(name);
    for (char *c = label; (c = strchr(c, '_'));)
        *c = ' ';
    if (!totals->as_json)
        grid_add(&totals->grid, (const char *[]){label, amount_of(count, "").text});
}

static long count_files(const struct settings *settings, const char *name)
{
    AUTO_FREE char *folder = path_join(settings->archive, name);
    AUTO(inputs_free) struct inputs files = {0};
    struct error ignored; /* another host's database has no folders here */
    inputs_walk(&files, folder, settings, NULL, NULL, &ignored);
    return (long)files.count;
}

bool command_status(struct call *call, struct error *error)
{
    AUTO(rows_free)
    struct rows *rows = db_query(call->db, sql("report/status.sql"), NO_PARAMS, error);
    if (!rows)
        return false;

    struct totals totals = {call->settings.json, .grid = {.headers = {"In the archive", ">Count"}}};
    for (size_t i = 0; i < rows_count(rows); i++)
        add_total(&totals, rows_text(rows, i, 0), rows_number(rows, i, 1));
    add_total(&totals, "backlog", count_files(&call->settings, "inbox"));
    add_total(&totals, "failed_files", count_files(&call->settings, "failed"));
    grid_finish(&totals.grid);
    if (totals.as_json)
        printf("{%s}\n", totals.json.data);
    buffer_free(&totals.json);
    return true;
}
