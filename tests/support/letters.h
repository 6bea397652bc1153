/* The rows of two families' lists, without keys. */
#pragma once

#include "harness.h"

#define COLUMNS "Absender,Datum,Ort,Inhalt"
#define TAUFE "Ulla Ost,1911-02-13,Celle,Taufe"
#define ERNTE "Jan Moor,1912-09-20,Lüneburg,Ernte"
#define UMZUG "Rosa Feld,1913-04-17,Stade,Umzug"
#define MARKT "Ulla Ost,1914-05-21,Celle,Markt"
#define HAFEN "Theo Sand,1939-08-19,Emden,Hafen"
#define PAKET "Gesa Sand,1940-12-14,Leer,Paket"

/* Each row after a key that `form` makes of its number, which counts from 1. */
static inline const char *keyed(const char *header, const char *form, const char *const *rows)
{
    struct buffer out = {0};
    buffer_add_format(&out, "%s" COLUMNS "\n", header);
    for (int n = 1; *rows; rows++, n++)
        buffer_add_format(&out, "%s%s\n", *header ? TEXT("%s%d,", form, n) : "", *rows);
    return keep(buffer_take(&out));
}

#define NUMBERED(...) keyed("Nr.,", "", WORDS(__VA_ARGS__))
#define MARKED(...) keyed("Signatur,", "S-", WORDS(__VA_ARGS__))
#define KEYLESS(...) keyed("", "", WORDS(__VA_ARGS__))

/* In the order in which the letters were made, which shows whether each has kept its id. */
#define KEYS "select summary, source_ref from documents order by id"
#define PLACES "select place from documents order by id"

static inline const char *replaced(const char *text, const char *old, const char *new)
{
    struct buffer out = {0};
    ck_assert_msg(strstr(text, old), "no \"%s\" in %.2000s", old, text);
    for (const char *hit; (hit = strstr(text, old)); text = hit + strlen(old))
        buffer_add_format(&out, "%.*s%s", (int)(hit - text), text, new);
    buffer_add_text(&out, text);
    return keep(buffer_take(&out));
}
