/* Checks every stored scan against its hash, and the store against the database. */
#pragma once

#include "base/settings.h"
#include "db/db.h"

struct finding {
    const char *path;     /* relative to the store */
    const char *document; /* "" when none refers to it */
    const char *problem;  /* completes "The scan ..." */
    bool is_fault;        /* a sound file that nothing refers to is not */
};

struct verification {
    void (*on_finding)(void *context, const struct finding *finding);
    void *context;
    long scans;
    long faults;
    long unreferenced;
};

bool verify_archive(struct db *db, const struct settings *settings,
                    struct verification *verification, struct error *error);
