/* A ZIP file that is no workbook, read as the folder it holds, on libzip. Several threads may use
 * one. An entry's path is only ever a name: its bytes go to a file that has none. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

struct bundle;

/* Whether a ZIP file can be opened and is no workbook, nor another office document. */
bool bundle_is_one(int fd);

/* Refuses one that is encrypted or over the limits. Entries will be unpacked in the folder
 * `scratch`, if it can be written, and else in the system's. */
struct bundle *bundle_open(int fd, const char *scratch, struct error *error);
void bundle_close(struct bundle **bundle);

size_t bundle_count(const struct bundle *bundle);

/* The path of an entry, without "." and ".."; NULL for a folder or a link. The caller frees it. */
char *bundle_path(struct bundle *bundle, size_t entry);

/* Returns a file with the entry's bytes, which have been checked; -1 on failure. */
int bundle_unpack(struct bundle *bundle, size_t entry, struct error *error);
