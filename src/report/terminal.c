#include "report/terminal.h"

#include <stdio.h>
#include <string.h>

#include "db/sql.h"
#include "report/facts.h"
#include "report/grid.h"
#include "report/remarks.h"
#include "report/review.h"

/* A backfill creates more records than anyone would read. Other changes are all listed. */
enum {
    CREATIONS_LISTED = 50
};

#define QUESTION_HEADERS                                                                           \
    {                                                                                              \
        ">Id", "Kind", "Subject", "Question"                                                       \
    }

void terminal_print_outcome(const struct outcome *outcome, bool as_json)
{
    AUTO(buffer_free) struct buffer text = {0};
    if (as_json) {
        outcome_add_json(&text, outcome);
        printf("{%s}\n", text.data);
    } else if (!*outcome->error) {
        outcome_add_summary(&text, outcome);
        print_line("%s", text.data);
    }
    fflush(stdout);
}

static void print_element(void *count, const struct rows *row)
{
    printf("%s%s", (*(long *)count)++ ? ", " : "", rows_text(row, 0, 0));
}

static char *as_json_query(const char *file)
{
    return string_format("select accession.for_programs(to_jsonb(element)) from (%s) element",
                         sql(file));
}

/* Prints the rows of a query as the member `name` of a JSON object. */
static bool print_array(struct db *db, const char *name, const char *file, struct params params,
                        struct error *error)
{
    AUTO_FREE char *query = as_json_query(file);
    long count = 0;
    printf(", \"%s\": [", name);
    bool is_done = db_each(db, query, params, print_element, &count, error);
    putchar(']');
    return is_done;
}

static bool print_json_details(struct db *db, const struct outcome *outcome, const char *import,
                               struct error *error)
{
    AUTO(buffer_free) struct buffer members = {0};
    outcome_add_json(&members, outcome);
    outcome_add_json_list(&members, "repairs", &outcome->repairs);
    printf("{%s, \"reading\": %s", members.data, outcome->reading);
    bool is_done =
        print_array(db, "changes", "report/changes.sql", PARAMS(import, NULL, NULL), error) &&
        print_array(db, "additions", "report/additions.sql", PARAMS(import, NULL), error) &&
        print_array(db, "rejections", "report/rejections.sql", PARAMS(import, NULL), error) &&
        print_array(db, "questions", "report/questions.sql", PARAMS(import, NULL), error);
    puts("}");
    return is_done;
}

static void add_fact(void *grid, const char *label, const char *text)
{
    grid_add(grid, (const char *[]){label, text});
}

void terminal_print_reading(const char *json)
{
    struct grid grid = {.columns = 2};
    facts_each(json, add_fact, &grid);
    grid_finish(&grid);
}

static void add_change(void *grid, const struct rows *row)
{
    grid_add(grid,
             (const char *[]){_(rows_text(row, 0, 0)), rows_text(row, 0, 1),
                              _(rows_text(row, 0, 2)), rows_text(row, 0, 3), rows_text(row, 0, 4)});
}

static void add_question(void *grid, const struct rows *row)
{
    grid_add_row(grid, row);
    AUTO_FREE char *candidates = string_copy(rows_text(row, 0, QUESTION_CANDIDATES));
    char *state = NULL;
    for (char *candidate = strtok_r(candidates, "\n", &state); candidate;
         candidate = strtok_r(NULL, "\n", &state)) {
        AUTO_FREE char *line = string_format("- %s", candidate);
        grid_add(grid, (const char *[]){"", "", "", line});
    }
}

static void print_remark(void *last_heading, const char *heading, const char *text)
{
    if (*(const char **)last_heading != heading)
        printf("\n%s\n", heading);
    *(const char **)last_heading = heading;
    print_line("- %s", text);
}

static bool print_grid(struct db *db, struct grid *grid, const char *file, struct params params,
                       row_visitor *add, struct error *error)
{
    bool is_done = db_each(db, sql(file), params, add, grid, error);
    grid_finish(grid);
    return is_done;
}

bool terminal_print_details(struct db *db, const struct outcome *outcome, bool as_json,
                            struct error *error)
{
    struct number_text import = number_text(outcome->import);
    if (as_json)
        return print_json_details(db, outcome, import.text, error);

    if (*outcome->error && !outcome->is_preview)
        print_line("Import %ld: %s was refused: %s", outcome->import, outcome->file,
                   outcome->error);
    terminal_print_outcome(outcome, false);
    if (outcome->undone_by)
        print_line("It was undone by import %ld.", outcome->undone_by);
    terminal_print_reading(outcome->reading);
    const char *heading = NULL;
    remarks_each_warning(outcome, print_remark, &heading);

    struct grid changes = {outcome->is_held ? "What it would change" : "Changes",
                           .headers = {"Change", "Record", "Field", "Old", "New"}};
    struct grid rejections = {"Rejected rows", .headers = {">Line", "Cause"}};
    struct grid questions = {"Open questions", .headers = QUESTION_HEADERS};
    if (!print_grid(db, &changes, "report/changes.sql",
                    PARAMS(import.text, NULL, number_text(CREATIONS_LISTED).text), add_change,
                    error))
        return false;
    if (changes.rows && outcome->created > CREATIONS_LISTED)
        print_line("Of the new records, the first %d are listed; --json lists all.",
                   CREATIONS_LISTED);
    return remarks_each_other(db, outcome, print_remark, &heading, error) &&
           print_grid(db, &rejections, "report/rejections.sql", PARAMS(import.text, NULL),
                      grid_add_row, error) &&
           print_grid(db, &questions, "report/questions.sql", PARAMS(import.text, NULL),
                      add_question, error);
}

static void print_json_line(void *context, const struct rows *row)
{
    (void)context;
    puts(rows_text(row, 0, 0));
}

bool terminal_print_questions(struct db *db, bool as_json, struct error *error)
{
    if (as_json) {
        AUTO_FREE char *ranked = as_json_query("report/questions.sql");
        AUTO_FREE char *query = string_format("%s order by element.id", ranked);
        return db_each(db, query, PARAMS(NULL, NULL), print_json_line, NULL, error);
    }
    struct grid grid = {.headers = QUESTION_HEADERS};
    if (!print_grid(db, &grid, "report/questions.sql", PARAMS(NULL, NULL), add_question, error))
        return false;
    if (grid.rows)
        printf("\n%s\n", _("To answer, write a sheet with \"accession review --out review.xlsx\", "
                           "fill it in and import it."));
    else
        print_line("There are no open questions.");
    return true;
}
