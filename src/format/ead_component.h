/* What an EAD component says of itself, as the cells of a catalogue's row. */
#pragma once

#include "format/gathered.h"
#include "format/xml.h"

/* Reads the element just opened, which is a part of a component and no component itself. Subjects
 * go to the cell "tags". */
bool ead_read_part(struct xml *xml, struct gathered *cells, struct error *error);

/* Adds text as one step of a tag's path, shortened if it is long. */
void ead_add_tag_step(struct buffer *out, const char *text);
