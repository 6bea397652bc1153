/* Paths, and file operations that survive a crash. Failing to read is ERROR_UNREADABLE; failing to
 * write is ERROR_UNAVAILABLE, since it is the disk's fault and not the input's. */
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/error.h"

#define AUTO_CLOSE AUTO(file_close)

void file_close(int *fd);

/* The last step of `path`, and the last dot in that or else its end. Both point into `path`. */
const char *path_name(const char *path);
const char *path_extension(const char *path);

/* The caller frees these. */
char *path_join(const char *folder, const char *name);
char *path_folder(const char *path);
char *path_stem(const char *path); /* the last step, less its extension */

/* Whether two looks at a file saw the same file with the same contents. */
bool file_is_same(const struct stat *a, const struct stat *b);

/* Reads until `capacity` or the end of the file. */
bool file_read(int fd, off_t offset, void *bytes, size_t capacity, size_t *size,
               struct error *error);
bool file_write(int fd, const void *bytes, size_t size, struct error *error);

/* Makes a folder and those above it, durably. */
bool folder_make(const char *path, struct error *error);

/* Syncs a file or a folder. */
bool path_sync(const char *path, struct error *error);

/* A file that is written under a hidden name and appears only when it is whole. */
struct draft {
    char *path;
    FILE *stream;
};

/* Opens a draft in the folder of `destination`. */
bool draft_open(struct draft *draft, const char *destination, struct error *error);

/* The same for a file that the user has named. Nothing else looks after that folder, so it sweeps.
 */
bool draft_open_output(struct draft *draft, const char *destination, struct error *error);

/* Syncs and closes the stream; the draft is then at `draft->path`, ready to be moved. */
bool draft_finish(struct draft *draft, struct error *error);

/* Finishes the draft and puts it in place of `destination`. */
bool draft_replace(struct draft *draft, const char *destination, struct error *error);

/* Removes the draft, if it is still there. */
void draft_discard(struct draft *draft);

/* Removes the drafts whose writers are dead, in `folder` and up to `depth` folders below it. The
 * caller must have none open there. */
void drafts_sweep(const char *folder, int depth);
