/* Works out how a text file is encoded. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

struct encoding {
    const char *name; /* as iconv knows it; static, or the name that was given */
    size_t bom_size;
    bool is_guessed;
};

/* A BOM decides; else `given`, which may be NULL; else the bytes of the whole file, since the first
 * umlaut may come on the last line. */
bool encoding_detect(int fd, const char *given, struct encoding *encoding, struct error *error);

/* Fails with ERROR_USAGE when iconv does not know `name`. */
bool encoding_check(const char *name, struct error *error);
