/* What a file's name says. The functions take clean text. */
#pragma once

/* From "DATE_Last_First" or "Last_First_DATE". All are NULL for any other name, and the first name
 * may be NULL alone. */
struct scan_name {
    char *date;
    char *first;
    char *last;
};

/* A scan's name without its folders and its extension. The caller frees it. */
char *scan_stem_of(const char *file_name);

/* Release the result with scan_name_free(). */
struct scan_name scan_name_read(const char *stem);
void scan_name_free(struct scan_name *name);

/* What a sheet of rejected rows has before its extension, and taking that off a stem. */
#define REJECTED_MARK ".rejected"
void stem_drop_rejected(char *stem);

/* The collection that a table's file name stands for: the name without its extension and without
 * the " (2)" or ".rejected" of a copy. The caller frees it. */
char *collection_of(const char *file_name);
