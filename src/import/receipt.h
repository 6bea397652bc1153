/* Receipts bridge the gap between an import's commit and its file's move out of the inbox. One is
 * written with the import; a file that is found with a receipt is only moved, not imported again.
 */
#pragma once

#include "base/hash.h"
#include "db/db.h"
#include "import/input.h"

struct receipt {
    long import; /* 0 when the file has none */
    bool has_failed;
    int copy_number; /* of the name it was given in done/ or failed/; 0 before it has one */
};

/* Within the import's transaction. */
bool receipts_write(struct db *db, const struct input *inputs, size_t count, bool is_refused,
                    struct error *error);

/* Fills one receipt for each input. */
bool receipts_read(struct db *db, const struct input *inputs, size_t count,
                   struct receipt *receipts, struct error *error);

bool receipt_note_name(struct db *db, const struct input *input, int copy_number,
                       struct error *error);

/* Once the files have left the inbox. */
bool receipts_drop(struct db *db, const struct input *inputs, size_t count, struct error *error);

/* Tells a file from any other, and from itself after a change. The same bytes dropped again are
 * another file: at least their ctime differs. */
struct digest input_identity(const struct input *input);
