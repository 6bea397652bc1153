#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/files.h"
#include "base/log.h"
#include "base/tree.h"
#include "db/dump.h"
#include "store/backup.h"
#include "store/bag.h"

/* While it is there, the archive's folders hold only what a restore has put in them. */
#define UNDER_WAY ".restoring"

static const char *const tops[] = {"done", "failed", "store", "inbox"};

struct target {
    const char *folder; /* the bag */
    const char *archive;
    const char *top;
    bool is_under_way;
};

static bool check_file(void *context, const char *relative, const struct stat *status,
                       struct error *error)
{
    (void)status;
    const struct target *target = context;
    AUTO_FREE char *name = string_format("data/%s/%s", target->top, relative);
    AUTO_FREE char *in_bag = bag_path(target->folder, name);
    if (target->is_under_way && access(in_bag, F_OK) == 0)
        return true;
    error_set(error, ERROR_DATA, "the archive in \"%s\" is not empty: it has \"%s/%s\"",
              target->archive, target->top, relative);
    return error_hint(error,
                      "Nothing was changed. Restore into a new archive folder and database.");
}

bool restore_check(const char *folder, const char *archive, struct error *error)
{
    AUTO_FREE char *mark = path_join(archive, UNDER_WAY);
    struct target target = {folder, archive, .is_under_way = access(mark, F_OK) == 0};
    for (size_t i = 0; i < COUNT_OF(tops); i++) {
        AUTO_FREE char *top = path_join(archive, target.top = tops[i]);
        if (!tree_walk(top, check_file, &target, error))
            return false;
    }
    AUTO_FREE char *dump = bag_path(folder, "data/database.sql");
    return bag_check(folder, error) &&
           (access(dump, F_OK) == 0 ||
            error_set(error, ERROR_DATA, "\"%s\" is a bag, but no backup of an archive", folder));
}

static bool copy_file(const char *from, const char *to, const struct digest *expected, mode_t mode,
                      struct error *error)
{
    AUTO_FREE char *folder = path_folder(to);
    AUTO_CLOSE int in = open(from, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    struct stat status;
    if (in < 0 || fstat(in, &status) < 0)
        return error_system(error, ERROR_UNREADABLE, "could not read \"%s\"", from);
    if (!folder_make(folder, error))
        return false;
    unlink(to);
    AUTO_CLOSE int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    struct digest digest;
    if (out < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", to);
    if (!hash_file(in, out, &digest, error))
        return error_wrap(error, "could not copy \"%s\"", from);
    /* Tables that are dropped again load oldest first. */
    futimens(out, (struct timespec[]){status.st_atim, status.st_mtim});
    return !strcmp(digest.hex, expected->hex) ||
           error_set(error, ERROR_BUSY, "\"%s\" changed while it was being read", from);
}

static bool is_in(const char *path, const char *top)
{
    AUTO_FREE char *prefix = string_format("data/%s/", top);
    return !strncmp(path, prefix, strlen(prefix));
}

static bool copy_files(const char *folder, const char *archive, struct error *error)
{
    AUTO_FREE char *list = bag_path(folder, MANIFEST);
    AUTO(manifest_close) struct manifest manifest = {0};
    bool is_done = manifest_open(&manifest, list, error);
    while (is_done && manifest.path) {
        const char *path = manifest.path;
        if (is_in(path, "store") || is_in(path, "done") || is_in(path, "failed")) {
            AUTO_FREE char *from = bag_path(folder, path);
            AUTO_FREE char *to = path_join(archive, path + strlen("data/"));
            is_done =
                copy_file(from, to, &manifest.digest, is_in(path, "store") ? 0444 : 0666, error);
        }
        is_done = is_done && manifest_next(&manifest, error);
    }
    return is_done && tree_sync(archive, error);
}

/* The archive's own settings say where its database is, and so stay. */
static bool copy_settings(const char *folder, const char *archive, struct error *error)
{
    AUTO_FREE char *from = bag_path(folder, "data/accession.conf");
    AUTO_FREE char *to = path_join(archive, "accession.conf");
    struct stat status;
    if (access(from, F_OK) < 0)
        return true;
    if (lstat(to, &status) == 0) {
        log_warning("\"%s\" was left as it is; the backup's settings are in \"%s\"", to, from);
        return true;
    }
    AUTO(draft_discard) struct draft draft = {0};
    return draft_open(&draft, to, error) && settings_write_portable(from, draft.stream, error) &&
           draft_replace(&draft, to, error);
}

bool restore_fill(struct db *db, const char *folder, const char *archive, struct error *error)
{
    AUTO_FREE char *mark = path_join(archive, UNDER_WAY);
    AUTO_FREE char *dump = bag_path(folder, "data/database.sql");
    if (!dump_check_target(db, error))
        return false;
    AUTO_CLOSE int fd = open(mark, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (fd < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", archive);
    /* The database comes last: until it has committed, the archive still counts as empty. */
    bool is_done = path_sync(archive, error) && copy_files(folder, archive, error) &&
                   copy_settings(folder, archive, error) && dump_restore(db, dump, error);
    if (is_done)
        unlink(mark);
    return is_done;
}
