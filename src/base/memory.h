/* Allocation and scope-bound clean-up.
 *
 * Everything that a file can grow has a limit, so running out of memory is not an input error:
 * these functions end the process instead of returning NULL. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* Calls `release` with the variable's address when it leaves its scope. */
#define AUTO(release) __attribute__((cleanup(release)))
#define AUTO_FREE AUTO(memory_release)

/* Returns zeroed memory. */
void *memory_new(size_t size) __attribute__((returns_nonnull));

/* Returns `array`, moved if need be, with room for one more than `count` elements. The array must
 * have been grown by this function alone, which derives its capacity from `count`. */
void *memory_grow(void *array, size_t count, size_t element) __attribute__((returns_nonnull));
void *memory_resize(void *memory, size_t size) __attribute__((returns_nonnull));

/* Passes on what another allocator returned, unless it failed. */
void *memory_checked(void *memory) __attribute__((returns_nonnull));

/* Frees the pointer at `address`. */
void memory_release(void *address);

/* The caller frees these strings. A copy of NULL is NULL. */
char *string_copy(const char *text);
char *string_slice(const char *text, size_t size) __attribute__((returns_nonnull));
char *string_format(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
char *string_vformat(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

/* Frees `*slot` and puts `owned` in its place. */
void string_replace(char **slot, char *owned);
