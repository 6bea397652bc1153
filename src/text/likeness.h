/* Whether two persons' names may be those of one. This only ever raises a question. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

/* A person as the archive has them. Absent text is "", and an unknown year 0. */
struct person {
    const char *first;
    const char *last;
    const char *maiden_names; /* each on a line */
    const char *other_names;
    bool is_body;        /* an institution or group */
    bool is_provisional; /* so its first and last name are only a reading */
    int born[2];         /* the earliest and the latest year */
    int died[2];
};

/* A person's names as they sound: without accents, doubled letters, old spellings, titles and
 * particles. */
struct portrait {
    struct strings given;
    struct strings spelt; /* the same, only without accents; one that is cut short ends in a dot */
    struct strings last;
    struct strings maiden;
    struct strings former; /* any other last names, and the spellings that a remark gives */
    struct buffer marks;   /* numbers, "junior" and "wife of", which two must share */
    bool is_body;
    size_t last_letters;
    int born[2];
    int died[2];
    uint32_t beginnings; /* a bit for how each first name begins; all bits if one is cut short */
};

struct portrait portrait_of(const struct person *person);
void portrait_free(struct portrait *portrait);

/* True of any two that are alike, unless one's first and last name are swapped. */
static inline bool beginnings_agree(uint32_t a, uint32_t b)
{
    return (a & b) == a || (a & b) == b;
}

enum {
    PORTRAIT_MOST_KEYS = 12
};

/* Two that are alike share a key, or else the `probe` of each is a key of the other. It may be 0.
 */
struct portrait_keys {
    int32_t keys[PORTRAIT_MOST_KEYS];
    size_t count;
    int32_t probe;
    uint32_t probe_beginnings;
};
struct portrait_keys portrait_keys_of(const struct portrait *portrait);

enum likeness {
    LIKENESS_NONE,
    LIKENESS_SAME,
    /* One has initials or fewer first names, and so may fit several. */
    LIKENESS_FIRST_IS_SHORTER,
    LIKENESS_SECOND_IS_SHORTER,
};
enum likeness portraits_compare(const struct portrait *a, const struct portrait *b);
