/* One round of the worker: looks at the files that have settled, imports those that are ready in
 * the order of their kinds, and files them. It touches nothing that the loop's thread uses. */
#pragma once

#include "import/importer.h"

enum verdict {
    VERDICT_UNTRIED, /* the round ended first */
    VERDICT_DONE,
    VERDICT_BEING_WRITTEN,
    VERDICT_INCOMPLETE,
    VERDICT_RETRY,
};

struct candidate {
    bool is_overdue; /* it has waited incomplete_timeout */
    enum verdict verdict;
};

struct worker_round {
    const struct settings *settings;
    struct db **db; /* the worker's connection, or NULL while it has none */
    struct inputs files;
    struct candidate *candidates; /* by a file's sequence */
    long imports;
    struct error error; /* why it ended early, if it did */
};

void worker_run(struct worker_round *round);
void worker_round_free(struct worker_round *round);

/* Leaves a live connection in `*db`. */
bool worker_connect(struct db **db, const struct settings *settings, struct error *error);
