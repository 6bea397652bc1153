/* A BagIt 1.0 bag that is brought up to date in place.
 *
 * What is new is gathered in BAG/.next. Renaming that to BAG/.ready is the commit; then its files
 * are moved to their places. So a kill leaves the bag as it was, or the new one with a part still
 * in .ready, where readers look first and which the next writer clears. */
#pragma once

#include <sys/stat.h>

#include "store/manifest.h"

#define BAG_MARK ".accession-backup"

struct bag {
    char *folder;
    int lock;
    struct manifest old; /* read in step with what is added */
    FILE *manifest;
    FILE *obsolete;
    long files;
    long copied;
    long long bytes;
};

/* Release the bag with bag_close() whether it succeeds or not. */
bool bag_begin(struct bag *bag, const char *folder, struct error *error);

/* Files are added in the order of tree_compare(), by their names below "data/". The files of the
 * bag before that are not added again are dropped, but for those of the store, which only grows. */

/* A new file to write and to hand to bag_add_written(), or -1. The caller closes it. */
int bag_create(struct bag *bag, const char *name, struct error *error);
bool bag_add_written(struct bag *bag, const char *name, int fd, struct error *error);

/* Copies `source`, unless the bag has it: with the hash `known` if that is not NULL, and else with
 * the same size and time. Leaves `*digest` empty if the source has vanished. */
bool bag_add_copy(struct bag *bag, const char *name, const char *source, const struct stat *status,
                  const char *known, struct digest *digest, struct error *error);

bool bag_commit(struct bag *bag, const char *identifier, struct error *error);
void bag_close(struct bag *bag);

/* Where a bag has the file with that path in its manifests. The caller frees these. */
char *bag_path(const char *folder, const char *path);
char *bag_identifier(const char *folder); /* NULL if it has none */

/* Reads every file. The error lists those that are missing, damaged or not in the manifest. */
bool bag_check(const char *folder, struct error *error);
