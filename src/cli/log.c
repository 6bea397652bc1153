#include <stdio.h>

#include "cli/command.h"
#include "report/grid.h"

static void print_json(void *context, const struct outcome *outcome)
{
    (void)context;
    AUTO(buffer_free) struct buffer members = {0};
    outcome_add_json(&members, outcome);
    struct number_text undone_by = number_text(outcome->undone_by);
    printf("{%s, \"started_at\": \"%s\", \"undone_by\": %s}\n", members.data, outcome->started_at,
           outcome->undone_by ? undone_by.text : "null");
}

static void add_line(void *grid, const struct outcome *outcome)
{
    AUTO_FREE char *time =
        string_format("%.10s %.5s", outcome->started_at, outcome->started_at + 11);
    grid_add(grid, (const char *[]){
                       number_text(outcome->import).text, time, outcome->kind,
                       outcome->undone_by ? "undone" : outcome_word(outcome),
                       amount_of(outcome->rows, "").text, amount_of(outcome->created, "").text,
                       amount_of(outcome->updated, "").text, amount_of(outcome->deleted, "").text,
                       amount_of(outcome->rejected, "").text, amount_of(outcome->review, "").text,
                       outcome->file});
}

bool command_log(struct call *call, struct error *error)
{
    struct grid grid = {.headers = {">Import", "Started", "Kind", "Outcome", ">Rows", ">Created",
                                    ">Updated", ">Deleted", ">Rejected", ">Questions", "File"}};
    bool is_done =
        outcome_each(call->db, call->settings.json ? print_json : add_line, &grid, error);
    grid_finish(&grid);
    if (is_done && !grid.rows && !call->settings.json)
        print_line("Nothing has been imported yet.");
    return is_done;
}
