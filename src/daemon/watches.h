/* File system events for a changing set of folders. libuv watches one folder at a time and stays
 * with one that has been replaced, so the set is renewed with each scan. An event only ever means
 * "look again"; where there are none, as on a share, the timer does the same. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>
#include <uv.h>

struct watches {
    uv_loop_t *loop;
    void (*on_event)(void *context);
    void *context;
    struct watch **items;
    size_t count;
    size_t next; /* where the following folder of a scan is likely to be */
};

/* A folder_visitor, whose context is the struct watches. */
void watches_keep(void *context, const char *path, const struct stat *status);

/* Stops watching the folders that were not kept since the last call. */
void watches_prune(struct watches *watches);

/* The handles are released when the loop next runs. */
void watches_close(struct watches *watches);
