#include "export/export.h"
#include "cli/command.h"
#include "table/kind.h"

bool command_export(struct call *call, struct error *error)
{
    const char *name = call->operands.items[0];
    enum kind kind = kind_named(name);
    if (!export_is_possible(kind)) {
        error_set(error, ERROR_USAGE, "\"%s\" is no kind that can be exported", name);
        return error_hint(
            error,
            "Those are tags, persons, relationships, documents, transcriptions and journeys.");
    }
    AUTO(sheet_free)
    struct sheet *sheet = call->settings.out ? sheet_open_file(call->settings.out, name, error)
                                             : sheet_open_csv(stdout, false);
    return sheet && export_write(call->db, kind, sheet, error) && sheet_finish(sheet, error);
}
