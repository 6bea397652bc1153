/* The names of senders and receivers, as catalogues write them. All take clean text. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

enum name_verdict {
    NAME_SOMEBODY,
    NAME_NOBODY,   /* "unbekannt", "N.N.", "einen Freund" */
    NAME_DOUBTFUL, /* it has a question mark, or is "A oder B" */
};

/* Parts that the name does not have are NULL. An institution or group has only a last name. */
struct name {
    enum name_verdict verdict;
    const char *type; /* PERSON, INSTITUTION or GROUP */
    char *first;
    char *last;
    char *maiden;
};

/* Release the result with name_free(). */
struct name name_read(const char *text);
void name_free(struct name *name);

/* Adds the people of "Walter und Eugenie Muster" or "Ida Lang; Max Kurz" to `names`. When unsure,
 * it adds nothing and returns false. */
bool name_split(const char *text, struct strings *names);

/* Adds a person's id as a source_ref: GND and VIAF URLs become "gnd:N" and "viaf:N", and so does a
 * bare GND number where the column is known to hold them. Returns false, adding nothing, for an
 * id that stands for an unknown person. */
bool name_add_identity(struct buffer *out, const char *id, bool may_be_bare_gnd);
