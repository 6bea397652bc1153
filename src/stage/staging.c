#include "stage/staging.h"

#include <stdio.h>

#include "db/sql.h"
#include "table/kind.h"

enum {
    STEM_COLUMNS = 9,
    BLOCK_DIGITS = 20
};

bool staging_begin(struct staging *staging, struct db *db, enum kind kind, struct error *error)
{
    /* The merge finds the block again as accession.option('block'). */
    AUTO(rows_free)
    struct rows *block = db_query(
        db, "select set_config('accession.block', accession.id_block(), true)", NO_PARAMS, error);
    if (!block)
        return false;
    snprintf(staging->new_id, sizeof staging->new_id, "%s", rows_text(block, 0, 0));
    /* Frozen rows spare every scan of the table its visibility checks. */
    return db_run(db, sql(kind_traits(kind)->staging), error) &&
           copy_begin(&staging->copy, db, "copy staged from stdin (format binary, freeze)", error);
}

bool staging_add(struct staging *staging, const struct stem *stem, const struct buffer *columns,
                 struct error *error)
{
    /* As accession.id_in() numbers a block, at a tenth of the cost. */
    snprintf(staging->new_id + BLOCK_DIGITS, sizeof staging->new_id - BLOCK_DIGITS, "%012x",
             (unsigned)stem->row);

    struct buffer *row = copy_begin_row(&staging->copy);
    copy_add_integer(row, stem->row);
    if (stem->line)
        copy_add_integer(row, stem->line);
    else
        copy_add(row, NULL);
    copy_add_uuid(row, staging->new_id);
    copy_add_uuid(row, stem->fingerprint);
    copy_add(row, stem->problem);
    copy_add(row, stem->problem ? NULL : stem->action);
    copy_add(row, stem->key);
    copy_add_boolean(row, stem->is_key_an_id);
    copy_add_boolean(row, stem->has_new_word);
    if (stem->problem) {
        for (size_t i = STEM_COLUMNS; i < staging->copy.columns; i++)
            copy_add(row, NULL);
    } else {
        buffer_add(row, columns->data, columns->size);
    }
    return copy_end_row(&staging->copy, error);
}

bool staging_end(struct staging *staging, struct error *error)
{
    return copy_end(&staging->copy, error);
}

void staging_free(struct staging *staging)
{
    copy_free(&staging->copy);
}
