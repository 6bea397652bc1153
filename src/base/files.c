#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define DRAFT_PREFIX ".accession-draft-"

void file_close(int *fd)
{
    int saved = errno;
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
    errno = saved;
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

char *path_join(const char *folder, const char *name)
{
    size_t size = strlen(folder);
    return string_format("%s%s%s", folder, !size || !*name || folder[size - 1] == '/' ? "" : "/",
                         name);
}

char *path_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? string_slice(path, slash == path ? 1 : (size_t)(slash - path))
                 : string_copy(".");
}

char *path_stem(const char *path)
{
    return string_slice(path_name(path), (size_t)(path_extension(path) - path_name(path)));
}

bool file_is_same(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

bool file_read(int fd, off_t offset, void *bytes, size_t capacity, size_t *size,
               struct error *error)
{
    for (*size = 0; *size < capacity;) {
        ssize_t got = pread(fd, (char *)bytes + *size, capacity - *size, offset + (off_t)*size);
        if (got == 0)
            break;
        if (got > 0)
            *size += (size_t)got;
        else if (errno != EINTR)
            return error_system(error, ERROR_UNREADABLE, "reading failed");
    }
    return true;
}

bool file_write(int fd, const void *bytes, size_t size, struct error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t put = write(fd, (const char *)bytes + done, size - done);
        if (put >= 0)
            done += (size_t)put;
        else if (errno != EINTR)
            return error_system(error, ERROR_UNAVAILABLE, "writing failed");
    }
    return true;
}

bool path_sync(const char *path, struct error *error)
{
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
    /* Some network file systems cannot sync a folder, and say so with EINVAL. */
    if (fd < 0 || (fsync(fd) < 0 && errno != EINVAL))
        return error_system(error, ERROR_UNAVAILABLE, "could not sync \"%s\"", path);
    return true;
}

bool folder_make(const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;

    AUTO_FREE char *parent = path_folder(path);
    if (strcmp(parent, path) != 0 && !folder_make(parent, error))
        return false;
    if (mkdir(path, 0777) < 0 &&
        !(errno == EEXIST && stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
        return error_system(error, ERROR_UNAVAILABLE, "could not create the folder \"%s\"", path);
    return path_sync(parent, error);
}

bool draft_open(struct draft *draft, const char *destination, struct error *error)
{
    AUTO_FREE char *folder = path_folder(destination);
    /* Not mkstemp(), whose files nobody else on the share could read. */
    for (unsigned attempt = 0; !draft->stream; attempt++) {
        AUTO_FREE char *path = string_format("%s/" DRAFT_PREFIX "%d-%u", folder, getpid(), attempt);
        draft->stream = fopen(path, "wxe");
        if (draft->stream)
            draft->path = string_copy(path);
        else if (errno != EEXIST)
            return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", destination);
    }
    return true;
}

bool draft_open_output(struct draft *draft, const char *destination, struct error *error)
{
    struct stat status;
    if (stat(destination, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, ERROR_USAGE, "\"%s\" is not a regular file", destination);
    AUTO_FREE char *folder = path_folder(destination);
    drafts_sweep(folder, 0);
    return draft_open(draft, destination, error);
}

bool draft_finish(struct draft *draft, struct error *error)
{
    bool written =
        fflush(draft->stream) == 0 && !ferror(draft->stream) && fsync(fileno(draft->stream)) == 0;
    written = fclose(draft->stream) == 0 && written;
    draft->stream = NULL;
    AUTO_FREE char *folder = path_folder(draft->path);
    return written || error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", folder);
}

bool draft_replace(struct draft *draft, const char *destination, struct error *error)
{
    /* What its owner has closed to others stays closed. */
    struct stat old;
    if (stat(destination, &old) == 0)
        chmod(draft->path, old.st_mode & 0777);
    if (!draft_finish(draft, error))
        return false;
    if (rename(draft->path, destination) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", destination);
    string_replace(&draft->path, NULL);
    return true;
}

void draft_discard(struct draft *draft)
{
    if (draft->stream)
        fclose(draft->stream);
    if (draft->path)
        unlink(draft->path);
    free(draft->path);
    *draft = (struct draft){0};
}

/* After a restart, its writer's number may be this process's, or another's for good. */
static bool is_abandoned(int folder, const char *name)
{
    enum {
        DAY = 24 * 60 * 60
    };
    pid_t writer = (pid_t)strtol(name + strlen(DRAFT_PREFIX), NULL, 10);
    struct stat status;
    return writer == getpid() || (writer > 0 && kill(writer, 0) < 0 && errno == ESRCH) ||
           (fstatat(folder, name, &status, 0) == 0 && status.st_mtime < time(NULL) - DAY);
}

void drafts_sweep(const char *folder, int depth)
{
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        if (depth && *entry->d_name != '.' &&
            (entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN)) {
            AUTO_FREE char *below = path_join(folder, entry->d_name);
            drafts_sweep(below, depth - 1);
        }
        if (strncmp(entry->d_name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) != 0)
            continue;
        if (is_abandoned(dirfd(entries), entry->d_name))
            unlinkat(dirfd(entries), entry->d_name, 0);
    }
    closedir(entries);
}
