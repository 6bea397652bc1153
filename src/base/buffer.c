#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void buffer_grow(struct buffer *buffer, size_t size)
{
    size_t needed = buffer->size + size + 1;
    buffer->capacity = needed + needed / 2 + 64;
    buffer->data = memory_resize(buffer->data, buffer->capacity);
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_format(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    AUTO_FREE char *text = string_vformat(format, arguments);
    va_end(arguments);
    buffer_add_text(buffer, text);
}

void buffer_add_item(struct buffer *buffer, const char *separator, const char *text)
{
    if (buffer->size)
        buffer_add_text(buffer, separator);
    buffer_add_text(buffer, text);
}

void buffer_add_json(struct buffer *buffer, const char *text)
{
    buffer_add_char(buffer, '"');
    while (*text) {
        size_t plain = 0;
        while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
            plain++;
        buffer_add(buffer, text, plain);
        text += plain;
        if (*text == '"' || *text == '\\' || *text == '\n')
            buffer_add_format(buffer, "\\%c", *text == '\n' ? 'n' : *text);
        else if (*text)
            buffer_add_format(buffer, "\\u%04x", (unsigned)*text);
        text += *text != '\0';
    }
    buffer_add_char(buffer, '"');
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *buffer_take(struct buffer *buffer)
{
    char *text = buffer->data ? buffer->data : string_copy("");
    *buffer = (struct buffer){0};
    return text;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

void strings_add(struct strings *list, char *owned)
{
    list->items = memory_grow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = owned;
}

bool strings_contain(const struct strings *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (!strcmp(list->items[i], text))
            return true;
    return false;
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}
