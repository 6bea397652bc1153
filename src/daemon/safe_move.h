/* Puts files into folders without ever overwriting one. */
#pragma once

#include "base/error.h"

/* "letters.csv" as copy 2 is "letters (2).csv". The name is cut if it would leave no room for a
 * report's. The caller frees the path. */
char *safe_move_path(const char *folder, const char *stem, const char *ending, int copy_number);

bool safe_move_is_taken(const char *path);

/* Moves a file durably, across file systems if need be. If `to` exists with the same bytes, that
 * is an earlier move cut short, and only `from` is removed. Another file there is ERROR_RACE. */
bool safe_move(const char *from, const char *to, struct error *error);

/* Moves `from` to the first name that is free or has the same bytes, and returns that path. */
char *safe_move_into(const char *from, const char *folder, const char *stem, const char *ending,
                     struct error *error);
