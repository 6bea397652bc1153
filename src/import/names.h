/* Takes each distinct name of a catalogue apart once, however many rows it stands in. */
#pragma once

#include "db/db.h"

/* Fills the temporary table "name_readings" from "person_words", a portion at a time. */
bool names_read(struct db *db, struct error *error);
