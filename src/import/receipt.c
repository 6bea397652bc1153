#include "import/receipt.h"

#include <stdint.h>
#include <sys/stat.h>

struct digest input_identity(const struct input *input)
{
    const struct stat *status = &input->status;
    AUTO_FREE char *facts =
        string_format("%jd %jd.%ld %jd.%ld %s", (intmax_t)status->st_size,
                      (intmax_t)status->st_mtim.tv_sec, status->st_mtim.tv_nsec,
                      (intmax_t)status->st_ctim.tv_sec, status->st_ctim.tv_nsec, input->name);
    if (input->bundle)
        string_replace(&facts, string_format("%s/%zu/%zu %s", facts, input->entry,
                                             input->sheet.index, input->bundle->name));
    return hash_text(facts);
}

/* As an SQL array; with `only_flawed`, of those inputs alone. The caller frees it. */
static char *identities_of(const struct input *inputs, size_t count, bool only_flawed)
{
    AUTO(buffer_free) struct buffer list = {0};
    for (size_t i = 0; i < count; i++)
        if (!only_flawed || inputs[i].flaw)
            buffer_add_item(&list, ",", input_identity(&inputs[i]).hex);
    return string_format("{%s}", buffer_text(&list));
}

bool receipts_write(struct db *db, const struct input *inputs, size_t count, bool is_refused,
                    struct error *error)
{
    AUTO_FREE char *all = identities_of(inputs, count, false);
    AUTO_FREE char *failed = identities_of(inputs, count, !is_refused);
    return db_do(db,
                 "insert into accession.receipts (identity, has_failed) "
                 "select identity, identity = any ($2) from unnest($1::text[]) identity "
                 "on conflict (identity) do nothing",
                 PARAMS(all, failed), error);
}

bool receipts_read(struct db *db, const struct input *inputs, size_t count,
                   struct receipt *receipts, struct error *error)
{
    AUTO_FREE char *all = identities_of(inputs, count, false);
    AUTO(rows_free)
    struct rows *rows = db_query(db,
                                 "select import_id, has_failed, copy_number from "
                                 "unnest($1::text[]) with ordinality file (identity, n) "
                                 "left join accession.receipts using (identity) order by n",
                                 PARAMS(all), error);
    for (size_t i = 0; rows && i < count; i++)
        receipts[i] = (struct receipt){rows_number(rows, i, 0), rows_truth(rows, i, 1),
                                       (int)rows_number(rows, i, 2)};
    return rows != NULL;
}

bool receipt_note_name(struct db *db, const struct input *input, int copy_number,
                       struct error *error)
{
    return db_do(db, "update accession.receipts set copy_number = $2 where identity = $1",
                 PARAMS(input_identity(input).hex, number_text(copy_number).text), error);
}

bool receipts_drop(struct db *db, const struct input *inputs, size_t count, struct error *error)
{
    AUTO_FREE char *all = identities_of(inputs, count, false);
    return db_do(db, "delete from accession.receipts where identity = any ($1)", PARAMS(all),
                 error);
}
