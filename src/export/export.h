/* Writes a kind as a sheet that `import` reads back to the same records. */
#pragma once

#include "db/db.h"
#include "report/sheet.h"
#include "table/field.h"

bool export_is_possible(enum kind kind);

/* Begins a transaction that sees one state of the database. db_rollback() ends it. */
bool export_begin(struct db *db, struct error *error);

struct export
{
    enum kind kind;
    bool names_scans; /* as files beside the sheet, and not by their places in the store */
    long rows;        /* that were written */
};

bool export_write(struct db *db, struct export *export, struct sheet *sheet, struct error *error);
