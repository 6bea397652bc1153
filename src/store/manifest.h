/* A BagIt manifest (RFC 8493): a file's SHA-256 and its path on each line.
 *
 * It is UTF-8, so the stray bytes of an older file name are percent-encoded too. */
#pragma once

#include <stdio.h>

#include "base/hash.h"

#define MANIFEST "manifest-sha256.txt"
#define TAG_MANIFEST "tagmanifest-sha256.txt"

/* Reads one a line at a time. Zeroed, it is at its end. */
struct manifest {
    FILE *file;
    long line;
    char *path; /* the current entry's; NULL at the end */
    struct digest digest;
};

/* Stands on the first entry. */
bool manifest_open(struct manifest *manifest, const char *path, struct error *error);

/* Fails with ERROR_DATA for a line that is malformed, or whose path leaves the bag. */
bool manifest_next(struct manifest *manifest, struct error *error);
void manifest_close(struct manifest *manifest);

void manifest_write(FILE *out, const struct digest *digest, const char *path);
