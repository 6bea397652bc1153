#include "daemon/safe_move.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/hash.h"
#include "base/utf8.h"

char *safe_move_path(const char *folder, const char *stem, const char *ending, int copy_number)
{
    /* What follows the dot in "List v1.2 by Aunt Erna" is no ending. */
    if (strlen(ending) > 16) {
        AUTO_FREE char *whole = string_format("%s%s", stem, ending);
        return safe_move_path(folder, whole, "", copy_number);
    }
    AUTO_FREE char *tail =
        copy_number > 1 ? string_format(" (%d)%s", copy_number, ending) : string_copy(ending);
    size_t room = NAME_MAX - strlen(".report.html") - strlen(tail);
    return string_format("%s/%.*s%s", folder, (int)utf8_prefix(stem, room), stem, tail);
}

bool safe_move_is_taken(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

static bool have_same_bytes(const char *a, const char *b)
{
    AUTO_CLOSE int first = open(a, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    AUTO_CLOSE int second = open(b, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct digest digests[2];
    struct error ignored;
    return hash_file(first, -1, &digests[0], &ignored) &&
           hash_file(second, -1, &digests[1], &ignored) && !strcmp(digests[0].hex, digests[1].hex);
}

/* NFS and some others cannot refuse to replace, so there the caller's look has to do. */
static int rename_new(const char *from, const char *to)
{
    int result = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
    return result < 0 && (errno == EINVAL || errno == ENOSYS) ? rename(from, to) : result;
}

static bool copy_across(const char *from, const char *to, struct error *error)
{
    AUTO(draft_discard) struct draft draft = {0};
    AUTO_CLOSE int fd = open(from, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    struct digest digest;
    if (fd < 0)
        return error_system(error, ERROR_UNREADABLE, "could not open \"%s\"", from);
    return draft_open(&draft, to, error) && hash_file(fd, fileno(draft.stream), &digest, error) &&
           draft_finish(&draft, error) &&
           (rename_new(draft.path, to) == 0 ||
            error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", to));
}

bool safe_move(const char *from, const char *to, struct error *error)
{
    AUTO_FREE char *folder = path_folder(to);
    if (safe_move_is_taken(to)) {
        if (!have_same_bytes(from, to))
            return error_set(error, ERROR_RACE, "\"%s\" is another file", to);
    } else if (rename_new(from, to) == 0) {
        return path_sync(folder, error);
    } else if (errno != EXDEV) {
        return error_system(error, ERROR_UNAVAILABLE, "could not move \"%s\" to \"%s\"", from, to);
    } else if (!copy_across(from, to, error)) {
        return false;
    }
    return path_sync(folder, error) &&
           (unlink(from) == 0 ||
            error_system(error, ERROR_UNAVAILABLE, "could not remove \"%s\"", from));
}

char *safe_move_into(const char *from, const char *folder, const char *stem, const char *ending,
                     struct error *error)
{
    for (int copy_number = 1;; copy_number++) {
        AUTO_FREE char *path = safe_move_path(folder, stem, ending, copy_number);
        if (safe_move(from, path, error))
            return string_copy(path);
        if (error->class != ERROR_RACE)
            return NULL;
    }
}
