#include "daemon/finish.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "daemon/safe_move.h"
#include "import/rejected.h"
#include "report/html.h"
#include "text/file_name.h"
#include "text/text.h"

/* The file's own folder, below done/ or failed/. A folder whose name a file has there gets a
 * number. The caller frees it. */
static char *make_folder(const struct importer *importer, const char *top, const char *name,
                         struct error *error)
{
    AUTO_FREE char *folder = path_join(importer->settings->archive, top);
    for (const char *slash; (slash = strchr(name, '/')); name = slash + 1) {
        AUTO_FREE char *step = string_slice(name, (size_t)(slash - name));
        char *next = path_join(folder, step);
        struct stat status;
        for (int copy_number = 2; stat(next, &status) == 0 && !S_ISDIR(status.st_mode);
             copy_number++)
            string_replace(&next, safe_move_path(folder, step, "", copy_number));
        string_replace(&folder, next);
    }
    return folder_make(folder, error) ? string_copy(folder) : NULL;
}

/* Leaves in `*sheet` the name of the first sheet of rejected rows, if there is one. It is made of
 * `name`. */
static bool write_rejected(const struct importer *importer, const struct input *input,
                           const char *name, long import, char **sheet, struct error *error)
{
    AUTO_FREE char *folder = make_folder(importer, "failed", name, error);
    AUTO_FREE char *stem = path_stem(name);
    AUTO_FREE char *near = folder ? path_join(folder, stem) : NULL;
    stem_drop_rejected(stem);

    for (int part = 0; folder && part < 2; part++) {
        AUTO(draft_discard) struct draft draft = {0};
        long count = 0;
        if (!draft_open(&draft, near, error))
            return false;
        /* Settings that changed since the import may no longer read the file. It is in done/,
         * whole. */
        if (!rejected_write(importer->db, import, input, importer->settings, part, draft.stream,
                            &count, error))
            return error->class == ERROR_DATA;
        if (!count)
            continue;
        AUTO_FREE char *path =
            draft_finish(&draft, error)
                ? safe_move_into(draft.path, folder, stem, REJECTED_MARK ".csv", error)
                : NULL;
        if (!path)
            return false;
        if (!*sheet)
            *sheet = text_from_file_name(path_name(path));
    }
    return folder != NULL;
}

static int free_copy_number(const char *folder, const char *stem, const char *extension)
{
    for (int copy_number = 1;; copy_number++) {
        AUTO_FREE char *path = safe_move_path(folder, stem, extension, copy_number);
        AUTO_FREE char *report = string_format("%s.report.html", path);
        if (!safe_move_is_taken(path) && !safe_move_is_taken(report))
            return copy_number;
    }
}

/* The name is settled first and noted in the receipt, so that a second go writes the same files. */
static bool move_table(const struct importer *importer, const struct input *input,
                       const struct receipt *receipt, const struct outcome *outcome,
                       struct error *error)
{
    AUTO_FREE char *folder =
        make_folder(importer, receipt->has_failed ? "failed" : "done", input->name, error);
    if (!folder)
        return false;
    AUTO_FREE char *stem = path_stem(input->name);
    const char *extension = path_extension(input->name);
    int copy_number =
        receipt->copy_number ? receipt->copy_number : free_copy_number(folder, stem, extension);
    AUTO_FREE char *path = safe_move_path(folder, stem, extension, copy_number);
    AUTO_FREE char *report = string_format("%s.report.html", path);

    AUTO_FREE char *sheet = NULL;
    AUTO(draft_discard) struct draft draft = {0};
    if (!receipt_note_name(importer->db, input, copy_number, error) ||
        (outcome->rejected && !receipt->has_failed &&
         !write_rejected(importer, input, input->name, outcome->import, &sheet, error)) ||
        !draft_open(&draft, report, error) ||
        !html_write_report(importer->db, outcome, sheet, draft.stream, error) ||
        !draft_replace(&draft, report, error))
        return false;

    /* A file that has been replaced since is a new one, and stays for its own import. */
    if (!input_check_unchanged(input, error) || safe_move(input->path, path, error))
        return true;
    struct error ignored;
    if (error->class == ERROR_RACE)
        receipt_note_name(importer->db, input, 0, &ignored);
    return false;
}

static bool report_batch(const struct importer *importer, const struct outcome *outcome,
                         struct error *error)
{
    AUTO_FREE char *folder = make_folder(importer, "done", "", error);
    AUTO_FREE char *stem = string_format(
        "%s-%ld", strcmp(outcome->kind, "scans") ? "letters" : "scans", outcome->import);
    AUTO_FREE char *near = folder ? path_join(folder, stem) : NULL;
    AUTO(draft_discard) struct draft draft = {0};
    if (!folder || !draft_open(&draft, near, error) ||
        !html_write_report(importer->db, outcome, NULL, draft.stream, error) ||
        !draft_finish(&draft, error))
        return false;
    AUTO_FREE char *path = safe_move_into(draft.path, folder, stem, ".report.html", error);
    return path != NULL;
}

/* Its batch has the report. */
static bool move_letter(const struct importer *importer, const struct input *letter,
                        struct error *error)
{
    AUTO_FREE char *folder = make_folder(importer, "done", letter->name, error);
    AUTO_FREE char *stem = path_stem(letter->name);
    if (!folder || !input_check_unchanged(letter, error))
        return folder != NULL;
    AUTO_FREE char *path =
        safe_move_into(letter->path, folder, stem, path_extension(letter->name), error);
    return path != NULL;
}

/* Its bytes are in the store. */
static bool remove_scan(const struct input *scan, struct error *error)
{
    return !input_check_unchanged(scan, error) || unlink(scan->path) == 0 || errno == ENOENT ||
           error_system(error, ERROR_UNAVAILABLE, "could not remove \"%s\"", scan->path);
}

bool finish_files(const struct importer *importer, const struct input *inputs,
                  const struct receipt *receipts, size_t count, struct error *error)
{
    assert(count && receipts->import);
    AUTO(outcome_free) struct outcome outcome = {0};
    if (!outcome_load(importer->db, receipts->import, &outcome, error))
        return false;
    bool are_scans = !strcmp(outcome.kind, "scans");
    bool is_batch = are_scans || count > 1;
    if (is_batch && outcome.rows > outcome.rejected && !report_batch(importer, &outcome, error))
        return false;

    /* One file that cannot be moved must not keep the others in the inbox. */
    bool is_done = true;
    struct error other;
    for (size_t i = 0; i < count; i++) {
        struct error *own = is_done ? error : &other;
        if (!is_batch || receipts[i].has_failed)
            is_done &= move_table(importer, &inputs[i], &receipts[i], &outcome, own);
        else
            is_done &=
                are_scans ? remove_scan(&inputs[i], own) : move_letter(importer, &inputs[i], own);
    }
    /* A receipt may go only when its file can no longer come back after a power cut. */
    AUTO_FREE char *synced = NULL;
    for (size_t i = 0; is_done && i < count; i++) {
        AUTO_FREE char *folder = path_folder(inputs[i].path);
        if (!synced || strcmp(folder, synced) != 0)
            path_sync(folder, &other);
        string_replace(&synced, string_copy(folder));
    }
    return is_done && receipts_drop(importer->db, inputs, count, error);
}

/* It is named after the ZIP file and the import, and never after the entry. */
static bool report_entry(const struct importer *importer, const struct input *entry,
                         const struct receipt *receipt, const char *folder, struct error *error)
{
    const char *zip = entry->bundle->name;
    AUTO_FREE char *name =
        string_format("%.*s-%ld.zip", (int)(path_extension(zip) - zip), zip, receipt->import);
    AUTO_FREE char *stem = path_stem(name);
    AUTO_FREE char *report = safe_move_path(folder, stem, ".report.html", 1);
    AUTO_FREE char *sheet = NULL;
    AUTO(outcome_free) struct outcome outcome = {0};
    AUTO(draft_discard) struct draft draft = {0};
    return outcome_load(importer->db, receipt->import, &outcome, error) &&
           (!outcome.rejected || entry->kind == KIND_SCANS ||
            write_rejected(importer, entry, name, receipt->import, &sheet, error)) &&
           draft_open(&draft, report, error) &&
           html_write_report(importer->db, &outcome, sheet, draft.stream, error) &&
           draft_replace(&draft, report, error);
}

bool finish_bundle(const struct importer *importer, const struct input *zip,
                   const struct inputs *entries, const struct receipt *receipts,
                   struct error *error)
{
    bool has_failed = false;
    for (size_t i = 0; i < entries->count; i++)
        has_failed |= receipts[i].has_failed;
    AUTO_FREE char *folder =
        make_folder(importer, has_failed ? "failed" : "done", zip->name, error);
    if (!folder)
        return false;
    for (size_t i = 0; i < entries->count; i++)
        if ((!i || receipts[i].import != receipts[i - 1].import) &&
            !report_entry(importer, &entries->items[i], &receipts[i], folder, error))
            return false;

    /* A file that has been replaced since is a new one, and stays for its own import. */
    if (input_check_unchanged(zip, error)) {
        AUTO_FREE char *stem = path_stem(zip->name);
        AUTO_FREE char *path =
            safe_move_into(zip->path, folder, stem, path_extension(zip->name), error);
        if (!path)
            return false;
    }
    return receipts_drop(importer->db, entries->items, entries->count, error);
}
