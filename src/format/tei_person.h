/* A person, group or organisation of a TEI list, as the cells of a register's row. */
#pragma once

#include "format/corresp.h"
#include "format/gathered.h"

/* The cell that has its xml:id, where an authority's id is its person_id; see sql/kinds/persons/.
 */
#define TEI_LOCAL_ID "xml:id"

bool tei_is_person(const struct xml *xml);

/* Reads the element just opened in `corresp`, of which it uses only `text` and the notes. */
bool tei_person_gather(struct corresp *corresp, struct gathered *cells, struct error *error);

/* A reference as an id: an address as it is, and "persons.xml#p1" or "#p1" as "p1". It points into
 * `reference`. */
const char *tei_id_of(const char *reference);
