/* Rows that only the program can work out, made from a query's and copied back. Both go a page at a
 * time, so memory stays flat. */
#pragma once

#include "db/copy.h"

/* Adds any number of rows to `out`, each begun with copy_add_row_head(). After the query's last row
 * it is called once more, with no `rows`. It may run on another thread. */
typedef void deriver(void *context, const struct rows *rows, size_t row, struct buffer *out);

/* Within a transaction. `target` is a table with its columns, as COPY takes it. */
bool derive_rows(struct db *db, const char *query, deriver *derive, void *context,
                 const char *target, struct error *error);

/* Adds a uuid that the server has written. */
void derive_add_id(struct buffer *out, const char *id);
