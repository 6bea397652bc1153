/* The catalogue: static pages that open from a file. They are the assets of site/, and two scripts
 * that hold the data, since such a page cannot fetch any. */
#pragma once

#include "db/db.h"

/* With an `archive`, its scans are copied in, and `*faults` counts those that could not be.
 * Without, the folder lies in the archive, and the pages link to the store. Each file is replaced
 * whole, so the pages can be read meanwhile. */
bool site_write(struct db *db, const char *folder, const char *archive, long *faults,
                struct error *error);
