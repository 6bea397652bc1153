/* Wraps a stream as the workbook of a compound file, for tests and fuzzing. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

static inline void add_number(struct buffer *out, uint64_t value, size_t size)
{
    for (; size; size--, value >>= 8)
        buffer_add_char(out, (char)value);
}

static inline void pad_to(struct buffer *out, size_t size, char filler)
{
    while (out->size < size)
        buffer_add_char(out, filler);
}

static inline void add_entry(struct buffer *out, const char *name, uint32_t first, size_t size)
{
    size_t start = out->size;
    for (; *name; name++)
        add_number(out, (unsigned char)*name, 2);
    pad_to(out, start + 66, 0);
    add_number(out, size ? 2 : 5, 2);
    add_number(out, UINT64_MAX, 8);
    add_number(out, size ? UINT32_MAX : 1, 4);
    pad_to(out, start + 116, 0);
    add_number(out, first, 4);
    add_number(out, size, 8);
}

/* Sector 0 is the table and 1 the directory. One table serves a stream of 63 KiB. */
static inline struct buffer compound_file(const char *name, const void *stream, size_t size)
{
    const uint32_t end = 0xfffffffe;
    size_t sectors = size < 4096 ? 8 : (size + 511) / 512;
    struct buffer out = {0};
    add_number(&out, 0xe11ab1a1e011cfd0, 8);
    pad_to(&out, 30, 0);
    add_number(&out, 9, 14);
    add_number(&out, 1, 4);
    add_number(&out, 1, 12);
    add_number(&out, end, 8);
    add_number(&out, end, 8);
    add_number(&out, 0, 4);
    pad_to(&out, 512, -1);
    for (size_t n = 0; n < 128; n++)
        add_number(&out, n < 2 || n > sectors ? end : n + 1, 4);
    add_entry(&out, "Root Entry", end, 0);
    add_entry(&out, name, 2, size < 4096 ? 4096 : size);
    pad_to(&out, 1536, 0);
    buffer_add(&out, stream, size);
    pad_to(&out, 1536 + 512 * sectors, 0);
    return out;
}
