/* How a file was read, as JSON, for the log, for reports and for `inspect`. */
#pragma once

#include "table/table.h"

/* The collection that a table's running numbers belong to. The caller frees it. */
char *reading_collection(const struct table *table, const char *file_name);

/* The caller frees the text. */
char *reading_describe(const struct table *table, const char *file_name);
