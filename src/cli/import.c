#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/log.h"
#include "cli/command.h"
#include "daemon/held.h"
#include "import/archive.h"
#include "import/importer.h"
#include "report/progress.h"
#include "table/kind.h"

/* What cannot be looked at is refused like any other file, and the rest go on. */
static void gather(struct call *call, const char *path, struct inputs *inputs)
{
    struct stat status = {0};
    struct error cause = {0};
    if (stat(path, &status) < 0) {
        error_system(&cause, ERROR_UNREADABLE, "could not open it");
    } else if (S_ISDIR(status.st_mode)) {
        if (!inputs_walk(inputs, path, &call->settings, NULL, NULL, &cause)) {
            log_error(&cause);
            call->has_refused = true;
        }
        return;
    } else if (!S_ISREG(status.st_mode)) {
        error_set(&cause, ERROR_DATA, "it is not a regular file");
    }
    struct input *input =
        inputs_add(inputs, path, strlen(cause.class ? path : path_name(path)), &status);
    input->flaw = cause.class ? string_copy(cause.message) : NULL;
}

/* Leaves in `inputs` the files that were `found`, with the entries of each ZIP file in its place.
 */
static bool put_in_order(struct inputs *found, struct inputs *inputs,
                         const struct settings *settings, struct error *error)
{
    for (size_t i = 0; i < found->count; i++) {
        struct input *file = &found->items[i];
        struct error cause;
        AUTO_CLOSE int fd = file->flaw ? -1 : input_open(file, &cause);
        if (!file->flaw && (fd < 0 || !input_sniff(file, fd, &cause)))
            file->flaw = string_copy(cause.message);
        if (input_is_bundle(file, settings)) {
            if (inputs_add_entries(inputs, file, settings, &cause))
                continue;
            if (cause.class == ERROR_UNAVAILABLE || cause.class == ERROR_STOPPED)
                return *error = cause, error_wrap(error, "could not unpack \"%s\"", file->name);
            file->flaw = string_copy(cause.message);
        }
        if (!file->flaw && file->kind != KIND_SCANS && found->count > 1)
            input_classify(file, settings);
        inputs_add_copy(inputs, file);
    }
    inputs_sort(inputs);
    return true;
}

static bool report(void *call, const struct outcome *outcome, struct error *error)
{
    return call_report(call, outcome, error);
}

static bool load_all(struct call *call, const struct importer *importer, struct inputs *inputs,
                     struct error *error)
{
    for (size_t at = 0, count; at < inputs->count; at += count) {
        struct input *first = &inputs->items[at];
        AUTO(outcome_free) struct outcome outcome = {0};
        count = inputs_batch(inputs, at);
        progress_begin(count > 1 ? _(kind_traits(first->kind)->name) : first->name);
        bool has_outcome = importer_load(importer, first, count, &outcome, error);
        progress_end();
        if (!has_outcome)
            return error_wrap(error, "could not import \"%s\"", first->name);
        if (!call_report(call, &outcome, error) ||
            (!strcmp(outcome.kind, "answers") &&
             !held_load_taken(importer, outcome.import, report, call, error)))
            return false;
    }
    return true;
}

bool command_import(struct call *call, struct error *error)
{
    AUTO(inputs_free) struct inputs found = {0};
    for (size_t i = 0; i < call->operands.count; i++)
        gather(call, call->operands.items[i], &found);
    if (!found.count && !call->has_refused)
        log_warning("there are no files to import");

    AUTO(inputs_free) struct inputs inputs = {0};
    call->db = archive_open(&call->settings, true, error);
    if (!call->db || !put_in_order(&found, &inputs, &call->settings, error))
        return false;
    struct importer importer = {call->db, &call->settings, .progress = progress_show};
    bool is_done = (!call->settings.dry_run || importer_begin_preview(&importer, error)) &&
                   load_all(call, &importer, &inputs, error);
    importer_end_preview(&importer);
    return is_done;
}
