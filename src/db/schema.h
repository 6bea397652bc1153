/* Brings a database to this program's schema.
 *
 * Tables come from sql/migrations/, each applied once and never edited. The routines, which
 * are most other files under sql/, hold no data and are made afresh whenever their text has
 * changed. */
#pragma once

#include "db/db.h"

/* Within a transaction: waits until no other import or migration runs, on any host, and keeps
 * that turn until the transaction ends. Then creates or migrates the schema if need be. */
bool schema_take_turn(struct db *db, struct error *error);

/* Outside a transaction. A schema that is current costs no lock. Without `may_create`, a database
 * that is no archive yet is an error. */
bool schema_ensure(struct db *db, bool may_create, struct error *error);
