/* The chart of an import's letters by year, as HTML with inline SVG. */
#pragma once

#include <stdio.h>

#include "db/db.h"

/* Writes nothing when the import touched no dated letter. */
bool chart_write(struct db *db, long import, FILE *out, struct error *error);
