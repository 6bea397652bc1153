/* Growing text, and lists of strings. A zeroed struct is empty and ready. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/memory.h"

struct buffer {
    char *data; /* NUL-terminated once anything has been added */
    size_t size;
    size_t capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_add_char(struct buffer *buffer, char c);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_add_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_add_item(struct buffer *buffer, const char *separator, const char *text);

/* Adds UTF-8 `text` as a quoted JSON string. */
void buffer_add_json(struct buffer *buffer, const char *text);

/* Returns room for `size` more bytes; buffer_cut() then says how many there are in all. */
char *buffer_reserve(struct buffer *buffer, size_t size);
void buffer_cut(struct buffer *buffer, size_t size);

/* The contents, valid until the next change. Never NULL. */
const char *buffer_text(const struct buffer *buffer);

/* Hands the contents to the caller and leaves the buffer empty. */
char *buffer_take(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

struct strings {
    char **items;
    size_t count;
};

/* The list owns what is added. */
void strings_add(struct strings *list, char *owned);
bool strings_contain(const struct strings *list, const char *text);
void strings_free(struct strings *list);
