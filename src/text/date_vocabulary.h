/* The words that dates are written in. They are in lower case, with "_" between those of a phrase.
 * One that ends in "-" means this only before a hyphen. */
#pragma once

#include "text/date_words.h"

/* Besides the types of tokens. */
enum {
    WORD_FILLER = 1,
    WORD_WEEKDAY,
    WORD_APPROXIMATE,
    WORD_UNDATED,  /* before a date, it marks that as an editor's */
    WORD_FRACTION, /* the value is how many of it make a whole */
};

struct date_word {
    int type;
    int value;
    const char *words;
};

/* NULL for an unknown word. A month may be cut short after four letters. */
const struct date_word *date_word_find(const char *word);

/* Whether a text without digits, squeezed, says that there is no date. */
bool date_word_says_undated(const char *squeezed);
