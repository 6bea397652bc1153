/* What a row's cells stand for, where that is not what they say. A ditto mark for a person, place
 * or date stands for the cell above. Names and keywords keep their line ends here, and have spaces
 * in `values`. A name or date that has no cell of its own is made of its pieces' cells. */
#pragma once

#include "table/table.h"

/* Fills `table->row.meant` from its values. */
void meaning_fill(struct table *table);

/* Comes before the first row. */
void meaning_forget(struct table *table);

/* Whether the row has a ditto mark in this field, which stands for something. */
bool meaning_is_ditto(const struct row *row, enum field field);

/* Whether a line end may part the entries of a field. */
bool meaning_has_lines(enum field field);
