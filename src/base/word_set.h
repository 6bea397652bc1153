/* Remembers words, in a few megabytes at most. A zeroed set is empty and ready. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

struct word_set {
    uint32_t *slots; /* where in `words` an entry begins, after a NUL; 0 for a free slot */
    size_t count;
    struct buffer words;
};

/* Returns whether the word is new. A set that is full says so of every word that it lacks, each
 * time. The word holds no NUL. */
bool word_set_add(struct word_set *set, const char *text, size_t size);
void word_set_free(struct word_set *set);
