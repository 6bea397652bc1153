#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *memory_checked(void *memory)
{
    if (!memory) {
        fputs("error: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *memory_new(size_t size)
{
    return memory_checked(calloc(1, size ? size : 1));
}

void *memory_resize(void *memory, size_t size)
{
    return memory_checked(realloc(memory, size ? size : 1));
}

void *memory_grow(void *array, size_t count, size_t element)
{
    if (array && (count & (count - 1)))
        return array;
    return memory_checked(reallocarray(array, count ? count * 2 : 1, element));
}

void memory_release(void *address)
{
    free(*(void **)address);
}

char *string_copy(const char *text)
{
    return text ? memory_checked(strdup(text)) : NULL;
}

char *string_slice(const char *text, size_t size)
{
    return memory_checked(strndup(text, size));
}

char *string_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = string_vformat(format, arguments);
    va_end(arguments);
    return text;
}

char *string_vformat(const char *format, va_list arguments)
{
    char *text;
    return memory_checked(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

void string_replace(char **slot, char *owned)
{
    free(*slot);
    *slot = owned;
}
