/* The whole database as plain SQL, which any psql of its version or a later one can read. Owners
 * and rights are left out, since they name roles that another server lacks. */
#pragma once

#include "db/db.h"

/* Writes one snapshot to `fd`. What the role may not read is left out, and added to `left_out`. */
bool dump_write(struct db *db, int fd, struct strings *left_out, struct error *error);

/* Fails unless the database is an archive that holds nothing. */
bool dump_check_target(struct db *db, struct error *error);

/* Puts a dump in the place of such an archive, in one transaction. */
bool dump_restore(struct db *db, const char *path, struct error *error);
