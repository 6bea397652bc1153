#include "daemon/inbox.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/files.h"
#include "text/text.h"

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct input *)a)->name, ((const struct input *)b)->name);
}

static const struct input *find(const struct inbox *inbox, const char *name)
{
    struct input key = {.name = name};
    return inbox->files.count
               ? bsearch(&key, inbox->files.items, inbox->files.count, sizeof key, by_name)
               : NULL;
}

struct waiting *inbox_find(const struct inbox *inbox, const char *name)
{
    const struct input *file = find(inbox, name);
    return file ? &inbox->waiting[file - inbox->files.items] : NULL;
}

void inbox_update(struct inbox *inbox, struct inputs *found, double now)
{
    if (found->count)
        qsort(found->items, found->count, sizeof *found->items, by_name);
    struct waiting *waiting = memory_new(found->count * sizeof *waiting);
    for (size_t i = 0; i < found->count; i++) {
        const struct input *known = find(inbox, found->items[i].name);
        bool is_same = known && file_is_same(&known->status, &found->items[i].status);
        waiting[i] =
            is_same ? inbox->waiting[known - inbox->files.items] : (struct waiting){.since = now};
    }
    inbox_free(inbox);
    *inbox = (struct inbox){*found, waiting};
    *found = (struct inputs){0};
}

static double due_at(const struct waiting *waiting, double settle)
{
    return fmax(waiting->since + settle, waiting->not_before);
}

static bool is_named_like_a_scan(const char *name)
{
    AUTO_FREE char *extension = text_lower(path_extension(name));
    return text_is_among(extension, ".pdf .jpg .jpeg .png .tif .tiff .heic .heif .webp .jp2 .j2k");
}

/* Files that are dropped together settle moments apart. So that a register still loads before its
 * catalogue, what is due waits for tables that are settling, but for one settle time at most. */
double inbox_next_due(const struct inbox *inbox, double settle, double now)
{
    double first = INFINITY;
    double last_table = 0;
    for (size_t i = 0; i < inbox->files.count; i++) {
        const struct waiting *waiting = &inbox->waiting[i];
        first = fmin(first, due_at(waiting, settle));
        if (waiting->since + settle > fmax(now, last_table) &&
            !is_named_like_a_scan(inbox->files.items[i].name))
            last_table = waiting->since + settle;
    }
    return fmax(first, fmin(last_table, first + settle));
}

static int by_age(const void *left, const void *right)
{
    const struct timespec *a = &((const struct input *)left)->status.st_mtim;
    const struct timespec *b = &((const struct input *)right)->status.st_mtim;
    if (a->tv_sec != b->tv_sec)
        return a->tv_sec < b->tv_sec ? -1 : 1;
    return a->tv_nsec != b->tv_nsec ? (a->tv_nsec < b->tv_nsec ? -1 : 1) : by_name(left, right);
}

void inbox_take(const struct inbox *inbox, double settle, double now, struct inputs *ready)
{
    for (size_t i = 0; i < inbox->files.count; i++) {
        const struct input *file = &inbox->files.items[i];
        if (due_at(&inbox->waiting[i], settle) <= now)
            inputs_add(ready, file->path, strlen(file->name), &file->status);
    }
    /* Of two versions of a sheet, the newer must load last. */
    if (ready->count)
        qsort(ready->items, ready->count, sizeof *ready->items, by_age);
    for (size_t i = 0; i < ready->count; i++)
        ready->items[i].sequence = i;
}

void inbox_free(struct inbox *inbox)
{
    inputs_free(&inbox->files);
    free(inbox->waiting);
    inbox->waiting = NULL;
}
