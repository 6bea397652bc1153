/* Remembers words with a number each, in some 16 MiB at most. A zeroed set is empty and ready. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

struct word_set {
    uint32_t *slots; /* where in `words` an entry's text begins; 0 for a free slot */
    size_t capacity; /* a power of two */
    size_t count;
    struct buffer words; /* each as its number, its text and a NUL */
};

/* Returns the word's number, which is `number` if the word is new. To a set that is full, every
 * word that it lacks is new each time. The word holds no NUL. */
long word_set_add(struct word_set *set, const char *text, size_t size, long number);
void word_set_free(struct word_set *set);
