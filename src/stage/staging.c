#include "stage/staging.h"

#include <assert.h>
#include <stdlib.h>

#include "stage/stagers.h"

enum {
    COMMON_COLUMNS = 10,
    MOST_WAITING_WORD_BYTES = 2 << 20
};

bool staging_begin(struct staging *staging, struct db *db, enum kind kind, struct error *error)
{
    const char *table = stager_of(kind)->table;
    AUTO(rows_free)
    struct rows *first = db_query(db, "select accession.open_staging($1)", PARAMS(table), error);
    if (!first)
        return false;
    AUTO_FREE char *columns = stager_columns(kind);
    staging->db = db;
    staging->words.next_id = rows_number(first, 0, 0);
    /* Frozen rows spare every scan of the table its visibility checks. */
    staging->statement =
        string_format("copy staged_%s (row_no, line, fingerprint, problem, action, key, key_is_id, "
                      "collection, is_suspect, as_exported, %s) from stdin (format binary, freeze)",
                      table, columns);
    return copy_begin(&staging->copy, db, staging->statement, error);
}

bool staging_add(struct staging *staging, const struct staged_common *common,
                 const struct buffer *columns, struct error *error)
{
    assert(common->row > 0);
    struct buffer *row = copy_begin_row(&staging->copy);
    copy_add_integer(row, common->row);
    if (common->line)
        copy_add_integer(row, common->line);
    else
        copy_add(row, NULL);
    copy_add_uuid(row, common->fingerprint);
    copy_add(row, common->problem);
    copy_add(row, common->problem ? NULL : common->action);
    copy_add(row, common->key);
    copy_add_boolean(row, common->is_key_an_id);
    copy_add(row, common->collection);
    copy_add_boolean(row, common->is_suspect);
    copy_add(row, common->as_exported);
    if (common->problem) {
        for (size_t i = COMMON_COLUMNS; i < staging->copy.columns; i++)
            copy_add(row, NULL);
    } else {
        buffer_add(row, columns->data, columns->size);
    }
    if (staging->words.waiting.size < MOST_WAITING_WORD_BYTES)
        return copy_end_row(&staging->copy, error);

    /* A connection runs one COPY at a time. */
    return staging_end(staging, error) &&
           copy_begin(&staging->copy, staging->db, staging->statement, error);
}

bool staging_end(struct staging *staging, struct error *error)
{
    return copy_end(&staging->copy, error) && words_send(&staging->words, staging->db, error);
}

void staging_free(struct staging *staging)
{
    copy_free(&staging->copy);
    words_free(&staging->words);
    free(staging->statement);
}
