/* What is in the inbox, and since when it has looked as it does. Times are monotonic seconds. */
#pragma once

#include "import/input.h"

struct waiting {
    double since;
    double not_before;
    int retries;
};

struct inbox {
    struct inputs files;     /* sorted by name */
    struct waiting *waiting; /* one for each file */
};

/* Takes over `found`. A file that has not changed keeps its times. */
void inbox_update(struct inbox *inbox, struct inputs *found, double now);

/* NULL when the file has gone. */
struct waiting *inbox_find(const struct inbox *inbox, const char *name);

/* When files should next be taken: at or before `now` if there are some; INFINITY if none waits. */
double inbox_next_due(const struct inbox *inbox, double settle, double now);

/* Adds copies of the files that are due to `ready`, oldest first. */
void inbox_take(const struct inbox *inbox, double settle, double now, struct inputs *ready);

void inbox_free(struct inbox *inbox);
