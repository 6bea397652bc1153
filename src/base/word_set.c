#include "base/word_set.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOTS = 1 << 10,
    MOST_SLOTS = 1 << 20,
    MOST_BYTES = 8 << 20,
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

/* The slot that has the word, or else a free one for it; NULL if there is neither. */
static uint32_t *slot_for(const struct word_set *set, const char *text, size_t size)
{
    uint32_t hash = hash_of(text, size);
    for (uint32_t probe = 0; probe < MOST_PROBES; probe++) {
        uint32_t *slot = &set->slots[(hash + probe) & (set->capacity - 1)];
        if (!*slot ||
            (!strncmp(set->words.data + *slot, text, size) && !set->words.data[*slot + size]))
            return slot;
    }
    return NULL;
}

/* A table no larger than its words need stays in the processor's cache. */
static void grow(struct word_set *set)
{
    AUTO_FREE uint32_t *old = set->slots;
    size_t old_capacity = old ? set->capacity : 0;
    set->capacity = old_capacity ? 2 * old_capacity : FIRST_SLOTS;
    set->slots = memory_new(set->capacity * sizeof *set->slots);
    for (size_t i = 0; i < old_capacity; i++) {
        if (!old[i])
            continue;
        const char *text = set->words.data + old[i];
        uint32_t *slot = slot_for(set, text, strlen(text));
        if (slot)
            *slot = old[i];
    }
}

long word_set_add(struct word_set *set, const char *text, size_t size, long number)
{
    if (4 * set->count >= set->capacity && set->capacity < MOST_SLOTS)
        grow(set);
    uint32_t *slot = slot_for(set, text, size);
    if (slot && *slot) {
        memcpy(&number, set->words.data + *slot - sizeof number, sizeof number);
    } else if (slot && 2 * set->count < set->capacity && set->words.size < MOST_BYTES) {
        buffer_add(&set->words, &number, sizeof number);
        *slot = (uint32_t)set->words.size;
        buffer_add(&set->words, text, size);
        buffer_add_char(&set->words, '\0');
        set->count++;
    }
    return number;
}

void word_set_free(struct word_set *set)
{
    free(set->slots);
    buffer_free(&set->words);
    *set = (struct word_set){0};
}
