/* Finds the persons who may be one, and has them asked about; see sql/rules/doubles.sql. Only those
 * that are new or renamed are compared, and only with those who share a key with them. */
#pragma once

#include "db/db.h"

/* Within an import, after its work. */
bool doubles_find(struct db *db, struct error *error);

/* Compares everybody, in a transaction of its own: if that was never done, or else if `is_wanted`.
 */
bool doubles_find_all(struct db *db, bool is_wanted, struct error *error);
