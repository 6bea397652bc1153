/* One import, from taking the turn to the commit. The command line, the daemon, previews,
 * corrections and undo all come through here.
 *
 * Each function returns true when there is an outcome, which may be a refusal, and false when
 * nothing can be said against the file or the request: then nothing has been logged either. */
#pragma once

#include "db/db.h"
#include "import/input.h"
#include "report/outcome.h"

struct importer {
    struct db *db;
    const struct settings *settings;
    bool is_inbox;   /* files get receipts, and may correct only with allow_deletes */
    bool is_preview; /* set by importer_begin_preview() */
    void (*progress)(double fraction); /* may be NULL */
};

/* Until importer_end_preview(), imports build on each other, and then all vanish. */
bool importer_begin_preview(struct importer *importer, struct error *error);
void importer_end_preview(struct importer *importer);

/* Imports one table, or a batch; see inputs_batch(). */
bool importer_load(const struct importer *importer, struct input *inputs, size_t count,
                   struct outcome *outcome, struct error *error);

/* Imports a row made by a command. `cells` has a field's name and its value in turn, and ends
 * with NULL; a NULL value is absent. */
bool importer_correct(const struct importer *importer, const char *title, const char *const *cells,
                      struct outcome *outcome, struct error *error);

bool importer_undo(const struct importer *importer, long import, struct outcome *outcome,
                   struct error *error);
