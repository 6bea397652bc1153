#include "daemon/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>

#include "base/files.h"
#include "base/log.h"
#include "base/stop.h"
#include "daemon/crash_count.h"
#include "daemon/finish.h"
#include "daemon/held.h"
#include "import/archive.h"
#include "report/terminal.h"
#include "text/text.h"

static const char crashed[] = N_("the importer has crashed three times while working on it");

bool worker_connect(struct db **db, const struct settings *settings, struct error *error)
{
    if (*db && !db_is_alive(*db))
        db_close(db);
    if (!*db)
        *db = archive_open(settings, true, error);
    return *db != NULL;
}

/* A read lease is refused while anyone here has the file open for writing. On a network file system
 * it is refused for other reasons, and on another user's file it needs CAP_LEASE. */
static bool is_being_written(int fd)
{
    if (fcntl(fd, F_SETLEASE, F_RDLCK) == 0) {
        fcntl(fd, F_SETLEASE, F_UNLCK);
        return false;
    }
    static bool has_warned;
    if (errno == EACCES && !has_warned) {
        has_warned = true;
        log_warning(
            "without CAP_LEASE it cannot be seen whether another user is still writing a file; "
            "keep settle above the longest pause of such writers");
        return false;
    }
    struct statfs system;
    if (errno != EAGAIN || fstatfs(fd, &system) < 0)
        return false;
    unsigned type = (unsigned)system.f_type;
    return type != NFS_SUPER_MAGIC && type != CIFS_SUPER_MAGIC && type != SMB2_SUPER_MAGIC;
}

static void note_retry(const struct input *file, struct error *cause)
{
    AUTO_FREE char *name = text_from_file_name(file->name);
    log_warning("\"%s\" stays in the inbox for another try: %s", name, cause->message);
}

/* VERDICT_UNTRIED for a file that is to be imported, if only to be refused for its flaw. */
static enum verdict screen(const struct worker_round *round, struct input *file)
{
    bool is_overdue = round->candidates[file->sequence].is_overdue;
    struct error cause;
    const char *flaw = NULL;
    AUTO_CLOSE int fd = input_open(file, &cause);
    if (fd >= 0 && is_being_written(fd))
        return VERDICT_BEING_WRITTEN;

    if (fd < 0 || !input_sniff(file, fd, &cause) || !sniff_flaw(fd, file->format, &flaw, &cause)) {
        if (cause.class == ERROR_BUSY)
            return VERDICT_BEING_WRITTEN;
        if (!is_overdue) {
            note_retry(file, &cause);
            return VERDICT_RETRY;
        }
        flaw = cause.message;
    } else if (!is_overdue && (flaw || sniff_lacks_end(fd, file->format))) {
        return VERDICT_INCOMPLETE;
    } else if (crash_count_of(round->settings->archive, file) >= FATAL_CRASHES) {
        flaw = _(crashed);
    }
    file->flaw = string_copy(flaw);
    return VERDICT_UNTRIED;
}

/* Leaves only the files that are to be imported. */
static void screen_all(struct worker_round *round, struct inputs *chosen)
{
    for (size_t i = 0; i < round->files.count && !stop_is_requested(); i++) {
        struct input *file = &round->files.items[i];
        round->candidates[file->sequence].verdict = screen(round, file);
        if (round->candidates[file->sequence].verdict != VERDICT_UNTRIED)
            continue;
        inputs_add_copy(chosen, file)->sequence = file->sequence;
    }
    for (size_t i = 0; i < chosen->count && chosen->count > 1; i++) {
        struct input *file = &chosen->items[i];
        if (file->kind == KIND_SCANS || file->flaw)
            continue;
        crash_count_begin(round->settings->archive, file, 1);
        input_classify(file, round->settings);
        crash_count_end(round->settings->archive, file, 1);
    }
    inputs_sort(chosen);
}

static bool announce(void *context, const struct outcome *outcome, struct error *error)
{
    struct worker_round *round = context;
    round->imports++;
    AUTO(buffer_free) struct buffer summary = {0};
    outcome_add_summary(&summary, outcome);
    if (round->settings->json)
        terminal_print_outcome(outcome, true);
    else if (!*outcome->error)
        log_info("%s", summary.data);
    return outcome_log_trouble(*round->db, outcome, error);
}

/* Imports the files unless they have receipts, and leaves them with those. */
static bool import_once(struct worker_round *round, struct input *files, struct receipt *receipts,
                        size_t count, struct error *error)
{
    struct importer importer = {*round->db, round->settings, .is_inbox = true};
    if (!receipts->import) {
        AUTO(outcome_free) struct outcome outcome = {0};
        crash_count_begin(round->settings->archive, files, count);
        bool is_loaded = importer_load(&importer, files, count, &outcome, error);
        crash_count_end(round->settings->archive, files, count);
        if (!is_loaded || !announce(round, &outcome, error) ||
            !receipts_read(*round->db, files, count, receipts, error)) {
            /* The database or the store is out, for every file alike. */
            if (error->class != ERROR_BUSY && error->class != ERROR_UNREADABLE)
                round->error = *error;
            return false;
        }
    }
    /* While the answers still have their receipt, so that a crash cannot lose a "take". */
    return files->kind == KIND_SCANS ||
           held_load_taken(&importer, receipts->import, announce, round, error);
}

/* A scan that is flawed, or was in a batch that crashed, goes alone, so that no other is blamed. */
static bool goes_alone(const struct worker_round *round, const struct input *file)
{
    return file->flaw || crash_count_of(round->settings->archive, file);
}

static size_t count_together(const struct worker_round *round, const struct input *files,
                             const struct receipt *receipts, size_t most)
{
    size_t count = 1;
    bool is_alone = !receipts->import && goes_alone(round, files);
    while (count < most && !is_alone && receipts[count].import == receipts->import &&
           (receipts->import || !goes_alone(round, &files[count])))
        count++;
    return count;
}

/* Each entry has a receipt of its own, until the ZIP file has left the inbox. */
static bool import_entries(struct worker_round *round, const struct input *zip,
                           struct inputs *entries, struct error *error)
{
    inputs_sort(entries);
    AUTO_FREE struct receipt *receipts = memory_new(entries->count * sizeof *receipts);
    if (!receipts_read(*round->db, entries->items, entries->count, receipts, error))
        return false;
    for (size_t at = 0, count; at < entries->count; at += count) {
        struct input *first = &entries->items[at];
        if (crash_count_of(round->settings->archive, first) >= FATAL_CRASHES)
            first->flaw = string_copy(_(crashed));
        count = count_together(round, first, receipts + at, inputs_batch(entries, at));
        if (!stop_check(error) || !import_once(round, first, receipts + at, count, error))
            return false;
    }
    struct importer importer = {*round->db, round->settings, .is_inbox = true};
    return finish_bundle(&importer, zip, entries, receipts, error);
}

static bool import_and_file(struct worker_round *round, struct input *files,
                            struct receipt *receipts, size_t count, struct error *error)
{
    if (!receipts->import && format_may_have_sheets(files->format) && !files->flaw) {
        AUTO(inputs_free) struct inputs entries = {0};
        crash_count_begin(round->settings->archive, files, 1);
        bool is_bundle = input_is_bundle(files, round->settings);
        bool is_sound = is_bundle && inputs_add_entries(&entries, files, round->settings, error);
        crash_count_end(round->settings->archive, files, 1);
        if (is_sound)
            return import_entries(round, files, &entries, error);
        if (is_bundle && error->class != ERROR_DATA)
            return false;
        files->flaw = is_bundle ? string_copy(error->message) : NULL;
    }
    struct importer importer = {*round->db, round->settings, .is_inbox = true};
    return import_once(round, files, receipts, count, error) &&
           finish_files(&importer, files, receipts, count, error);
}

static void work_through(struct worker_round *round, struct input *files, size_t total)
{
    AUTO_FREE struct receipt *receipts = memory_new(total * sizeof *receipts);
    if (!receipts_read(*round->db, files, total, receipts, &round->error))
        return;
    for (size_t at = 0, count; at < total && stop_check(&round->error); at += count) {
        struct error cause;
        count = count_together(round, files + at, receipts + at, total - at);
        bool is_done = import_and_file(round, files + at, receipts + at, count, &cause);
        if (round->error.class || (!is_done && !stop_check(&round->error)))
            return;
        if (!is_done)
            note_retry(files + at, &cause);
        for (size_t i = at; i < at + count; i++)
            round->candidates[files[i].sequence].verdict = is_done ? VERDICT_DONE : VERDICT_RETRY;
    }
}

void worker_run(struct worker_round *round)
{
    AUTO(inputs_free) struct inputs chosen = {0};
    screen_all(round, &chosen);
    struct error cause;
    if (chosen.count && !worker_connect(round->db, round->settings, &cause))
        round->error = cause;
    for (size_t at = 0, count; at < chosen.count && !round->error.class; at += count) {
        count = inputs_batch(&chosen, at);
        work_through(round, chosen.items + at, count);
    }
    /* It may be to a server that has become a standby. */
    if (round->error.class)
        db_close(round->db);
}

void worker_round_free(struct worker_round *round)
{
    inputs_free(&round->files);
    free(round->candidates);
    *round = (struct worker_round){0};
}
