/* What a file's name says. The functions take clean text. */
#pragma once

/* The first name may be NULL alone. */
struct file_person {
    char *first;
    char *last;
};

/* From "DATE_Last_First" or "Last_First_DATE", perhaps with "_an_Last_First" after the sender, and
 * less any page marks. All are NULL for any other name. */
struct scan_name {
    char *date;
    struct file_person sender;
    struct file_person receiver;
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
