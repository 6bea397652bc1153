#include "cli/command.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "import/archive.h"
#include "report/terminal.h"
#include "text/text.h"

enum {
    IMPORTING = GROUP_READING | GROUP_LOADING | GROUP_CHANGING,
    CORRECTING = GROUP_CHANGING | GROUP_PREVIEW,
};

/* clang-format off */
const struct command command_table[] = {
    {"init", "", 0, NEEDS_NOTHING, command_init,
     "Create the archive folder and the schema, or migrate them"},
    {"import", "PATH...", IMPORTING | GROUP_ONE_RUN | GROUP_PREVIEW, NEEDS_NOTHING, command_import,
     "Import files and folders, leaving them as they are"},
    {"watch", "", IMPORTING | GROUP_WATCH, NEEDS_NOTHING, command_watch,
     "Import whatever is dropped into the inbox, until stopped"},
    {"inspect", "FILE", GROUP_READING | GROUP_ONE_RUN | GROUP_INSPECT, NEEDS_NOTHING, command_inspect,
     "Say how a file would be read, without a database"},
    {"status", "", 0, NEEDS_ARCHIVE, command_status,
     "Show the totals, the backlog and the open questions"},
    {"log", "", 0, NEEDS_ARCHIVE, command_log,
     "List the past imports"},
    {"show", "IMPORT", GROUP_SHOW, NEEDS_ARCHIVE, command_show,
     "Show what one import changed"},
    {"undo", "IMPORT", CORRECTING, NEEDS_ARCHIVE, command_undo,
     "Take one import back"},
    {"review", "", GROUP_OUT, NEEDS_ARCHIVE, command_review,
     "List the open questions, or write them as a sheet to fill in"},
    {"export", "KIND", GROUP_OUT, NEEDS_ARCHIVE, command_export,
     "Write a kind as a sheet, or the \"site\", \"scans\" or \"cmif\""},
    {"person rename", "REF", CORRECTING | GROUP_RENAME, NEEDS_ARCHIVE, command_person_rename,
     "Rename a person, in transcriptions too"},
    {"person merge", "FROM INTO", CORRECTING, NEEDS_ARCHIVE, command_person_merge,
     "Move everything of one person to another, and remove the first"},
    {"person delete", "REF", CORRECTING, NEEDS_ARCHIVE, command_person_delete,
     "Delete a person, but none of their letters"},
    {"document merge", "FROM INTO", CORRECTING, NEEDS_ARCHIVE, command_document_merge,
     "Move everything of one document to another, and remove the first"},
    {"document delete", "REF", CORRECTING, NEEDS_ARCHIVE, command_document_delete,
     "Delete a document, but not its scan"},
    {"verify", "", 0, NEEDS_ARCHIVE, command_verify,
     "Check every stored scan, and the store against the database"},
    {"backup", "", GROUP_OUT, NEEDS_ARCHIVE, command_backup,
     "Write the whole archive to a folder, or bring that up to date"},
    {"restore", "DIR", 0, NEEDS_NOTHING, command_restore,
     "Check a backup, and fill an empty archive from it"},
    {"db url", "", 0, NEEDS_NOTHING, command_db_url,
     "Print the connection string for psql and other clients"},
    {"db stop", "", 0, NEEDS_NOTHING, command_db_stop,
     "Stop the archive's private server"},
    {"db upgrade", "", 0, NEEDS_NOTHING, command_db_upgrade,
     "Move the private server to the newest PostgreSQL installed"},
    {0},
};
/* clang-format on */

bool call_report(struct call *call, const struct outcome *outcome, struct error *error)
{
    call->has_refused |= *outcome->error || outcome->rejected;
    if (outcome->is_preview && !*outcome->error) {
        if (!terminal_print_details(call->db, outcome, call->settings.json, error))
            return false;
        if (!call->settings.json)
            return putchar('\n'), true;
    } else {
        terminal_print_outcome(outcome, call->settings.json);
    }
    return outcome_log_trouble(call->db, outcome, error);
}

bool call_import_number(const struct call *call, long *number, struct error *error)
{
    const char *text = call->operands.items[0];
    *number = strtol(text, NULL, 10);
    if (!text_is_number(text))
        error_set(error, ERROR_USAGE, "\"%s\" is not the number of an import", text);
    else if (*number < 1 || *number > INT32_MAX)
        error_set(error, ERROR_DATA, "there is no import %s", text);
    else
        return true;
    return error_hint(error, "List the imports with \"accession log\".");
}

bool call_check_folder(const struct call *call, struct error *error)
{
    const char *out = call->settings.out;
    if (!out || !*out)
        return error_set(error, ERROR_USAGE, "a folder to write in is needed: --out DIR");
    return archive_check_outside(&call->settings, out, error);
}

bool call_check_faults(long faults, struct error *error)
{
    if (!faults)
        return true;
    error_set(error, ERROR_DATA, "the store has %s", amount_of(faults, "fault").text);
    return error_hint(error, "Importing a sound copy of a damaged or missing scan puts it back.");
}

void print_json_text(const char *name, const char *text)
{
    AUTO_FREE char *mended = string_copy(text);
    utf8_mend(mended);
    AUTO(buffer_free) struct buffer json = {0};
    buffer_add_json(&json, mended);
    printf("{\"%s\": %s}\n", name, json.data);
}
