/* Connection strings, URIs and database names, as libpq takes them. No error quotes one, since it
 * may hold a password. */
#pragma once

#include "base/error.h"

bool conninfo_check(const char *conninfo, struct error *error);

/* `conninfo` as psql takes it, less any password. The caller frees it. */
char *conninfo_public(const char *conninfo, struct error *error);
