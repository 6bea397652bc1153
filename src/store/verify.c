#include "store/verify.h"

#include <dirent.h>
#include <string.h>

#include "base/files.h"
#include "db/copy.h"
#include "db/sql.h"
#include "store/store.h"
#include "text/text.h"

struct check {
    struct verification *verification;
    const char *store;
};

/* Lists the store for the database to compare, so that memory does not grow with it. */
static bool send_files(struct copy *copy, const char *store, const char *relative,
                       struct error *error)
{
    AUTO_FREE char *path = path_join(store, relative);
    DIR *entries = opendir(path);
    if (!entries && *relative) {
        AUTO_FREE char *name = text_from_file_name(relative);
        copy_add(copy_begin_row(copy), name);
        return copy_end_row(copy, error);
    }
    if (!entries)
        return error_system(error, ERROR_UNAVAILABLE, "could not read \"%s\"", path);

    bool is_sent = true;
    for (const struct dirent *entry; is_sent && (entry = readdir(entries));) {
        AUTO_FREE char *child = path_join(relative, entry->d_name);
        is_sent = entry->d_name[0] == '.' || !strcmp(child, "lost+found") ||
                  send_files(copy, store, child, error);
    }
    closedir(entries);
    return is_sent;
}

static void check_scan(void *context, const struct rows *row)
{
    struct check *check = context;
    struct verification *verification = check->verification;
    struct finding finding = {rows_text(row, 0, 0), rows_text(row, 0, 2), NULL, true};
    bool is_known = *rows_text(row, 0, 1) || *finding.document;
    AUTO_FREE char *hash =
        is_known ? string_copy(rows_text(row, 0, 1)) : string_slice(path_name(finding.path), 64);
    AUTO_FREE char *path = path_join(check->store, finding.path);

    verification->scans++;
    if (!store_is_path_of(finding.path, hash))
        finding.problem = is_known ? N_("is not where the store keeps its hash")
                                   : N_("was not put there by an import");
    else
        finding.problem = store_check(path, hash);
    if (!finding.problem && !*finding.document) {
        finding.problem = N_("is sound, and belongs to no document");
        finding.is_fault = false;
    }
    if (finding.problem) {
        ++*(finding.is_fault ? &verification->faults : &verification->unreferenced);
        verification->on_finding(verification->context, &finding);
    }
}

static bool list_store(struct db *db, const char *store, struct error *error)
{
    AUTO(copy_free) struct copy copy = {0};
    return db_run(db, "begin; create temp table store_files (file_path text)", error) &&
           copy_begin(&copy, db, "copy store_files from stdin (format binary)", error) &&
           send_files(&copy, store, "", error) && copy_end(&copy, error);
}

bool verify_archive(struct db *db, const struct settings *settings,
                    struct verification *verification, struct error *error)
{
    AUTO_FREE char *store = path_join(settings->archive, "store");
    struct check check = {verification, store};
    bool is_done = list_store(db, store, error) &&
                   db_each(db, sql("report/verify.sql"), NO_PARAMS, check_scan, &check, error);
    db_rollback(db);
    return is_done;
}
