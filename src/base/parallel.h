/* Spreads independent tasks over the processor's cores. */
#pragma once

#include <stddef.h>

#include "base/error.h"

struct tasks {
    size_t count;
    /* Does the nth. It runs on any thread, at the same time as others. */
    bool (*run)(void *context, size_t n, struct error *error);
    void *context;
    void (*progress)(double fraction); /* on the caller's thread; may be NULL */
    bool are_long;                     /* each is worth a thread */
};

/* Returns when all are done. After a failure no more are begun, and `error` is that of the first.
 */
bool parallel_run(const struct tasks *tasks, struct error *error);
