/* The rejected rows of an import as a CSV sheet that can be mended and dropped again. */
#pragma once

#include <stdio.h>

#include "db/db.h"
#include "import/input.h"

/* Reads `input` again for the rows' cells, as the file has them. A file in two parts makes a sheet
 * for each: `part` counts from 0, and `*count` says how many rows were written. */
bool rejected_write(struct db *db, long import, const struct input *input,
                    const struct settings *settings, int part, FILE *out, long *count,
                    struct error *error);
