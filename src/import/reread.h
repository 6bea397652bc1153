/* Reads the dates of a column again, once an answer has given their century or their order. */
#pragma once

#include "base/settings.h"
#include "db/db.h"

/* For the staged answers; see sql/questions/unreadable_date.sql. */
bool reread_dates(struct db *db, const struct settings *settings, struct error *error);
