#include "daemon/crash_count.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "import/receipt.h"

static char *mark_of(const char *archive, const struct input *input)
{
    return string_format("%s/.attempts/%.32s", archive, input_identity(input).hex);
}

long crash_count_of(const char *archive, const struct input *input)
{
    AUTO_FREE char *path = mark_of(archive, input);
    struct stat status;
    return stat(path, &status) == 0 ? (long)status.st_size : 0;
}

/* The mark is a hole, which takes no room even on a full disk. If it cannot be made after all, the
 * file is still worth importing. */
static void add(const char *archive, const struct input *inputs, size_t count, long change)
{
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *path = mark_of(archive, &inputs[i]);
        long size = crash_count_of(archive, &inputs[i]) + change;
        AUTO_CLOSE int fd = size > 0 ? open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600) : -1;
        if (fd < 0 || ftruncate(fd, size) < 0)
            unlink(path);
    }
}

void crash_count_begin(const char *archive, const struct input *inputs, size_t count)
{
    AUTO_FREE char *folder = path_join(archive, ".attempts");
    mkdir(folder, 0700);
    add(archive, inputs, count, 1);
}

void crash_count_end(const char *archive, const struct input *inputs, size_t count)
{
    add(archive, inputs, count, -1);
}

void crash_count_forget_all(const char *archive)
{
    AUTO_FREE char *folder = path_join(archive, ".attempts");
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));)
        unlinkat(dirfd(entries), entry->d_name, 0);
    closedir(entries);
}
