#include "daemon/status_files.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/hash.h"
#include "base/log.h"
#include "daemon/safe_move.h"
#include "db/sql.h"
#include "report/review.h"

/* An empty file of this name vouches that the daemon wrote those bytes. NULL if there is no sheet.
 */
static char *stamp_of(const char *archive, const char *sheet)
{
    AUTO_CLOSE int fd = open(sheet, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct digest digest;
    struct error ignored;
    return hash_file(fd, -1, &digest, &ignored)
               ? string_format("%s/.review-%.16s", archive, digest.hex)
               : NULL;
}

/* Someone may have filled the sheet in and saved it where it lies; those answers are kept. */
static bool replace_review(struct db *db, const char *archive, const char *sheet,
                           struct error *error)
{
    AUTO_FREE char *next = path_join(archive, ".review-next.xlsx");
    long count;
    if (!review_write(db, next, &count, error))
        return false;
    AUTO_FREE char *stamp = stamp_of(archive, next);
    AUTO_FREE char *old_stamp = stamp_of(archive, sheet);
    if (safe_move_is_taken(sheet) && !(old_stamp && unlink(old_stamp) == 0)) {
        AUTO_FREE char *aside = safe_move_into(sheet, archive, "review (edited)", ".xlsx", error);
        if (!aside)
            return false;
        log_warning(
            "review.xlsx had been edited, and is now \"%s\"; drop it into the inbox to apply it",
            path_name(aside));
    }
    AUTO_CLOSE int fd = stamp ? open(stamp, O_WRONLY | O_CREAT | O_CLOEXEC, 0600) : -1;
    return (fd >= 0 && rename(next, sheet) == 0) ||
           error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", sheet);
}

bool status_files_refresh(struct status_files *status_files, struct db *db,
                          const struct settings *settings, struct error *error)
{
    AUTO_FREE char *sheet = path_join(settings->archive, "review.xlsx");
    AUTO_FREE char *snapshot = db_value(db, "select pg_current_snapshot()", NO_PARAMS, error);
    bool has_sheet = safe_move_is_taken(sheet);
    if (!snapshot ||
        (has_sheet && status_files->snapshot && !strcmp(snapshot, status_files->snapshot)))
        return snapshot != NULL;

    if (settings->metrics_file) {
        char *metrics = db_value(db, sql("report/metrics.sql"), NO_PARAMS, error);
        if (!metrics)
            return false;
        string_replace(&status_files->metrics, metrics);
    }

    AUTO_FREE char *digest =
        string_format("select md5(coalesce(string_agg(md5(q::text), ''), '')) from (%s) q",
                      sql("report/questions.sql"));
    AUTO_FREE char *questions = db_value(db, digest, PARAMS(NULL, NULL), error);
    if (!questions)
        return false;
    bool is_current =
        has_sheet && status_files->questions && !strcmp(questions, status_files->questions);
    if (!is_current && !replace_review(db, settings->archive, sheet, error))
        return false;
    string_replace(&status_files->questions, string_copy(questions));
    string_replace(&status_files->snapshot, string_copy(snapshot));
    return true;
}

bool status_files_write_metrics(const struct status_files *status_files,
                                const struct settings *settings, size_t backlog,
                                bool is_database_up, struct error *error)
{
    if (!settings->metrics_file)
        return true;
    AUTO_FREE char *path =
        path_join(*settings->metrics_file == '/' ? "" : settings->archive, settings->metrics_file);
    AUTO(draft_discard) struct draft draft = {0};
    if (!draft_open_output(&draft, path, error))
        return false;
    fprintf(draft.stream,
            "# HELP accession_backlog_files Files waiting in the inbox.\n"
            "# TYPE accession_backlog_files gauge\n"
            "accession_backlog_files %zu\n"
            "# HELP accession_database_up Whether the database answered the last time.\n"
            "# TYPE accession_database_up gauge\n"
            "accession_database_up %d\n",
            backlog, is_database_up);
    if (status_files->metrics)
        fprintf(draft.stream, "%s\n", status_files->metrics);
    /* The node exporter is another user, and these are only counts. */
    fchmod(fileno(draft.stream), 0644);
    return draft_finish(&draft, error) &&
           (rename(draft.path, path) == 0 ||
            error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", path));
}

void status_files_free(struct status_files *status_files)
{
    free(status_files->snapshot);
    free(status_files->questions);
    free(status_files->metrics);
    *status_files = (struct status_files){0};
}
