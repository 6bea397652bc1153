/* One sender's or receiver's name, as catalogues write it. docs/rules.md has examples. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

enum name_verdict {
    NAME_SOMEBODY,
    NAME_NOBODY,   /* "unbekannt", "N.N.", "einen Freund" */
    NAME_DOUBTFUL, /* it has a question mark, or is "A oder B" */
};

/* Parts that the name does not have are NULL or 0. An institution or group has only a last name.
 * A wife under her husband's name keeps "Frau" in her first name, and "jun." stays in the last. */
struct name {
    enum name_verdict verdict;
    const char *type; /* PERSON, INSTITUTION or GROUP */
    char *first;
    char *last;
    char *maiden;
    int birth_year;
    int death_year;
};

/* Takes clean text. Release the result with name_free(). */
struct name name_read(const char *text);
void name_free(struct name *name);

/* The type of a name of at least one word. */
const char *name_type(const struct strings *words);

/* Takes "u.a." or "et al." off the end. */
void name_drop_others(struct strings *words);
