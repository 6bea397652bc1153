/* The letters as CMIF 1.1, which correspSearch and the editions exchange. */
#pragma once

#include <stdio.h>

#include "db/db.h"

bool cmif_write(struct db *db, FILE *out, struct error *error);
