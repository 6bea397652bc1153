#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/files.h"
#include "base/tree.h"
#include "base/utf8.h"
#include "store/bag.h"
#include "store/store.h"

enum {
    MOST_LISTED = 10
};

struct check {
    const char *folder;
    struct manifest manifest;
    struct buffer faults;
    long count;
};

static void note(struct check *check, const char *path, const char *problem)
{
    if (++check->count <= MOST_LISTED)
        buffer_add_format(&check->faults, "%s %s\n", path, _(problem));
}

static bool check_listed(struct check *check, const char *name, struct error *error)
{
    AUTO_FREE char *list = bag_path(check->folder, name);
    AUTO(manifest_close) struct manifest manifest = {0};
    bool is_read = manifest_open(&manifest, list, error);
    if (is_read && !manifest.path)
        note(check, name, N_("is empty"));
    for (; is_read && manifest.path; is_read = manifest_next(&manifest, error)) {
        AUTO_FREE char *path = bag_path(check->folder, manifest.path);
        struct stat status;
        const char *problem = lstat(path, &status) == 0 && !S_ISREG(status.st_mode)
                                  ? N_("is not a regular file")
                                  : store_check(path, manifest.digest.hex);
        if (problem)
            note(check, manifest.path, problem);
    }
    return is_read;
}

static bool check_is_listed(void *context, const char *relative, const struct stat *status,
                            struct error *error)
{
    (void)status;
    struct check *check = context;
    AUTO_FREE char *path = path_join("data", relative);
    while (check->manifest.path && tree_compare(check->manifest.path, path) < 0)
        if (!manifest_next(&check->manifest, error))
            return false;
    if (!check->manifest.path || strcmp(check->manifest.path, path) != 0)
        note(check, path, N_("is not in the manifest"));
    return true;
}

/* While a commit is half cleared, the files that it drops may still be there. */
static bool check_unlisted(struct check *check, struct error *error)
{
    AUTO_FREE char *manifest = path_join(check->folder, MANIFEST);
    AUTO_FREE char *current = bag_path(check->folder, MANIFEST);
    AUTO_FREE char *payload = path_join(check->folder, "data");
    return strcmp(manifest, current) != 0 || (manifest_open(&check->manifest, manifest, error) &&
                                              tree_walk(payload, check_is_listed, check, error));
}

bool bag_check(const char *folder, struct error *error)
{
    AUTO_FREE char *declaration = bag_path(folder, "bagit.txt");
    if (access(declaration, F_OK) < 0) {
        error_system(error, ERROR_DATA, "\"%s\" is no backup: could not find its bagit.txt",
                     folder);
        return error_hint(error, "Name a folder that \"accession backup\" has written.");
    }
    struct check check = {.folder = folder};
    bool is_sound =
        check_listed(&check, TAG_MANIFEST, error) &&
        (check.count || (check_listed(&check, MANIFEST, error) && check_unlisted(&check, error)));
    if (is_sound && check.count) {
        error_set(error, ERROR_DATA, "the backup in \"%s\" has %s", folder,
                  amount_of(check.count, "fault").text);
        snprintf(error->detail, sizeof error->detail, "%s", check.faults.data);
        utf8_mend(error->detail);
        is_sound =
            error_hint(error, "Nothing was changed. Put those files right, or use another backup.");
    }
    manifest_close(&check.manifest);
    buffer_free(&check.faults);
    return is_sound;
}
