#include <stdio.h>

#include "cli/command.h"
#include "report/grid.h"
#include "store/verify.h"

static void print_finding(void *context, const struct finding *finding)
{
    const struct call *call = context;
    if (!call->settings.json) {
        print_line("store/%s%s%s%s %s", finding->path, *finding->document ? " (" : "",
                   finding->document, *finding->document ? ")" : "", _(finding->problem));
        return;
    }
    AUTO(buffer_free) struct buffer line = {0};
    buffer_add_text(&line, "{\"file_path\": ");
    buffer_add_json(&line, finding->path);
    buffer_add_text(&line, ", \"document\": ");
    buffer_add_json(&line, finding->document);
    printf("%s, \"problem\": \"%s\", \"fault\": %s}\n", line.data, finding->problem,
           finding->is_fault ? "true" : "false");
}

bool command_verify(struct call *call, struct error *error)
{
    struct verification result = {print_finding, .context = call};
    if (!verify_archive(call->db, &call->settings, &result, error))
        return false;
    if (call->settings.json)
        printf("{\"scans\": %ld, \"faults\": %ld, \"unreferenced\": %ld}\n", result.scans,
               result.faults, result.unreferenced);
    else
        print_line("Checked %s: %s.", amount_of(result.scans, "scan").text,
                   amount_of(result.faults, "fault").text);
    return call_check_faults(result.faults, error);
}
