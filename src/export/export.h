/* Writes a kind as a sheet that `import` reads back to the same records. */
#pragma once

#include "db/db.h"
#include "report/sheet.h"
#include "table/field.h"

bool export_is_possible(enum kind kind);

/* Streams from one snapshot of the database. */
bool export_write(struct db *db, enum kind kind, struct sheet *sheet, struct error *error);
