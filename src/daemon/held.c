#include "daemon/held.h"

#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/hash.h"
#include "base/log.h"
#include "daemon/finish.h"

static const char taken_files[] =
    "select i.file, i.file_hash from accession.questions q "
    "join accession.imports i on i.id = q.asked_by "
    "where q.kind = 'held_file' and q.closed_by = $1 "
    "and accession.is_taken(i.file_hash, accession.current_import() + 1) order by q.id";

static struct input *find_by_hash(struct inputs *files, const char *hash)
{
    /* A workbook's first sheet has its hash, and comes after it. */
    for (size_t i = files->count; i--;) {
        struct input *file = &files->items[i];
        struct error ignored;
        struct digest digest;
        AUTO_CLOSE int fd = file->kind == KIND_SCANS ? -1 : input_open(file, &ignored);
        if (fd >= 0 && input_sniff(file, fd, &ignored) && file->kind != KIND_SCANS &&
            input_digest(file, fd, &digest, &ignored) && !strcmp(digest.hex, hash))
            return file;
    }
    return NULL;
}

static bool file_away(const struct importer *importer, const struct input *file,
                      struct error *error)
{
    struct receipt receipt;
    /* A ZIP file or workbook stays where it is: its other entries or sheets may have failed. */
    if (file->bundle)
        return receipts_drop(importer->db, file, 1, error);
    if (!receipts_read(importer->db, file, 1, &receipt, error) ||
        !finish_files(importer, file, &receipt, 1, error))
        return false;
    AUTO_FREE char *report = string_format("%s.report.html", file->path);
    unlink(report);
    return true;
}

bool held_load_taken(const struct importer *importer, long answers, outcome_reporter *report,
                     void *context, struct error *error)
{
    AUTO(rows_free)
    struct rows *taken =
        db_query(importer->db, taken_files, PARAMS(number_text(answers).text), error);
    if (!taken || !rows_count(taken))
        return taken != NULL;

    /* What cannot be read there is not found, and is said to be so. */
    struct error ignored;
    AUTO_FREE char *folder = path_join(importer->settings->archive, "failed");
    AUTO(inputs_free) struct inputs files = {0};
    inputs_walk(&files, folder, importer->settings, NULL, NULL, &ignored);

    for (size_t i = 0, count = files.count; i < count; i++) {
        struct input zip = files.items[i];
        AUTO_CLOSE int fd = input_open(&zip, &ignored);
        if (fd >= 0 && input_sniff(&zip, fd, &ignored) && input_is_bundle(&zip, importer->settings))
            inputs_add_entries(&files, &zip, importer->settings, &ignored);
    }

    struct importer inbox = *importer;
    inbox.is_inbox = !importer->is_preview;
    for (size_t i = 0; i < rows_count(taken); i++) {
        struct input *file = find_by_hash(&files, rows_text(taken, i, 1));
        AUTO(outcome_free) struct outcome outcome = {0};
        if (!file)
            log_warning("\"%s\" is no longer in failed/; it will load when it is dropped again",
                        rows_text(taken, i, 0));
        else if (!importer_load(&inbox, file, 1, &outcome, error) ||
                 !report(context, &outcome, error) ||
                 (inbox.is_inbox && !file_away(&inbox, file, error)))
            return false;
    }
    return true;
}
