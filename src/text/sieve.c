#include "text/sieve.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    MOST_BITS = 20
};

/* Of the beginnings that its keys have come with: all bits, each one's lowest, and each one's
 * highest. */
struct sieve_slot {
    uint32_t all, lowest, highest, probed;
};

struct sieve sieve_new(size_t persons)
{
    unsigned bits = 8;
    while (bits < MOST_BITS && (size_t)1 << bits < 16 * persons)
        bits++;
    return (struct sieve){memory_new(sizeof(struct sieve_slot) << bits), bits};
}

void sieve_free(struct sieve *sieve)
{
    free(sieve->slots);
}

static struct sieve_slot *slot_of(struct sieve *sieve, int32_t key)
{
    return &sieve->slots[(uint32_t)key * 2654435761U >> (32 - sieve->bits)];
}

bool sieve_add_key(struct sieve *sieve, int32_t key, uint32_t beginnings)
{
    struct sieve_slot *slot = slot_of(sieve, key);
    bool is_shared = !(beginnings & ~slot->all) || (beginnings & slot->probed) ||
                     ((beginnings & slot->lowest) && (beginnings & slot->highest));
    slot->all |= beginnings;
    slot->lowest |= beginnings & -beginnings;
    slot->highest |= 1U << (31 - __builtin_clz(beginnings | 1));
    return is_shared;
}

bool sieve_add_probe(struct sieve *sieve, int32_t key, uint32_t beginnings)
{
    struct sieve_slot *slot = slot_of(sieve, key);
    slot->probed |= beginnings;
    return (beginnings & slot->all) != 0;
}
