/* Counts how often the daemon has died with a file in hand. A mark in ARCHIVE/.attempts grows by a
 * byte before the work and shrinks after it, so only a death leaves it longer. */
#pragma once

#include "import/input.h"

enum {
    FATAL_ATTEMPTS = 3
};

long attempts_count(const char *archive, const struct input *input);
void attempts_begin(const char *archive, const struct input *inputs, size_t count);
void attempts_end(const char *archive, const struct input *inputs, size_t count);

/* For when the inbox is empty. */
void attempts_forget_all(const char *archive);
