#include "base/tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"

/* A disk of its own has "lost+found", which only root may read. */
static int is_listed(const struct dirent *entry)
{
    return *entry->d_name != '.' && strcmp(entry->d_name, "lost+found") != 0;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool walk(const char *root, const char *relative, tree_visitor *visit, void *context,
                 struct error *error)
{
    AUTO_FREE char *path = path_join(root, relative);
    struct stat status;
    struct dirent **entries = NULL;
    int count = *relative ? lstat(path, &status) : stat(path, &status);
    if (!count && S_ISREG(status.st_mode))
        return visit(context, relative, &status, error);
    if (!count && S_ISDIR(status.st_mode))
        count = scandir(path, &entries, is_listed, by_name);
    bool is_whole = count >= 0 || errno == ENOENT ||
                    error_system(error, ERROR_UNREADABLE, "could not read \"%s\"", path);

    for (int i = 0; entries && i < count; i++) {
        AUTO_FREE char *child = path_join(relative, entries[i]->d_name);
        is_whole = is_whole && walk(root, child, visit, context, error);
        free(entries[i]);
    }
    free(entries);
    return is_whole;
}

bool tree_walk(const char *folder, tree_visitor *visit, void *context, struct error *error)
{
    return walk(folder, "", visit, context, error);
}

static int rank(char c)
{
    return c == '/' ? 1 : 2 * (unsigned char)c;
}

int tree_compare(const char *a, const char *b)
{
    for (; *a && *a == *b; b++)
        a++;
    return rank(*a) - rank(*b);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void tree_remove(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool tree_sync(const char *folder, struct error *error)
{
    AUTO_CLOSE int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return (fd >= 0 && syncfs(fd) == 0) ||
           error_system(error, ERROR_UNAVAILABLE, "could not sync \"%s\"", folder);
}

static bool refuse_content(void *folder, const char *relative, const struct stat *status,
                           struct error *error)
{
    (void)status;
    error_set(error, ERROR_DATA, "\"%s\" holds other files, such as \"%s\"", (char *)folder,
              relative);
    return error_hint(error, "Nothing was written. Name a new or empty folder.");
}

bool tree_claim(const char *folder, const char *mark, int *lock, struct error *error)
{
    AUTO_FREE char *own = string_copy(folder);
    AUTO_FREE char *path = path_join(folder, mark);
    if (!folder_make(folder, error) ||
        (access(path, F_OK) < 0 && !tree_walk(folder, refuse_content, own, error)))
        return false;
    *lock = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (*lock < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", folder);
    /* A share that has no locks is written all the same. */
    return flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           error_set(error, ERROR_BUSY, "another process is writing in \"%s\"", folder);
}
