/* The columns that answers have named as senders or dates; see sql/questions/unknown_column.sql. */
#pragma once

#include "base/buffer.h"
#include "import/importer.h"

/* Adds them as "Header=field". */
bool answered_columns_read(struct db *db, struct strings *columns, struct error *error);

/* After an import of answers: reads the cells of such columns in the letters that have come with
 * them. */
bool answered_columns_apply(const struct importer *importer, struct error *error);
