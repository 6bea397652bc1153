/* The rows of a table that are no records: units under the header, totals, and the fence or rule of
 * a table that was pasted from a text. */
#pragma once

#include "table/table.h"

/* Of the reader's current record. When unsure, it is a record. */
bool is_no_record(const struct table *table);
