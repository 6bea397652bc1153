/* What a report says beside its counts, changes and questions, for every form of report alike. */
#pragma once

#include "report/outcome.h"

/* The entries of one list come together, and share the address of their `heading`. */
typedef void remark_visitor(void *context, const char *heading, const char *text);

void remarks_each_warning(const struct outcome *outcome, remark_visitor *visit, void *context);

/* The heading of a list of report/additions.sql. */
const char *remarks_heading(const char *what);

/* Provisional persons, tags, scans and letters that lack each other, and repairs. A long list ends
 * in "and more". */
bool remarks_each_other(struct db *db, const struct outcome *outcome, remark_visitor *visit,
                        void *context, struct error *error);
