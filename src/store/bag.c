#include "store/bag.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/tree.h"
#include "text/calendar.h"

#define NEXT ".next"
#define READY ".ready"
#define UNFINISHED ".unfinished" /* what a killed run had copied, and need not be again */
#define OBSOLETE "obsolete.txt"
#define IDENTIFIER "External-Identifier: "

static char *path_in(const struct bag *bag, const char *area, const char *path)
{
    return string_format("%s/%s/%s", bag->folder, area, path);
}

char *bag_path(const char *folder, const char *path)
{
    AUTO_FREE char *ready = string_format("%s/" READY "/%s", folder, path);
    return access(ready, F_OK) == 0 ? string_copy(ready) : path_join(folder, path);
}

char *bag_identifier(const char *folder)
{
    AUTO_FREE char *path = bag_path(folder, "bag-info.txt");
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    char text[4096] = "";
    const char *found = read(fd, text, sizeof text - 1) > 0 ? strstr(text, IDENTIFIER) : NULL;
    found = found ? found + strlen(IDENTIFIER) : NULL;
    return found ? string_slice(found, strcspn(found, "\r\n")) : NULL;
}

static bool drop_obsolete(const struct bag *bag, struct error *error)
{
    AUTO_FREE char *list = path_in(bag, READY, OBSOLETE);
    AUTO(manifest_close) struct manifest obsolete = {0};
    if (access(list, F_OK) < 0)
        return true;
    bool is_read = manifest_open(&obsolete, list, error);
    for (; is_read && obsolete.path; is_read = manifest_next(&obsolete, error)) {
        AUTO_FREE char *path = path_join(bag->folder, obsolete.path);
        /* With the folders that it leaves empty; the bag's own never is. */
        while (remove(path) == 0)
            *strrchr(path, '/') = '\0';
    }
    return is_read && (unlink(list) == 0 ||
                       error_system(error, ERROR_UNAVAILABLE, "could not remove \"%s\"", list));
}

/* A folder that both have is merged. */
static bool move_over(const char *from, const char *to, struct error *error)
{
    if (rename(from, to) == 0)
        return true;
    struct dirent **entries = NULL;
    int count = scandir(from, &entries, NULL, alphasort);
    bool is_moved =
        count >= 0 || error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", to);
    for (int i = 0; i < count; i++) {
        AUTO_FREE char *source = path_join(from, entries[i]->d_name);
        AUTO_FREE char *target = path_join(to, entries[i]->d_name);
        is_moved = is_moved && (*entries[i]->d_name == '.' || move_over(source, target, error));
        free(entries[i]);
    }
    free(entries);
    rmdir(from);
    return is_moved;
}

static bool clear_ready(const struct bag *bag, struct error *error)
{
    AUTO_FREE char *ready = path_join(bag->folder, READY);
    return access(ready, F_OK) < 0 ||
           (drop_obsolete(bag, error) && move_over(ready, bag->folder, error) &&
            tree_sync(bag->folder, error));
}

static FILE *create_tag_file(const struct bag *bag, const char *name, struct error *error)
{
    AUTO_FREE char *path = path_in(bag, NEXT, name);
    FILE *file = fopen(path, "we");
    if (!file)
        error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", path);
    return file;
}

bool bag_begin(struct bag *bag, const char *folder, struct error *error)
{
    *bag = (struct bag){string_copy(folder), .lock = -1};
    if (!tree_claim(folder, BAG_MARK, &bag->lock, error) || !clear_ready(bag, error))
        return false;
    AUTO_FREE char *next = path_join(folder, NEXT);
    AUTO_FREE char *unfinished = path_join(folder, UNFINISHED);
    AUTO_FREE char *old = path_join(folder, MANIFEST);
    tree_remove(unfinished);
    rename(next, unfinished);
    return folder_make(next, error) &&
           (access(old, F_OK) < 0 || manifest_open(&bag->old, old, error)) &&
           (bag->manifest = create_tag_file(bag, MANIFEST, error)) &&
           (bag->obsolete = create_tag_file(bag, OBSOLETE, error));
}

static void list(struct bag *bag, const struct digest *digest, const char *path, off_t size)
{
    manifest_write(bag->manifest, digest, path);
    bag->files++;
    bag->bytes += size;
}

/* Deals with the old entries before `path`, or with all that are left if it is NULL. Leaves in
 * `*old` the hash that the bag has for `path`, or "". */
static bool catch_up(struct bag *bag, const char *path, struct digest *old, struct error *error)
{
    *old->hex = '\0';
    for (int order;
         bag->old.path && (order = path ? tree_compare(bag->old.path, path) : -1) <= 0;) {
        AUTO_FREE char *kept = path_join(bag->folder, bag->old.path);
        struct stat status;
        if (!order)
            *old = bag->old.digest;
        else if (strstr(bag->old.path, "data/store/") == bag->old.path && stat(kept, &status) == 0)
            list(bag, &bag->old.digest, bag->old.path, status.st_size);
        else
            manifest_write(bag->obsolete, &bag->old.digest, bag->old.path);
        if (!manifest_next(&bag->old, error))
            return false;
    }
    return true;
}

/* The caller frees the path. */
static char *make_room(const struct bag *bag, const char *name, struct error *error)
{
    AUTO_FREE char *path = path_in(bag, NEXT "/data", name);
    AUTO_FREE char *folder = path_folder(path);
    return folder_make(folder, error) ? string_copy(path) : NULL;
}

int bag_create(struct bag *bag, const char *name, struct error *error)
{
    AUTO_FREE char *path = make_room(bag, name, error);
    int fd = path ? open(path, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0640) : -1;
    if (path && fd < 0)
        error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", path);
    return fd;
}

bool bag_add_written(struct bag *bag, const char *name, int fd, struct error *error)
{
    AUTO_FREE char *path = path_join("data", name);
    struct digest digest;
    if (!catch_up(bag, path, &digest, error) || !hash_file(fd, -1, &digest, error))
        return false;
    list(bag, &digest, path, lseek(fd, 0, SEEK_END));
    return true;
}

static bool take_unfinished(const struct bag *bag, const char *name, const char *known,
                            struct digest *digest)
{
    AUTO_FREE char *from = path_in(bag, UNFINISHED "/data", name);
    AUTO_CLOSE int fd = open(from, O_RDONLY | O_CLOEXEC);
    struct error ignored;
    AUTO_FREE char *to =
        fd >= 0 && hash_file(fd, -1, digest, &ignored) && !strcmp(digest->hex, known)
            ? make_room(bag, name, &ignored)
            : NULL;
    return to && rename(from, to) == 0;
}

static bool has_copy(const struct bag *bag, const char *path, const struct stat *source,
                     const char *known, const struct digest *old)
{
    AUTO_FREE char *kept = path_join(bag->folder, path);
    struct stat status;
    if (!*old->hex || stat(kept, &status) < 0)
        return false;
    if (!known)
        return status.st_size == source->st_size && status.st_mtime == source->st_mtime &&
               status.st_mtim.tv_nsec == source->st_mtim.tv_nsec;
    if (strcmp(known, old->hex) != 0 || status.st_size == source->st_size)
        return !strcmp(known, old->hex);

    /* One of the two is damaged, and a sound copy must not give way to a damaged source. */
    AUTO_CLOSE int fd = open(kept, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct digest digest;
    struct error ignored;
    return hash_file(fd, -1, &digest, &ignored) && !strcmp(digest.hex, known);
}

bool bag_add_copy(struct bag *bag, const char *name, const char *source, const struct stat *status,
                  const char *known, struct digest *digest, struct error *error)
{
    AUTO_FREE char *path = path_join("data", name);
    if (!catch_up(bag, path, digest, error))
        return false;
    if (!has_copy(bag, path, status, known, digest) &&
        !(known && take_unfinished(bag, name, known, digest))) {
        AUTO_CLOSE int in = open(source, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
        if (in < 0 && errno != ENOENT)
            return error_system(error, ERROR_UNREADABLE, "could not read \"%s\"", source);
        if (in < 0) {
            if (*digest->hex)
                manifest_write(bag->obsolete, digest, path);
            return *digest->hex = '\0', true;
        }
        AUTO_CLOSE int out = bag_create(bag, name, error);
        if (out < 0 || !hash_file(in, out, digest, error))
            return error_wrap(error, "could not copy \"%s\"", source);
        futimens(out, (struct timespec[]){status->st_atim, status->st_mtim});
        bag->copied++;
    }
    AUTO_FREE char *staged = path_in(bag, NEXT, path);
    AUTO_FREE char *kept = path_join(bag->folder, path);
    struct stat own = *status;
    if (stat(staged, &own) < 0)
        stat(kept, &own);
    list(bag, digest, path, own.st_size);
    return true;
}

static bool close_tag_file(const struct bag *bag, FILE **file, struct error *error)
{
    bool is_written = !ferror(*file);
    is_written = fclose(*file) == 0 && is_written;
    *file = NULL;
    return is_written ||
           error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", bag->folder);
}

static bool write_tag_file(const struct bag *bag, const char *name, const char *text,
                           struct error *error)
{
    FILE *file = create_tag_file(bag, name, error);
    if (file)
        fputs(text, file);
    return file && close_tag_file(bag, &file, error);
}

static bool write_tag_files(const struct bag *bag, const char *identifier, struct error *error)
{
    static const char declaration[] = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";
    AUTO_FREE char *info =
        string_format("Bag-Software-Agent: accession " ACCESSION_VERSION
                      "\nBagging-Date: %s\n" IDENTIFIER "%s\nPayload-Oxum: %lld.%ld\n",
                      day_format(day_today()).iso, identifier, bag->bytes, bag->files);
    AUTO_FREE char *manifest = path_in(bag, NEXT, MANIFEST);
    AUTO_CLOSE int fd = open(manifest, O_RDONLY | O_CLOEXEC);
    struct digest digest;
    if (!hash_file(fd, -1, &digest, error))
        return false;
    AUTO_FREE char *hashes =
        string_format("%s  bag-info.txt\n%s  bagit.txt\n%s  " MANIFEST "\n", hash_text(info).hex,
                      hash_text(declaration).hex, digest.hex);
    return write_tag_file(bag, "bagit.txt", declaration, error) &&
           write_tag_file(bag, "bag-info.txt", info, error) &&
           write_tag_file(bag, TAG_MANIFEST, hashes, error);
}

bool bag_commit(struct bag *bag, const char *identifier, struct error *error)
{
    AUTO_FREE char *next = path_join(bag->folder, NEXT);
    AUTO_FREE char *ready = path_join(bag->folder, READY);
    struct digest none;
    return catch_up(bag, NULL, &none, error) && close_tag_file(bag, &bag->manifest, error) &&
           close_tag_file(bag, &bag->obsolete, error) && write_tag_files(bag, identifier, error) &&
           tree_sync(bag->folder, error) &&
           (rename(next, ready) == 0 ||
            error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", ready)) &&
           path_sync(bag->folder, error) && clear_ready(bag, error);
}

void bag_close(struct bag *bag)
{
    if (!bag->folder)
        return;
    /* Only a writer that had the lock has begun a manifest. A full disk gets its room back. */
    bool had_turn = bag->manifest || bag->files;
    const char *const areas[] = {NEXT, UNFINISHED};
    for (size_t i = 0; had_turn && i < COUNT_OF(areas); i++) {
        AUTO_FREE char *area = path_join(bag->folder, areas[i]);
        tree_remove(area);
    }
    if (bag->manifest)
        fclose(bag->manifest);
    if (bag->obsolete)
        fclose(bag->obsolete);
    manifest_close(&bag->old);
    file_close(&bag->lock);
    string_replace(&bag->folder, NULL);
}
