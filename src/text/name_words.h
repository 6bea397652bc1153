/* The words that names are written with, and what each may be. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

/* A word may be several of these. */
enum name_word {
    WORD_TITLE = 1 << 0,    /* "Dr.", "Herr", "Gräfin" */
    WORD_WIFE = 1 << 1,     /* a title that may stand before her husband's name */
    WORD_HUSBAND = 1 << 2,  /* "Herr" in "Herr und Frau" */
    WORD_ROLE = 1 << 3,     /* "Verfasser", "aut" */
    WORD_PARTICLE = 1 << 4, /* "von" */
    WORD_JUNIOR = 1 << 5,
    WORD_SENIOR = 1 << 6,
    WORD_NUMERAL = 1 << 7, /* "III" */
    WORD_BORN = 1 << 8,    /* before a maiden name or a year */
    WORD_DIED = 1 << 9,
    WORD_AND = 1 << 10,
    WORD_OR = 1 << 11,
    WORD_OTHERS = 1 << 12,  /* after "und": nobody who is named */
    WORD_ET_AL = 1 << 13,   /* that with its "und", as one word */
    WORD_UNKNOWN = 1 << 14, /* the name that it begins is nobody's */
    WORD_NOBODY = 1 << 15,  /* as a whole name */
    WORD_GROUP = 1 << 16,
    WORD_INSTITUTION = 1 << 17,
    WORD_FEMALE = 1 << 18, /* first names */
    WORD_MALE = 1 << 19,
    WORD_ABOUT = 1 << 20, /* before a year */

    WORD_SUFFIX = WORD_JUNIOR | WORD_SENIOR | WORD_NUMERAL,
    WORD_FIRST_NAME = WORD_FEMALE | WORD_MALE,
};

/* What a word may be, ignoring its case and punctuation. Of "Hans-Peter" the first part counts. */
unsigned name_word_kinds(const char *word);

static inline bool name_word_is(const char *word, unsigned kinds)
{
    return (name_word_kinds(word) & kinds) != 0;
}

/* "I." or "I.M." */
bool name_word_is_initial(const char *word);
bool name_word_is_capitalised(const char *word);

/* The words of a name, without invisible characters, an editor's brackets and question marks, and
 * with straight apostrophes. A remark in parentheses is one word, and a comma ends its word. */
struct strings name_words_of(const char *text);

/* Joins words [from, to), less a final comma. NULL when nothing is left. The caller frees it. */
char *name_words_join(const struct strings *words, size_t from, size_t to);

void name_words_remove(struct strings *words, size_t from, size_t to);
