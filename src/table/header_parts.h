/* Reads a catalogue's header by its parts, where fields.def does not know it as a whole:
 * "sender_surname", "From place", "Absenderort", "dcterms:creator", "Title#1". */
#pragma once

#include "table/field.h"

/* The columns that give a field only together; see meaning.h. */
enum piece_of_field {
    PIECE_NONE,
    PIECE_SENDER_FORENAME,
    PIECE_SENDER_SURNAME,
    PIECE_RECEIVER_FORENAME,
    PIECE_RECEIVER_SURNAME,
    PIECE_YEAR,
    PIECE_MONTH,
    PIECE_DAY,
    PIECE_START,
    PIECE_END,
    PIECE_NOT_BEFORE,
    PIECE_NOT_AFTER,
    PIECE_COUNT
};

struct header_parts {
    enum field field; /* FIELD_EXTRA if it is not understood */
    enum piece_of_field piece;
    bool is_loose;
    bool is_direction; /* only "from" or "to", which may be people or dates */
    bool is_edge;      /* "Source" or "Target", which are people only together */
};

/* Every word must be known, so that "Date Added" is no date. */
struct header_parts header_parts_of(const char *header);
