/* TEI's correspDesc as the cells of a catalogue's row, and what else the readers of TEI share. */
#pragma once

#include "format/xml.h"

/* The cells of a row. The receiving side follows the sending side, in the same order. */
enum slot {
    SLOT_NAMES,
    SLOT_IDS,
    SLOT_TYPES,
    SLOT_PLACE,
    SLOT_PLACE_ID,
    SLOT_DATE,
    SLOT_DATE_TEXT,
    SLOT_DOUBTED,
    SLOTS_A_SIDE,
    SLOT_KEY = 2 * SLOTS_A_SIDE,
    SLOT_SOURCE,
    SLOT_URL,
    SLOT_NOTE,
    SLOT_FURTHER_DATES,
    SLOTS,
};

struct corresp {
    struct xml *xml; /* owned */
    bool takes_keys; /* a person's "key" is an id, where there is no "ref" */
    struct buffer slots[SLOTS];
    size_t persons[2];
    struct buffer text;
};

/* These read the element just opened. */
bool corresp_read(struct corresp *corresp, struct error *error);

/* Leaves its text in `text`. That of a <note> within goes to the letter's notes. */
bool corresp_read_text(struct corresp *corresp, struct error *error);

bool corresp_put(const struct corresp *corresp, struct record *record, struct error *error);
void corresp_free(struct corresp *corresp);

/* Adds text with its line breaks and indentation as single spaces. A bar would split a list. */
void tei_add_collapsed(struct buffer *out, const char *text);

/* Adds one of the references in an attribute, which may be NULL. */
void tei_add_reference(struct buffer *out, const char *references);

/* Adds the attributes of a date, as EDTF for the date grammar. What that has no room for is
 * `further`. */
void tei_add_date(struct buffer *out, struct buffer *further, const struct xml *xml);
