#include "export/export.h"

#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "cli/command.h"
#include "export/cmif.h"
#include "export/scans.h"
#include "export/site.h"
#include "report/grid.h"
#include "table/kind.h"

static bool export_site(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    long faults = 0;
    if (!call_check_folder(call, error) ||
        !site_write(call->db, settings->out, settings->archive, &faults, error))
        return false;
    AUTO_FREE char *page = path_join(settings->out, "index.html");
    if (settings->json)
        print_json_text("file", page);
    else
        print_line("Wrote the catalogue. Open %s in a browser.", page);
    return call_check_faults(faults, error);
}

static bool export_scans(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    struct scan_export result = {0};
    if (!call_check_folder(call, error) ||
        !scans_export(call->db, settings->archive, settings->out, &result, error))
        return false;
    if (settings->json)
        printf("{\"scans\": %ld, \"faults\": %ld}\n", result.scans, result.faults);
    else
        print_line("Wrote %s and documents.csv to %s.", amount_of(result.scans, "scan").text,
                   settings->out);
    return call_check_faults(result.faults, error);
}

static bool export_cmif(struct call *call, struct error *error)
{
    const char *path = call->settings.out;
    AUTO(draft_discard) struct draft draft = {0};
    if (!path)
        return cmif_write(call->db, stdout, error);
    return draft_open_output(&draft, path, error) && cmif_write(call->db, draft.stream, error) &&
           draft_replace(&draft, path, error);
}

bool command_export(struct call *call, struct error *error)
{
    const char *name = call->operands.items[0];
    if (!strcmp(name, "site"))
        return export_site(call, error);
    if (!strcmp(name, "scans"))
        return export_scans(call, error);
    if (!strcmp(name, "cmif"))
        return export_cmif(call, error);

    struct export export = {.kind = kind_named(name)};
    if (!export_is_possible(export.kind)) {
        error_set(error, ERROR_USAGE, "\"%s\" is no kind that can be exported", name);
        return error_hint(error, "Those are tags, persons, relationships, documents, "
                                 "transcriptions, journeys, scans, site and cmif.");
    }
    AUTO(sheet_free)
    struct sheet *sheet = call->settings.out ? sheet_open_file(call->settings.out, name, error)
                                             : sheet_open_csv(stdout, false);
    return sheet && export_begin(call->db, error) &&
           export_write(call->db, &export, sheet, error) && sheet_finish(sheet, error);
}
