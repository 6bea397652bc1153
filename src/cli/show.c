#include "cli/command.h"
#include "report/html.h"
#include "report/terminal.h"

bool command_show(struct call *call, struct error *error)
{
    long import;
    AUTO(outcome_free) struct outcome outcome = {0};
    if (!call_import_number(call, &import, error) ||
        !outcome_load(call->db, import, &outcome, error))
        return false;
    return call->settings.html
               ? html_write_report(call->db, &outcome, NULL, stdout, error)
               : terminal_print_details(call->db, &outcome, call->settings.json, error);
}
