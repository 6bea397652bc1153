/* Imports and questions on standard output, as text or as JSON. */
#pragma once

#include "report/outcome.h"

/* One line for one import. */
void terminal_print_outcome(const struct outcome *outcome, bool as_json);

/* An import with how its file was read, its changes, its rejected rows and its open questions. */
bool terminal_print_details(struct db *db, const struct outcome *outcome, bool as_json,
                            struct error *error);

bool terminal_print_questions(struct db *db, bool as_json, struct error *error);
void terminal_print_reading(const char *json);
