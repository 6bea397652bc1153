/* Staging a table and having the database import it, within an import that is open. */
#pragma once

#include "import/importer.h"
#include "table/table.h"

struct load {
    const struct importer *importer;
    const char *title; /* the file's name */
    bool is_command;
};

/* Loads all the table's parts. */
bool load_table(const struct load *load, struct table *table, struct error *error);

/* Imports the scans that are staged. */
bool load_staged_scans(const struct load *load, struct error *error);

/* Replaces `*collection` by the one that an import's file was found to be, if it is a list. 0
 * stands for the import of the running transaction. */
bool load_read_collection(struct db *db, long import, char **collection, struct error *error);
