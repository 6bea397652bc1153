#include "import/input.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "table/table.h"

/* A batch shares one sync and one commit, and should not keep other imports waiting for long. */
enum {
    BATCH_FILES = 1000,
    BATCH_BYTES = 1 << 30
};

static const char *const debris[] = {
    ".*",         "~$*",       "*~",          "*.part", "*.tmp",    "*.crdownload",
    "*.filepart", "Thumbs.db", "desktop.ini", "@eaDir", "__MACOSX", "*.report.html",
};

struct input *inputs_add(struct inputs *inputs, const char *path, size_t name_size,
                         const struct stat *status)
{
    inputs->items = memory_grow(inputs->items, inputs->count, sizeof *inputs->items);
    struct input *input = &inputs->items[inputs->count];
    *input = (struct input){.path = string_copy(path),
                            .status = *status,
                            .kind = KIND_UNKNOWN,
                            .sequence = inputs->count++};
    input->name = input->path + strlen(path) - name_size;
    return input;
}

void inputs_free(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        free(inputs->items[i].path);
        free(inputs->items[i].flaw);
    }
    free(inputs->items);
    *inputs = (struct inputs){0};
}

struct walk {
    struct inputs *inputs;
    size_t root_size;
    const struct strings *ignore;
    folder_visitor *on_folder;
    void *context;
    struct error *error;
    bool is_whole;
};

static bool is_ignored(const struct walk *walk, const char *path)
{
    const char *name = path_name(path);
    for (size_t i = 0; i < COUNT_OF(debris); i++)
        if (!fnmatch(debris[i], name, FNM_CASEFOLD))
            return true;
    for (size_t i = 0; i < walk->ignore->count; i++) {
        const char *pattern = walk->ignore->items[i];
        if (!fnmatch(pattern, strchr(pattern, '/') ? path + walk->root_size : name, FNM_CASEFOLD))
            return true;
    }
    return false;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void walk_folder(struct walk *walk, const char *folder, const struct stat *own)
{
    if (walk->on_folder)
        walk->on_folder(walk->context, folder, own);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0 && errno != ENOENT)
        walk->is_whole =
            error_system(walk->error, ERROR_UNREADABLE, "could not read the folder \"%s\"", folder);

    for (int i = 0; i < count; i++) {
        AUTO_FREE char *path = path_join(folder, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (is_ignored(walk, path))
            continue;
        if (lstat(path, &status) < 0) {
            if (errno != ENOENT)
                walk->is_whole =
                    error_system(walk->error, ERROR_UNREADABLE, "could not read \"%s\"", path);
        } else if (S_ISDIR(status.st_mode)) {
            walk_folder(walk, path, &status);
        } else if (S_ISREG(status.st_mode)) {
            inputs_add(walk->inputs, path, strlen(path) - walk->root_size, &status);
        }
    }
    free(entries);
}

bool inputs_walk(struct inputs *inputs, const char *folder, const struct settings *settings,
                 folder_visitor *on_folder, void *context, struct error *error)
{
    struct stat status;
    if (stat(folder, &status) < 0)
        return error_system(error, ERROR_UNREADABLE, "could not read the folder \"%s\"", folder);
    size_t root_size = strlen(folder) + !text_has_suffix(folder, "/");
    struct walk walk = {inputs, root_size, &settings->ignore, on_folder, context, error, true};
    walk_folder(&walk, folder, &status);
    return walk.is_whole;
}

static bool report_change(struct error *error)
{
    return error_set(error, ERROR_BUSY, "the file changed while it was being read");
}

bool input_check_unchanged(const struct input *input, struct error *error)
{
    struct stat now;
    return (stat(input->path, &now) == 0 && file_is_same(&now, &input->status)) ||
           report_change(error);
}

int input_open(const struct input *input, struct error *error)
{
    /* Without O_NONBLOCK, a pipe put in the file's place would hang the process. */
    int fd = open(input->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    struct stat now;
    if (fd < 0) {
        error_system(error, ERROR_UNREADABLE, "could not open it");
    } else if (fstat(fd, &now) < 0 || !S_ISREG(now.st_mode) ||
               !file_is_same(&now, &input->status)) {
        report_change(error);
        file_close(&fd);
    }
    return fd;
}

bool input_sniff(struct input *input, int fd, struct error *error)
{
    if (!sniff_format(fd, &input->format, error))
        return false;
    if (format_scan_extension(input->format))
        input->kind = KIND_SCANS;
    return true;
}

void input_classify(struct input *input, const struct settings *settings)
{
    struct error ignored;
    AUTO_CLOSE int fd = input_open(input, &ignored);
    AUTO(table_close) struct table table = {0};
    if (fd >= 0 && table_open(&table, fd, input->format, settings, &ignored))
        input->kind = table.kind;
}

static int by_kind(const void *left, const void *right)
{
    const struct input *a = left;
    const struct input *b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

void inputs_sort(struct inputs *inputs)
{
    if (inputs->count)
        qsort(inputs->items, inputs->count, sizeof *inputs->items, by_kind);
}

size_t inputs_batch(const struct inputs *inputs, size_t first)
{
    assert(first < inputs->count);
    size_t count = 0;
    for (off_t bytes = 0; first + count < inputs->count && count < BATCH_FILES &&
                          bytes < BATCH_BYTES && inputs->items[first + count].kind == KIND_SCANS;
         count++)
        bytes += inputs->items[first + count].status.st_size;
    return count ? count : 1;
}
