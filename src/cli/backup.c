#include "store/backup.h"

#include <stdio.h>

#include "cli/command.h"
#include "import/archive.h"
#include "report/grid.h"

bool command_backup(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    struct backup backup = {0};
    if (!call_check_folder(call, error))
        return false;
    if (!backup_write(call->db, settings, settings->out, &backup, error))
        return error_wrap(error, "could not make the backup");
    if (settings->json)
        printf("{\"files\": %ld, \"copied\": %ld, \"faults\": %ld}\n", backup.files, backup.copied,
               backup.faults);
    else
        print_line(
            "The backup in %s has the database and is up to date: %s, of which %s copied now.",
            settings->out, amount_of(backup.files, "file").text, amount_of(backup.copied, "").text);
    return call_check_faults(backup.faults, error);
}

bool command_restore(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    const char *folder = call->operands.items[0];
    if (!restore_check(folder, settings->archive, error) ||
        !(call->db = archive_open(settings, true, error)) ||
        !restore_fill(call->db, folder, settings->archive, error))
        return false;

    /* The backup may be an earlier release's. */
    db_close(&call->db);
    if (!(call->db = archive_open(settings, false, error)))
        return false;
    if (settings->json)
        print_json_text("archive", settings->archive);
    else
        print_line("The archive in %s is restored.", settings->archive);
    return true;
}
