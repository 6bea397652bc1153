/* The review sheet: a row for each open question, with a cell for its answer. */
#pragma once

#include "db/db.h"

/* `*count` is the number of questions written. */
bool review_write(struct db *db, const char *path, long *count, struct error *error);

/* The columns of sql/report/questions.sql. */
enum question_column {
    QUESTION_ID,
    QUESTION_KIND,
    QUESTION_SUBJECT,
    QUESTION_TEXT,
    QUESTION_FOUND,
    QUESTION_CANDIDATES,
    QUESTION_ADVICE,
    QUESTION_CHOICES,
    QUESTION_FILE,
    QUESTION_LINE,
    QUESTION_CHECK,
};
