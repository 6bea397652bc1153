/* Tells, in fixed memory, which of many persons' keys two alike persons may share; see likeness.h.
 * It errs only towards yes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sieve {
    struct sieve_slot *slots;
    unsigned bits;
};

struct sieve sieve_new(size_t persons);
void sieve_free(struct sieve *sieve);

/* Both return whether an earlier one may be alike. */
bool sieve_add_key(struct sieve *sieve, int32_t key, uint32_t beginnings);
bool sieve_add_probe(struct sieve *sieve, int32_t key, uint32_t beginnings);
