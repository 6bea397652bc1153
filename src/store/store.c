#include "store/store.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/log.h"
#include "base/tree.h"
#include "text/text.h"

/* Syncing the file system once beats syncing many files, but it also waits for other programs'
 * data, so a few files are synced one by one. */
enum {
    FEW = 16
};

char *store_path_of(const char *hash, const char *extension)
{
    return string_format("%.2s/%s%s", hash, hash, extension);
}

bool store_is_path_of(const char *path, const char *hash)
{
    AUTO_FREE char *own = store_path_of(hash, path_extension(path));
    return strlen(hash) == 64 && strspn(hash, "0123456789abcdef") == 64 && !strcmp(path, own);
}

const char *store_check(const char *path, const char *hash)
{
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 && errno == ENOENT)
        return N_("is missing");
    struct digest digest;
    struct error ignored;
    if (fd < 0 || !hash_file(fd, -1, &digest, &ignored))
        return N_("cannot be read");
    return strcmp(digest.hex, hash) ? N_("is damaged: its bytes no longer have their hash") : NULL;
}

static void clear_incoming(const struct store_batch *batch)
{
    AUTO_FREE char *folder = path_join(batch->store, ".incoming");
    DIR *entries = opendir(folder);
    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (text_is_number(entry->d_name))
            unlinkat(dirfd(entries), entry->d_name, 0);
    if (entries)
        closedir(entries);
    rmdir(folder);
}

bool store_begin(struct store_batch *batch, const char *archive, size_t count, struct error *error)
{
    *batch = (struct store_batch){path_join(archive, "store"), count,
                                  memory_new(count * sizeof(char *))};
    clear_incoming(batch);
    AUTO_FREE char *folder = path_join(batch->store, ".incoming");
    return mkdir(folder, 0777) == 0 || errno == EEXIST ||
           error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", batch->store);
}

static char *incoming_path(const struct store_batch *batch, size_t n)
{
    return string_format("%s/.incoming/%zu", batch->store, n);
}

bool store_add(struct store_batch *batch, size_t n, int fd, const char *extension,
               struct digest *digest, struct error *error)
{
    assert(n < batch->count && !batch->paths[n]);
    AUTO_FREE char *path = incoming_path(batch, n);
    AUTO_CLOSE int copy = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0444);
    if (copy < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", batch->store);
    if (!hash_file(fd, copy, digest, error)) {
        unlink(path);
        return error->class == ERROR_UNAVAILABLE &&
               error_wrap(error, "could not write in \"%s\"", batch->store);
    }
    /* The disk can work on this one while the next is hashed. */
    sync_file_range(copy, 0, 0, SYNC_FILE_RANGE_WRITE);
    batch->paths[n] = store_path_of(digest->hex, extension);
    return true;
}

static bool place(const struct store_batch *batch, size_t n, bool sync, struct error *error)
{
    AUTO_FREE char *from = incoming_path(batch, n);
    AUTO_FREE char *to = path_join(batch->store, batch->paths[n]);
    AUTO_FREE char *folder = path_folder(to);
    AUTO_FREE char *hash = string_slice(path_name(to), 64);

    /* The inbox's copy is about to go, so one that is here already is checked, and mended. */
    if (store_check(to, hash)) {
        if (sync && !path_sync(from, error))
            return false;
        if ((mkdir(folder, 0777) < 0 && errno != EEXIST) || rename(from, to) < 0)
            return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", to);
    }
    return !sync || (path_sync(folder, error) && path_sync(batch->store, error));
}

bool store_commit(struct store_batch *batch, struct error *error)
{
    assert(batch->store);
    bool is_few = batch->count <= FEW;
    if (!is_few && !tree_sync(batch->store, error))
        return false;
    for (size_t n = 0; n < batch->count; n++)
        if (batch->paths[n] && !place(batch, n, is_few, error))
            return false;
    return is_few || tree_sync(batch->store, error);
}

void store_end(struct store_batch *batch)
{
    if (batch->store)
        clear_incoming(batch);
    free(batch->store);
    for (size_t n = 0; n < batch->count; n++)
        free(batch->paths[n]);
    free(batch->paths);
    *batch = (struct store_batch){0};
}

bool store_copy_out(const char *archive, const char *path, const char *destination, long *faults,
                    struct error *error)
{
    AUTO_FREE char *source = string_format("%s/store/%s", archive, path);
    AUTO_FREE char *folder = path_folder(destination);
    AUTO_CLOSE int fd = open(source, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    AUTO(draft_discard) struct draft draft = {0};
    struct digest digest = {""};
    if (fd >= 0 && !(folder_make(folder, error) && draft_open(&draft, destination, error) &&
                     hash_file(fd, fileno(draft.stream), &digest, error)))
        return error_wrap(error, "could not copy \"%s\"", source);
    if (!store_is_path_of(path, digest.hex)) {
        ++*faults;
        log_warning("the scan \"%s\" is missing or damaged", source);
        return true;
    }
    return rename(draft.path, destination) == 0 ||
           error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", destination);
}
