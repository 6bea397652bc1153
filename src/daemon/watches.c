#include "daemon/watches.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/memory.h"

struct watch {
    uv_fs_event_t handle;
    dev_t device;
    ino_t inode;
    bool is_kept;
    bool is_stale;
};

static void on_change(uv_fs_event_t *handle, const char *name, int events, int status)
{
    (void)name, (void)status;
    /* It may be the folder itself that has gone, and a new one can have the same inode. */
    if (events & UV_RENAME)
        ((struct watch *)handle)->is_stale = true;
    const struct watches *watches = handle->data;
    watches->on_event(watches->context);
}

static struct watch *find(struct watches *watches, const struct stat *status)
{
    for (size_t n = 0; n < watches->count; n++) {
        struct watch *watch = watches->items[(watches->next + n) % watches->count];
        if (watch->device == status->st_dev && watch->inode == status->st_ino) {
            watches->next += n + 1;
            return watch;
        }
    }
    return NULL;
}

void watches_keep(void *context, const char *path, const struct stat *status)
{
    struct watches *watches = context;
    struct watch *watch = find(watches, status);
    if (!watch) {
        watch = memory_new(sizeof *watch);
        *watch =
            (struct watch){.device = status->st_dev, .inode = status->st_ino, .is_stale = true};
        uv_fs_event_init(watches->loop, &watch->handle);
        watch->handle.data = watches;
        watches->items = memory_grow(watches->items, watches->count, sizeof(struct watch *));
        watches->items[watches->count++] = watch;
    }
    /* The folder is read after this, so nothing is missed. If it fails, the next scan tries again.
     */
    if (watch->is_stale) {
        uv_fs_event_stop(&watch->handle);
        watch->is_stale = uv_fs_event_start(&watch->handle, on_change, path, 0) != 0;
    }
    watch->is_kept = true;
}

static void release(uv_handle_t *handle)
{
    free(handle);
}

void watches_prune(struct watches *watches)
{
    size_t kept = 0;
    for (size_t i = 0; i < watches->count; i++) {
        struct watch *watch = watches->items[i];
        if (watch->is_kept)
            watches->items[kept++] = watch;
        else
            uv_close((uv_handle_t *)&watch->handle, release);
        watch->is_kept = false;
    }
    watches->count = kept;
    watches->next = 0;
}

void watches_close(struct watches *watches)
{
    watches_prune(watches);
    free(watches->items);
    watches->items = NULL;
}
