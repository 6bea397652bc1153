/* Stages a batch of scans: their bytes into the store, and what their names say into
 * "staged_scans". */
#pragma once

#include "import/importer.h"
#include "store/store.h"

/* A scan that cannot be used becomes a rejected row, and gets its `flaw`. */
bool scans_stage(const struct importer *importer, struct store_batch *batch, struct input *scans,
                 size_t count, struct error *error);

/* Reads the names of the scans that an earlier release has stored, if that is still to be done. */
bool scans_adopt_old(struct db *db, struct error *error);
