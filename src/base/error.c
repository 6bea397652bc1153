#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

static void append(char *text, size_t capacity, const char *more)
{
    size_t used = strlen(text);
    snprintf(text + used, capacity - used, ": %s", more);
    utf8_mend(text);
}

#define FORMAT_INTO(text, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(text, sizeof(text), _(format), arguments);                                       \
        va_end(arguments);                                                                         \
        utf8_mend(text);                                                                           \
    } while (0)

bool error_set(struct error *error, enum error_class class, const char *format, ...)
{
    error->class = class;
    error->detail[0] = error->hint[0] = '\0';
    FORMAT_INTO(error->message, format);
    return false;
}

bool error_hint(struct error *error, const char *format, ...)
{
    FORMAT_INTO(error->hint, format);
    return false;
}

bool error_system(struct error *error, enum error_class class, const char *format, ...)
{
    char cause[128];
    const char *reason = strerror_r(errno, cause, sizeof cause);
    error->class = class;
    error->detail[0] = error->hint[0] = '\0';
    FORMAT_INTO(error->message, format);
    append(error->message, sizeof error->message, _(reason));
    return false;
}

bool error_wrap(struct error *error, const char *format, ...)
{
    AUTO_FREE char *cause = string_copy(error->message);
    FORMAT_INTO(error->message, format);
    append(error->message, sizeof error->message, cause);
    return false;
}

int error_exit_status(const struct error *error)
{
    switch (error->class) {
    case ERROR_NONE:
        return 0;
    case ERROR_USAGE:
        return 2;
    case ERROR_UNAVAILABLE:
        return 3;
    default:
        return 1;
    }
}
