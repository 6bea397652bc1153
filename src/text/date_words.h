/* The words of a date: what date.c builds its grammar on. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The letters spell a date's shape: "nMY" is "4. März 1921". */
enum token_type {
    TOKEN_NUMBER = 'n', /* one or two digits */
    TOKEN_YEAR = 'Y',
    TOKEN_COMPACT = '8', /* 19210304 */
    TOKEN_GAP = 'x',     /* "??", "XX" or "00" in place of a day or month */
    TOKEN_TENS = 't',    /* "1X" for a day or month */
    TOKEN_MONTH = 'M',
    TOKEN_SEASON = 'S', /* the value is its first month */
    TOKEN_FEAST = 'F',  /* the value indexes `feasts` */
    TOKEN_PART = 'P',   /* which of its `parts`, from 1; beginning, middle and end are thirds */
    TOKEN_DECADE = 'D',
    TOKEN_CENTURY = 'C', /* the word alone; its number comes before it */
    TOKEN_BEFORE = '<',
    TOKEN_AFTER = '>',
    TOKEN_OR_EARLIER = '(',
    TOKEN_OR_LATER = ')',
    TOKEN_UNTIL = 'u', /* "bis", "to", "..": between two dates, or at an open end */
    TOKEN_AND = '&',
    TOKEN_HYPHEN = '-',
    TOKEN_SLASH = '/',
    TOKEN_COMMA = ',',
};

struct token {
    enum token_type type;
    int value;
    int parts; /* 0 for thirds */
    size_t digits;
    bool has_dot;
    bool is_supplied; /* by an editor, in brackets */
};

struct date_words {
    struct token tokens[24];
    size_t count;
    bool is_approximate;
    bool has_weekday;
    bool says_undated;
};

/* `length` days from a fixed day, or with no month, from so many days after Easter Sunday. */
struct feast {
    const char *words;
    int month;
    int day;
    int length;
};

extern const struct feast feasts[];

/* Fails on a word that has no place in a date. Weekdays, times of day and filler are left out. */
bool date_words_read(const char *text, struct date_words *words);
