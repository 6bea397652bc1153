/* An archive: its folders and its database. */
#pragma once

#include "base/settings.h"
#include "db/db.h"

/* Checks the settings that name kinds, fields and encodings, which base/ knows nothing of. */
bool archive_check_settings(const struct settings *settings, struct error *error);

/* Makes inbox/, done/, failed/ and store/ where they are missing. */
bool archive_make_folders(const struct settings *settings, struct error *error);

/* Fails if `path` lies in one of those. */
bool archive_check_outside(const struct settings *settings, const char *path, struct error *error);

/* Connects, with the schema current. With `may_create`, whatever is missing is made. */
struct db *archive_open(const struct settings *settings, bool may_create, struct error *error);
