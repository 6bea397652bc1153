/* The corrections, each a table of one row, and undo. All can be previewed. */
#include "cli/command.h"
#include "import/importer.h"

/* Without `cells`, it is the undo of `undone`. */
static bool request(struct call *call, const char *const *cells, long undone, struct error *error)
{
    AUTO(buffer_free) struct buffer title = {0};
    buffer_add_text(&title, call->command->name);
    for (size_t i = 0; i < call->operands.count; i++)
        buffer_add_item(&title, " ", call->operands.items[i]);

    AUTO(outcome_free) struct outcome outcome = {0};
    struct importer importer = {call->db, .settings = &call->settings};
    bool is_done = (!call->settings.dry_run || importer_begin_preview(&importer, error)) &&
                   (cells ? importer_correct(&importer, title.data, cells, &outcome, error)
                          : importer_undo(&importer, undone, &outcome, error)) &&
                   call_report(call, &outcome, error);
    importer_end_preview(&importer);
    return is_done;
}

#define CELLS(...) ((const char *const[]){__VA_ARGS__, NULL})

bool command_person_rename(struct call *call, struct error *error)
{
    const char *first = call->settings.first_name;
    const char *last = call->settings.last_name;
    if ((!first && !last) || (first && last && !*first && !*last))
        return error_set(error, ERROR_USAGE,
                         "\"person rename\" needs a --first-name or a --last-name");
    return request(call,
                   CELLS("action", "rename", "person_id", call->operands.items[0], "first_name",
                         first, "last_name", last),
                   0, error);
}

bool command_person_merge(struct call *call, struct error *error)
{
    return request(call,
                   CELLS("action", "merge", "person_id", call->operands.items[0], "merge_into",
                         call->operands.items[1]),
                   0, error);
}

bool command_person_delete(struct call *call, struct error *error)
{
    return request(call, CELLS("action", "delete", "person_id", call->operands.items[0]), 0, error);
}

bool command_document_merge(struct call *call, struct error *error)
{
    return request(call,
                   CELLS("action", "merge", "index", call->operands.items[0], "merge_into",
                         call->operands.items[1]),
                   0, error);
}

bool command_document_delete(struct call *call, struct error *error)
{
    return request(call, CELLS("action", "delete", "index", call->operands.items[0]), 0, error);
}

bool command_undo(struct call *call, struct error *error)
{
    long import;
    return call_import_number(call, &import, error) && request(call, NULL, import, error);
}
