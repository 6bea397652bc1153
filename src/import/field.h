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
    FIELD_EXTRA, /* none: the cell is kept under its header */
    FIELD_IGNORED,
    FIELD_INDEX,
    FIELD_KEY,
    FIELD_KEY_IS_ID, /* only exports have it, so it also marks a sheet as one */
    FIELD_COLLECTION,
    FIELD_ACTION,
    FIELD_MERGE_INTO,

    FIELD_TAG_PATH,
    FIELD_TAG_NAME,
    FIELD_PARENT_NAME,
    FIELD_PARENT_PATH,
    FIELD_SUBJECT,
    FIELD_PREDICATE,
    FIELD_OBJECT,
    FIELD_LANGUAGE,

    FIELD_PERSON_ID,
    FIELD_FIRST_NAME,
    FIELD_LAST_NAME,
    FIELD_MAIDEN_NAME,
    FIELD_OTHER_NAMES,
    FIELD_ALIAS,
    FIELD_PERSON_TYPE,
    FIELD_PROVISIONAL,
    FIELD_BIRTH_DATE,
    FIELD_BIRTH_PLACE = FIELD_BIRTH_DATE + DATE_FIELDS,
    FIELD_DEATH_DATE,
    FIELD_DEATH_PLACE = FIELD_DEATH_DATE + DATE_FIELDS,
    FIELD_NOTES,
    FIELD_RELATED_PERSON_ID,
    FIELD_RELATED_KEY,
    FIELD_TYPE,

    FIELD_TITLE,
    FIELD_SENDERS,
    FIELD_RECEIVERS = FIELD_SENDERS + PARTY_FIELDS,
    FIELD_DATE = FIELD_RECEIVERS + PARTY_FIELDS,
    FIELD_LOCATION = FIELD_DATE + DATE_FIELDS,
    FIELD_TAGS,
    FIELD_SUMMARY,
    FIELD_BOX,
    FIELD_FOLDER,
    FIELD_TRANSCRIPTION,
    FIELD_SCAN_NAME,
    FIELD_SCAN_HASH,
    FIELD_SCAN_PATH,

    FIELD_BLOCK,
    FIELD_TEXT,
    FIELD_MENTION_IDS,
    FIELD_JOURNEY,
    FIELD_POSITION,
    FIELD_NOTE,
    FIELD_REVIEW_ID,
    FIELD_ANSWER,
    FIELD_CHECK,
    FIELD_COUNT,
};

/* A header with this prefix is kept as extra under the rest, even if that names a field. */
#define EXTRA_PREFIX "extra:"

/* What a header means in a table of that kind. The user's mappings, if not NULL, come first. */
enum field field_for_header(const char *header, enum kind kind, const struct strings *mappings);

/* Whether the header gives way to any other for its field, as "Verfasser" does to "Absender". */
bool field_is_loosely_named(enum field field, const char *header, const struct strings *mappings);

const char *field_name(enum field field);

/* Whether a cell holds a list, so that repeating its column adds to it. */
bool field_is_list(enum field field);

/* Whether its words are matched against others, so that two that look alike must be alike. */
bool field_is_name(enum field field);

/* Fails with ERROR_USAGE for a mapping to a field that no kind has. */
bool field_check_mappings(const struct strings *mappings, struct error *error);
