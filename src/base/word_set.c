#include "base/word_set.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLOTS = 1 << 18,
    MOST_WORDS = SLOTS / 2,
    MOST_BYTES = 4 << 20,
    MOST_PROBES = 16, /* so that words chosen to collide cost no more than others */
};

/* FNV-1a. */
static uint32_t hash_of(const char *text, size_t size)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)text[i]) * 16777619U;
    return hash;
}

bool word_set_add(struct word_set *set, const char *text, size_t size)
{
    if (!set->slots)
        set->slots = memory_new(SLOTS * sizeof *set->slots);
    uint32_t hash = hash_of(text, size);
    for (uint32_t probe = 0; probe < MOST_PROBES; probe++) {
        uint32_t *slot = &set->slots[(hash + probe) % SLOTS];
        if (*slot) {
            const char *known = set->words.data + *slot;
            if (!strncmp(known, text, size) && !known[size])
                return false;
            continue;
        }
        if (set->count < MOST_WORDS && set->words.size < MOST_BYTES) {
            buffer_add_char(&set->words, '\0');
            *slot = (uint32_t)set->words.size;
            buffer_add(&set->words, text, size);
            set->count++;
        }
        break;
    }
    return true;
}

void word_set_free(struct word_set *set)
{
    free(set->slots);
    buffer_free(&set->words);
    *set = (struct word_set){0};
}
