/* Messages on standard error, one line each, with priorities when that is the journal.
 * Safe from any thread. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

void log_info(const char *format, ...) PRINTF_LIKE(1);
void log_warning(const char *format, ...) PRINTF_LIKE(1);

/* The message, then its detail and hint. */
void log_error(const struct error *error);

/* Whether `stream` is a terminal whose user has not asked to do without colour. */
bool log_has_colour(FILE *stream);
