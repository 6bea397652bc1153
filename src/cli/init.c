#include "cli/command.h"
#include "import/archive.h"
#include "import/doubles.h"
#include "report/grid.h"

bool command_init(struct call *call, struct error *error)
{
    call->db = archive_open(&call->settings, true, error);
    if (!call->db || !doubles_find_all(call->db, true, error))
        return false;
    if (call->settings.json)
        print_json_text("archive", call->settings.archive);
    else
        print_line("The archive in %s is ready.", call->settings.archive);
    return true;
}
