/* What became of one import, as the log has it. */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "db/db.h"

struct outcome {
    long import; /* 0 when it is not in the log */
    char *file;
    char *kind; /* this and the other texts are "" when there is none */
    char *started_at;
    char *error; /* a message, and perhaps lines of detail; only for a refusal */
    char *hint;
    char *reading; /* JSON */
    struct strings warnings;
    struct strings repairs;
    long rows, created, updated, unchanged, deleted, rejected, review;
    long undone_by;
    bool is_held; /* refused as a likely accident, until somebody answers */
    bool is_preview;
};

/* 0 stands for the import of the running transaction. */
bool outcome_load(struct db *db, long import, struct outcome *outcome, struct error *error);

/* Visits every import, oldest first. */
typedef void outcome_visitor(void *context, const struct outcome *outcome);
bool outcome_each(struct db *db, outcome_visitor *visit, void *context, struct error *error);

void outcome_free(struct outcome *outcome);

/* "imported", "refused" or "dry-run". */
const char *outcome_word(const struct outcome *outcome);

/* Adds the members of its JSON object, without the braces. */
void outcome_add_json(struct buffer *out, const struct outcome *outcome);

/* Adds a further member that lists texts. */
void outcome_add_json_list(struct buffer *out, const char *name, const struct strings *texts);

/* Adds "Import 7: letters.csv (documents), 12 rows: 9 created, 3 unchanged; 2 questions". */
void outcome_add_summary(struct buffer *out, const struct outcome *outcome);

/* Logs the refusal, or the warnings and the first rejected rows. */
bool outcome_log_trouble(struct db *db, const struct outcome *outcome, struct error *error);
