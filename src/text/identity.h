/* The ids by which catalogues and authority files know persons. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

/* Adds a person's id as a source_ref: GND and VIAF URLs become "gnd:N" and "viaf:N", and so does a
 * bare GND number where the column is known to hold them. Returns false, adding nothing, for an
 * id that stands for an unknown person. */
bool identity_add(struct buffer *out, const char *id, bool may_be_bare_gnd);

/* Adds the ids of "p1, p2" to `ids`. Adds nothing if it is one, as "Lang, Ida" may be. */
void identity_split(const char *text, struct strings *ids);

/* Whether two source_refs were given by one authority or one numbered list, and so mean two people.
 */
bool identities_differ(const char *a, const char *b);
