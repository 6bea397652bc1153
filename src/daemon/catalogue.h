/* Keeps the archive's catalogue/ up to date, on a thread and a connection of its own, so that no
 * file ever waits for it. All but that thread's work happens on the loop's thread. */
#pragma once

#include <uv.h>

#include "base/settings.h"

struct catalogue {
    uv_work_t work;
    void (*on_done)(void *context);
    void *context;
    bool is_busy;
    double seconds; /* that the last writing took */

    char *version;            /* of the database, when it was last written; see site/version.sql */
    struct settings settings; /* its own copy of the archive and the database */
    char *complaint;
};

bool catalogue_is_stale(const struct catalogue *catalogue, const struct settings *settings,
                        const char *version);
void catalogue_start(struct catalogue *catalogue, uv_loop_t *loop, const struct settings *settings,
                     const char *version);
void catalogue_free(struct catalogue *catalogue);
