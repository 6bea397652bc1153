/* An import's report as one self-contained page: no scripts, and nothing from the network. */
#pragma once

#include "report/outcome.h"

/* `rejected_sheet` names the file that holds the rejected rows, or is NULL. */
bool html_write_report(struct db *db, const struct outcome *outcome, const char *rejected_sheet,
                       FILE *out, struct error *error);
