#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "cli/command.h"
#include "db/sql.h"
#include "import/input.h"
#include "report/grid.h"
#include "report/remarks.h"

enum {
    MOST_LISTED = 20
};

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
        grid_add(&totals->grid, (const char *[]){_(label), amount_of(count, "").text});
}

static long count_files(const struct settings *settings, const char *name)
{
    AUTO_FREE char *folder = path_join(settings->archive, name);
    AUTO(inputs_free) struct inputs files = {0};
    struct error ignored; /* another host's database has no folders here */
    inputs_walk(&files, folder, settings, NULL, NULL, &ignored);
    return (long)files.count;
}

/* The length of one of the lists of report/unmatched.sql. */
static long total_of(const struct rows *unmatched, const char *what)
{
    for (size_t i = 0; i < rows_count(unmatched); i++)
        if (!strcmp(rows_text(unmatched, i, 0), what))
            return rows_number(unmatched, i, 2);
    return 0;
}

static void print_json(struct buffer *json, const struct rows *unmatched)
{
    buffer_add_text(json, ", \"unmatched\": [");
    for (size_t i = 0; i < rows_count(unmatched); i++) {
        buffer_add_format(json, "%s{\"what\": \"%s\", \"name\": ", i ? ", " : "",
                          rows_text(unmatched, i, 0));
        buffer_add_json(json, rows_text(unmatched, i, 1));
        buffer_add_char(json, '}');
    }
    printf("{%s]}\n", json->data);
}

static void print_lists(const struct rows *unmatched)
{
    for (size_t i = 0, listed = 0; i < rows_count(unmatched); i++) {
        const char *what = rows_text(unmatched, i, 0);
        if (!i || strcmp(what, rows_text(unmatched, i - 1, 0)) != 0) {
            printf("\n%s\n", remarks_heading(what));
            listed = 0;
        }
        print_line("- %s", rows_text(unmatched, i, 1));
        if (++listed == MOST_LISTED && rows_number(unmatched, i, 2) > MOST_LISTED)
            print_line("- and more; --json lists all");
    }
}

bool command_status(struct call *call, struct error *error)
{
    AUTO(rows_free)
    struct rows *rows = db_query(call->db, sql("report/status.sql"), NO_PARAMS, error);
    struct number_text most = number_text(MOST_LISTED);
    AUTO(rows_free)
    struct rows *unmatched = rows ? db_query(call->db, sql("report/unmatched.sql"),
                                             PARAMS(call->settings.json ? NULL : most.text), error)
                                  : NULL;
    if (!unmatched)
        return false;

    struct totals totals = {call->settings.json, .grid = {.headers = {"In the archive", ">Count"}}};
    for (size_t i = 0; i < rows_count(rows); i++)
        add_total(&totals, rows_text(rows, i, 0), rows_number(rows, i, 1));
    add_total(&totals, "scans_without_letter", total_of(unmatched, "scan_without_letter"));
    add_total(&totals, "letters_lacking_scan", total_of(unmatched, "lacking_scan"));
    add_total(&totals, "backlog", count_files(&call->settings, "inbox"));
    add_total(&totals, "failed_files", count_files(&call->settings, "failed"));
    grid_finish(&totals.grid);
    if (totals.as_json)
        print_json(&totals.json, unmatched);
    else
        print_lists(unmatched);
    buffer_free(&totals.json);
    return true;
}
