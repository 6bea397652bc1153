/* A kind's work table staged_TABLE, and the COPY that fills it and "staged_words". */
#pragma once

#include "stage/words.h"
#include "table/field.h"

/* What the program says of a row of any kind; see sql/import/work_tables.sql. */
struct staged_common {
    long row;
    long line; /* 0 for none */
    const char *fingerprint;
    const char *problem;
    const char *action;
    const char *key;
    bool is_key_an_id;
    const char *collection;
    bool is_suspect;
    const char *as_exported;
};

struct staging {
    struct db *db;
    char *statement;
    struct copy copy;
    struct words words; /* for the stager to add to */
};

/* Empties the table. Release the staging with staging_free() whether it ends well or not. */
bool staging_begin(struct staging *staging, struct db *db, enum kind kind, struct error *error);

/* `columns` are the kind's own. A row with a problem has none. */
bool staging_add(struct staging *staging, const struct staged_common *common,
                 const struct buffer *columns, struct error *error);
bool staging_end(struct staging *staging, struct error *error);
void staging_free(struct staging *staging);
