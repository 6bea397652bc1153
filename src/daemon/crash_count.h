/* Counts how often the daemon has died with a file in hand. A mark in ARCHIVE/.attempts grows by a
 * byte before the work and shrinks after it, so only a death leaves it longer. */
#pragma once

#include "import/input.h"

enum {
    FATAL_CRASHES = 3
};

long crash_count_of(const char *archive, const struct input *input);
void crash_count_begin(const char *archive, const struct input *inputs, size_t count);
void crash_count_end(const char *archive, const struct input *inputs, size_t count);

/* For when the inbox is empty. */
void crash_count_forget_all(const char *archive);
