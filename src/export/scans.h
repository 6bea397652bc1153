/* Every scan under a readable name, beside the sheets that make an archive of them again. */
#pragma once

#include "db/db.h"

struct scan_export {
    long scans;
    long faults; /* see store_copy_out() */
};

/* It replaces what it has written there before, and nothing else. */
bool scans_export(struct db *db, const char *archive, const char *folder,
                  struct scan_export *result, struct error *error);
