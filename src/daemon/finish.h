/* Takes the files of a committed import out of the inbox, and leaves their reports. Cut short at
 * any point, it can be done again. */
#pragma once

#include "import/importer.h"
#include "import/receipt.h"

/* The inputs all belong to one import, and each has its receipt. */
bool finish_files(const struct importer *importer, const struct input *inputs,
                  const struct receipt *receipts, size_t count, struct error *error);

/* The same for a ZIP file, once each of its entries has a receipt. It goes to failed/ if any has
 * failed. */
bool finish_bundle(const struct importer *importer, const struct input *zip,
                   const struct inputs *entries, const struct receipt *receipts,
                   struct error *error);
