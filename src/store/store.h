/* The store: scans by the SHA-256 of their bytes, as store/ab/abcd….pdf. Nothing leaves it. */
#pragma once

#include "base/hash.h"

/* Scans on their way in. Only the import whose turn it is may have one. */
struct store_batch {
    char *store;
    size_t count;
    char **paths; /* relative; the nth is waiting as .incoming/n, unless it is NULL */
};

/* Makes room for `count` scans. */
bool store_begin(struct store_batch *batch, const char *archive, size_t count, struct error *error);

/* Copies `fd` into the batch as its nth scan, hashing it on the way. Several threads may do so. */
bool store_add(struct store_batch *batch, size_t n, int fd, const char *extension,
               struct digest *digest, struct error *error);

/* Gives the scans their names, durably. It must come before the database's commit. */
bool store_commit(struct store_batch *batch, struct error *error);

/* Removes what was not committed. */
void store_end(struct store_batch *batch);

/* Relative to the store. The caller frees it. */
char *store_path_of(const char *hash, const char *extension);
bool store_is_path_of(const char *path, const char *hash);

/* Returns NULL if the file at `path` has that hash, and else what is wrong with it. */
const char *store_check(const char *path, const char *hash);

/* Copies the scan at `path` in the store, without syncing. One that is missing or damaged is
 * logged, counted in `*faults` and left out. */
bool store_copy_out(const char *archive, const char *path, const char *destination, long *faults,
                    struct error *error);
