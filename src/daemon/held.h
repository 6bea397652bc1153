/* Loading the files that the inbox has held, once somebody has answered "take". */
#pragma once

#include "import/importer.h"

typedef bool outcome_reporter(void *context, const struct outcome *outcome, struct error *error);

/* Loads those that the import `answers` has taken and that are not loaded yet, so it can be done
 * again. Each is found by its hash, and goes from failed/ to done/ as from the inbox. */
bool held_load_taken(const struct importer *importer, long answers, outcome_reporter *report,
                     void *context, struct error *error);
