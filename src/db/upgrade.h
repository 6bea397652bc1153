/* Moves the private cluster to the newest PostgreSQL, with all its roles and databases. */
#pragma once

#include "base/error.h"

struct upgrade {
    long from;
    long to; /* the same when there is nothing to do */
};

/* Killed at any instant, it leaves the old cluster or the new one in use, whole. The old one stays
 * as postgres/data-VERSION. */
bool upgrade_cluster(const char *archive, struct upgrade *upgrade, struct error *error);
