/* Writes the receivers and tags of a catalogue's new rows.
 *
 * They are most of a backfill's rows, and COPY writes them in a third of the time that a join and
 * an INSERT take. SQL has resolved each word; this only pairs the rows with those results. */
#pragma once

#include "db/db.h"

/* Takes "pending", and the current import's rows of accession.resolutions. */
bool links_write(struct db *db, struct error *error);
