/* Which field each column of a header feeds. A field goes to the header that says it most surely,
 * and of two that are as sure to the earlier; the others are kept as extra. */
#pragma once

#include "table/header.h"
#include "table/header_parts.h"

struct column_reading {
    enum field field;
    enum piece_of_field piece; /* if it is one, its cells are also kept as extra */
    const char *why;           /* unless the header plainly says so; a constant */
    bool is_guess;             /* by the header's parts, or by an answer */
};

/* Fills one reading for each of the header's names. It looks at the first rows, so the reader must
 * be started again. */
void columns_read(struct reader *reader, const struct header *header,
                  const struct settings *settings, struct column_reading *readings);
