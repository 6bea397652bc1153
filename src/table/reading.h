/* How a file was read, as JSON, for the log, for reports and for `inspect`. */
#pragma once

#include "table/table.h"

/* The collection that the settings or the file itself name, or NULL. The caller frees it. */
char *reading_given_collection(const struct table *table);

/* The collection that a table's running numbers belong to. The caller frees it. */
char *reading_collection(const struct table *table, const char *file_name);

/* The caller frees the text. */
char *reading_describe(const struct table *table, const char *file_name);

/* Adds what a person should know of how the table was read. This reads the other sheets, so it
 * comes after the last row. */
void reading_add_warnings(struct table *table, struct strings *warnings);

/* What a file's name, and a further sheet's, say that its list is called. The caller frees it. */
char *reading_list_name(const struct table *table, const char *file_name);
