/* The distinct names and tags of a file. Each is staged once, under an id that the rows' lists use
 * in its place; see sql/import/words.sql. */
#pragma once

#include "base/word_set.h"
#include "db/copy.h"
#include "text/text.h"

struct word {
    bool is_tag;
    bool is_unsure; /* it may be several people's */
    struct span name;
    const char *ref;  /* the id beside a name; NULL if the file has no column for it */
    const char *type; /* INSTITUTION, NOBODY, LOST for an id that has lost digits, or NULL */
};

/* Zeroed, with `next_id` set, it is ready. */
struct words {
    long next_id;
    struct word_set known;
    struct buffer spelling; /* of the word last looked up, as fingerprints have it */
    struct buffer waiting;  /* rows for "staged_words" */
};

/* The word's id. Once very many are known, a word may get another each time. */
long words_find(struct words *words, const struct word *word, long row);

/* A further id for a word, whether it is known or not. */
long words_add(struct words *words, const struct word *word, long row);

/* Sends the waiting words. No other COPY may be running. */
bool words_send(struct words *words, struct db *db, struct error *error);
void words_free(struct words *words);
