/* Errors travel up in a struct that the caller provides; a command or the daemon has them logged.
 * A function that takes one returns false or NULL exactly when it has filled it. */
#pragma once

#include <stdbool.h>

#include "base/language.h"
#include "base/memory.h"

/* The class, never the text, decides between refusing, retrying and stopping. */
enum error_class {
    ERROR_NONE,
    ERROR_USAGE,       /* wrong arguments or settings */
    ERROR_DATA,        /* the file or the request is at fault */
    ERROR_RACE,        /* another client got in between; trying again at once will do */
    ERROR_BUSY,        /* a row stayed locked, or the file is still changing */
    ERROR_UNREADABLE,  /* the file could not be opened or read, which may pass */
    ERROR_UNAVAILABLE, /* the database or the disk */
    ERROR_UNFIT,       /* the database is not one that this program may use */
    ERROR_STOPPED,     /* asked to stop */
    ERROR_INTERNAL,
};

struct error {
    enum error_class class;
    char message[1024];
    char detail[4096]; /* lines that list what the message sums up */
    char hint[512];
};

/* All of these translate their format and return false, so that a failing function can end with
 * `return error_set(...)`. */
bool error_set(struct error *error, enum error_class class, const char *format, ...) PRINTF_LIKE(3);
bool error_hint(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* As error_set(), followed by the text of errno. */
bool error_system(struct error *error, enum error_class class, const char *format, ...)
    PRINTF_LIKE(3);

/* Puts "context: " before the message. */
bool error_wrap(struct error *error, const char *format, ...) PRINTF_LIKE(2);

int error_exit_status(const struct error *error);
