/* The ZIP container of a workbook, on libzip. Names of parts ignore case. */
#pragma once

#include <stdint.h>

#include "format/xml.h"

struct package;
struct zip;

/* Borrows `fd`, and may move its offset. */
struct package *package_open(int fd, struct error *error);
void package_close(struct package **package);

/* For any ZIP file. `refuse_as` words the error of a damaged one. */
struct zip *package_open_zip(int fd, bool (*refuse_as)(struct error *error, const char *cause),
                             struct error *error);

bool package_has(struct package *package, const char *part);

/* The size that a part declares; reading more than that fails. 0 when there is no such part. */
uint64_t package_size(struct package *package, const char *part);

/* Whether a part has one of these words anywhere in its bytes: far cheaper to know than by parsing
 * it. */
bool package_mentions(struct package *package, const char *part, const char *word,
                      const char *other);

/* Opens a part and moves to its root element. Close it before the package. */
struct xml *package_read(struct package *package, const char *name, struct error *error);
