/* What a file's name says. Both functions take clean text. */
#pragma once

/* From "DATE_Last_First" or "Last_First_DATE". All are NULL for any other name, and the first name
 * may be NULL alone. */
struct scan_name {
    char *date;
    char *first;
    char *last;
};

/* `stem` is the name without its extension. Release the result with scan_name_free(). */
struct scan_name scan_name_read(const char *stem);
void scan_name_free(struct scan_name *name);

/* The collection that a table's file name stands for: the name without its extension and without
 * the " (2)" or ".rejected" of a copy. The caller frees it. */
char *collection_of(const char *file_name);
