/* The temporary table "staged", and the COPY that fills it. */
#pragma once

#include "db/copy.h"
#include "table/field.h"

/* The columns that every kind's table begins with; see sql/import/begin.sql. */
struct stem {
    long row;
    long line; /* 0 for none */
    const char *fingerprint;
    const char *problem;
    const char *action;
    const char *key;
    bool is_key_an_id;
    bool has_new_word; /* it may be the first to use one of its names or tags */
};

struct staging {
    struct copy copy;
    char new_id[33]; /* in hex: a block, then the number of a row */
};

/* Makes the kind's table. Release the staging with staging_free() whether it ends well or not. */
bool staging_begin(struct staging *staging, struct db *db, enum kind kind, struct error *error);

/* `columns` are the kind's own. A row with a problem has none. */
bool staging_add(struct staging *staging, const struct stem *stem, const struct buffer *columns,
                 struct error *error);
bool staging_end(struct staging *staging, struct error *error);
void staging_free(struct staging *staging);
