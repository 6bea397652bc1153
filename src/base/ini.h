/* Reads a settings file: "[section]", "name = value" or "name: value", and comments that begin with
 * "#" or ";". A line has any length and no comment at its end, since a connection string is long
 * and may hold " ;". inih can do neither unless it is patched or compiled in. */
#pragma once

#include "base/error.h"

struct ini_line {
    const char *text;    /* as it stands, less its end */
    const char *section; /* "" before the first */
    const char *name;    /* NULL unless it is an entry, or one that is commented out */
    const char *value;
    bool is_comment;
};

/* Visits each line until `visit` fails. Errors are ERROR_USAGE, and name the file and the line. */
typedef bool ini_visitor(void *context, const struct ini_line *line, struct error *error);
bool ini_read(const char *path, ini_visitor *visit, void *context, struct error *error);
