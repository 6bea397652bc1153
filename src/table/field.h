/* The fields that columns can feed, and the headers that name them. */
#pragma once

#include <stdbool.h>

#include "base/settings.h"

/* In the order in which files that are found together load. */
enum kind {
    KIND_TAGS,
    KIND_CONCEPTS, /* tags too, but arriving as SKOS statements */
    KIND_PERSONS,
    KIND_RELATIONSHIPS,
    KIND_DOCUMENTS,
    KIND_SCANS,
    KIND_TRANSCRIPTIONS,
    KIND_JOURNEYS,
    KIND_ANSWERS,
    KIND_UNKNOWN,
};

/* The fields of a date, relative to its first. */
enum {
    DATE_PLAIN,
    DATE_ISO,
    DATE_RAW,
    DATE_PRECISION,
    DATE_END,
    DATE_FIELDS
};

/* The fields of the senders or of the receivers, relative to their first. */
enum {
    PARTY_NAMES,
    PARTY_IDS,
    PARTY_TYPES,
    PARTY_FIELDS
};

enum field {
#define FIELD(constant, ...) FIELD_##constant,
#include "table/fields.def"
#undef FIELD
    FIELD_COUNT,
    FIELD_LAST_OF_FIRST_RELEASE = FIELD_CHECK,
};

/* A header with this prefix is kept as extra under the rest, even if that names a field. */
#define EXTRA_PREFIX "extra:"

/* What a header means in a table of that kind. The user's mappings, if not NULL, come first. */
enum field field_for_header(const char *header, enum kind kind, const struct strings *mappings);

bool field_is_mapped(const char *header, enum kind kind, const struct strings *mappings);

/* Whether the header gives way to any other for its field, as "Verfasser" does to "Absender". */
bool field_is_loosely_named(enum field field, const char *header);

const char *field_name(enum field field);

/* Whether a cell holds a list, so that repeating its column adds to it. */
bool field_is_list(enum field field);

/* Whether its words are matched against others, so that two that look alike must be alike. */
bool field_is_name(enum field field);

/* Whether it holds keys or ids; and whether those are no shelf marks, in which 1.0 differs from 1.
 */
bool field_holds_keys(enum field field);
bool field_holds_ids(enum field field);

/* The next field that a kind stages as it stands, or FIELD_COUNT. The first comes after
 * FIELD_EXTRA. */
enum field field_next_text(enum field after, enum kind kind);

/* Fails with ERROR_USAGE for a mapping to a field that no kind has. */
bool field_check_mappings(const struct strings *mappings, struct error *error);
