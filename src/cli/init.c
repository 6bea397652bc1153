#include "cli/command.h"
#include "import/archive.h"
#include "report/grid.h"

bool command_init(struct call *call, struct error *error)
{
    call->db = archive_open(&call->settings, true, error);
    if (call->db && call->settings.json)
        print_json_text("archive", call->settings.archive);
    else if (call->db)
        print_line("The archive in %s is ready.", call->settings.archive);
    return call->db != NULL;
}
