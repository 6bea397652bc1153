/* Growing text, and lists of strings. A zeroed struct is empty and ready. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "base/memory.h"

struct buffer {
    char *data; /* NUL-terminated once anything has been added */
    size_t size;
    size_t capacity;
};

/* The first few run many times for every cell of a file, and so are inline. */
void buffer_grow(struct buffer *buffer, size_t size);

/* Returns room for `size` more bytes; buffer_cut() then says how many there are in all. */
static inline char *buffer_reserve(struct buffer *buffer, size_t size)
{
    if (!buffer->data || buffer->size + size >= buffer->capacity)
        buffer_grow(buffer, size);
    return buffer->data + buffer->size;
}

static inline void buffer_cut(struct buffer *buffer, size_t size)
{
    assert(!size || size < buffer->capacity);
    buffer->size = size;
    if (buffer->data)
        buffer->data[size] = '\0';
}

static inline void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
    char *end = buffer_reserve(buffer, size);
    if (size)
        memcpy(end, bytes, size);
    end[size] = '\0';
    buffer->size += size;
}

static inline void buffer_add_char(struct buffer *buffer, char c)
{
    buffer_add(buffer, &c, 1);
}

void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_add_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_add_item(struct buffer *buffer, const char *separator, const char *text);

/* Adds UTF-8 `text` as a quoted JSON string. */
void buffer_add_json(struct buffer *buffer, const char *text);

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
