#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/log.h"
#include "cli/command.h"
#include "daemon/held.h"
#include "import/archive.h"
#include "import/importer.h"
#include "report/progress.h"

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

static void put_in_order(struct inputs *inputs, const struct settings *settings)
{
    for (size_t i = 0; i < inputs->count; i++) {
        struct input *input = &inputs->items[i];
        struct error cause;
        AUTO_CLOSE int fd = input->flaw ? -1 : input_open(input, &cause);
        if (!input->flaw && (fd < 0 || !input_sniff(input, fd, &cause)))
            input->flaw = string_copy(cause.message);
        if (!input->flaw && input->kind != KIND_SCANS && inputs->count > 1)
            input_classify(input, settings);
    }
    inputs_sort(inputs);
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
        progress_begin(count > 1 ? "scans" : first->name);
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
    AUTO(inputs_free) struct inputs inputs = {0};
    for (size_t i = 0; i < call->operands.count; i++)
        gather(call, call->operands.items[i], &inputs);
    if (!inputs.count && !call->has_refused)
        log_warning("there are no files to import");
    put_in_order(&inputs, &call->settings);

    call->db = archive_open(&call->settings, true, error);
    if (!call->db)
        return false;
    struct importer importer = {call->db, &call->settings, .progress = progress_show};
    bool is_done = (!call->settings.dry_run || importer_begin_preview(&importer, error)) &&
                   load_all(call, &importer, &inputs, error);
    importer_end_preview(&importer);
    return is_done;
}
