/* The workbook's stream within a compound file [MS-CFB], the container of XLS. Every sector number
 * and length is checked when it is opened. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

struct ole;

/* Borrows `fd`. */
struct ole *ole_open(int fd, struct error *error);
void ole_close(struct ole **address);

/* Whether the file ends before a sector that it names. */
bool ole_is_cut_off(int fd);

uint64_t ole_size(const struct ole *ole);

/* The bytes must lie within the stream. */
bool ole_read(struct ole *ole, uint64_t offset, void *bytes, size_t size, struct error *error);

/* An unsigned number of at most 8 bytes, the lowest first. */
static inline uint64_t little_endian(const unsigned char *bytes, size_t size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}
