/* A GEDCOM individual as the cells of a register's row. */
#pragma once

#include "format/gathered.h"
#include "format/gedcom_index.h"

/* Takes the current record of `lines`, and tells `reader` what it passes over. */
bool gedcom_person_gather(struct gathered *cells, const struct gedcom_lines *lines,
                          const struct gedcom_index *index, struct reader *reader,
                          struct error *error);

/* Whether a tag only says how a program keeps its records, so that nothing is lost without it. */
bool gedcom_is_bookkeeping(const char *tag);
