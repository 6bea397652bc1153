/* The language in which people are spoken to. Safe from any thread.
 *
 * The catalogues are gettext's, in po/. They are built in, because libc's gettext() needs the
 * locale to be installed and set, and a service has neither. */
#pragma once

#include <stddef.h>

#include "base/memory.h"

/* The error and log functions, print_line() and say() translate their format themselves. */
#define _(text) language_translate(text) /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */

/* Marks a message that is stored in English, and translated where it is shown. */
#define N_(text) text

struct message {
    const char *english;
    const char *text;
};

struct language {
    const char *code;
    const struct message *messages; /* sorted */
    size_t count;
};

/* All but English. Ends with an entry whose code is NULL. */
extern const struct language languages[];

/* Takes a code such as "de" or "de-AT", or NULL for the locale's. An unknown one is English. */
void language_choose(const char *code);
const struct language *language_current(void);

/* `english` itself where there is no translation. */
const char *language_translate(const char *english) __attribute__((format_arg(1)));
const char *language_translate_to(const struct language *language, const char *english);

/* A translated format, filled in. */
struct sentence {
    char text[2048];
};
struct sentence say(const char *format, ...) PRINTF_LIKE(1);

/* "1 row", "2,000 rows"; with the noun "", the number alone. The noun is English, and its plural
 * ends in "s". */
struct amount {
    char text[80];
};
struct amount amount_of(long count, const char *noun);
