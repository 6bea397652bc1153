/* SHA-256, as lower-case hex. */
#pragma once

#include <stddef.h>

#include "base/error.h"

struct digest {
    char hex[65];
};

struct hash;

struct hash *hash_new(void);
void hash_add(struct hash *hash, const void *bytes, size_t size);

/* Returns the digest of what was added, and starts afresh. */
struct digest hash_finish(struct hash *hash);
void hash_free(struct hash **hash);

struct digest hash_text(const char *text);

/* Hashes all of `fd` without moving its offset, and writes the bytes to `copy` unless that is -1.
 */
bool hash_file(int fd, int copy, struct digest *digest, struct error *error);
