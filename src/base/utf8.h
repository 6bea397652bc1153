/* UTF-8 as bytes: checking it, and making it safe to show. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

/* Reads one character and returns its size, or 0 for a malformed or cut-off sequence. */
size_t utf8_next(const char *text, size_t size, int32_t *character);

/* How many bytes at the beginning are ASCII, and no NUL. */
size_t utf8_ascii_run(const char *text, size_t size);

bool utf8_is_valid(const char *text, size_t size);

/* Replaces each malformed byte by '?'. */
void utf8_mend(char *text);

/* The longest prefix of at most `most` bytes that ends between characters. */
size_t utf8_prefix(const char *text, size_t most);

/* Adds `text` with line ends, terminal escapes, direction overrides and malformed bytes spelled
 * out, so that it can forge neither a log line nor a screen. */
void utf8_add_printable(struct buffer *out, const char *text);

/* Columns on a terminal. */
size_t utf8_width(const char *text);
