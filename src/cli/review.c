#include "report/review.h"
#include "cli/command.h"
#include "report/grid.h"
#include "report/terminal.h"

bool command_review(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    if (!settings->out)
        return terminal_print_questions(call->db, settings->json, error);

    long count;
    if (!review_write(call->db, settings->out, &count, error))
        return false;
    if (settings->json)
        print_json_text("file", settings->out);
    else
        print_line("Wrote %s to %s. Fill in the column \"answer\", and import the sheet.",
                   amount_of(count, "question").text, settings->out);
    return true;
}
