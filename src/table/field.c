#include "table/field.h"

#include <assert.h>
#include <string.h>

#include "text/text.h"

enum {
    TAGS = 1 << KIND_TAGS,
    CONCEPTS = 1 << KIND_CONCEPTS,
    PERSONS = 1 << KIND_PERSONS,
    RELATIONS = 1 << KIND_RELATIONSHIPS,
    LETTERS = 1 << KIND_DOCUMENTS,
    BLOCKS = 1 << KIND_TRANSCRIPTIONS,
    JOURNEYS = 1 << KIND_JOURNEYS,
    ANSWERS = 1 << KIND_ANSWERS,
    ALL = (1 << KIND_UNKNOWN) - 1,
    LIST = 1 << KIND_UNKNOWN,
    NAME = LIST << 1,
    TEXT = LIST << 2,
    MARK = LIST << 3,
    ID = LIST << 4,
};

static const struct {
    const char *name;
    unsigned traits;
    const char *headers;
    const char *loose_headers;
} fields[FIELD_COUNT] = {
#define FIELD(constant, ...) {__VA_ARGS__},
#include "table/fields.def"
#undef FIELD
};

static_assert(FIELD_DATE + DATE_END == FIELD_DATE_END, "a date's fields stand together");
static_assert(FIELD_SENDERS + PARTY_TYPES == FIELD_SENDER_TYPES, "a party's fields stand together");

static bool is_squeezed_name(const char *name, const char *squeezed)
{
    for (; *name; name++)
        if (*name != '_' && *name != *squeezed++)
            return false;
    return !*squeezed;
}

static bool is_loose_name(enum field field, const char *squeezed)
{
    return text_is_among(squeezed, fields[field].loose_headers);
}

/* FIELD_COUNT when none of those kinds has such a field. */
static enum field find(const char *word, unsigned kinds, enum field first_by_name)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    enum field field = 0;
    while (field < FIELD_COUNT &&
           !((fields[field].traits & kinds) &&
             ((field >= first_by_name && is_squeezed_name(fields[field].name, squeezed)) ||
              text_is_among(squeezed, fields[field].headers) || is_loose_name(field, squeezed))))
        field++;
    return field;
}

static bool maps_header(const char *mapping, const char *header)
{
    /* A settings file may be in Windows-1252. */
    AUTO_FREE char *written = string_slice(mapping, (size_t)(strrchr(mapping, '=') - mapping));
    AUTO_FREE char *decoded = text_from_file_name(written);
    AUTO(buffer_free) struct buffer source = {0};
    text_add_clean(&source, span_of(decoded));
    AUTO_FREE char *a = text_squeeze(buffer_text(&source));
    AUTO_FREE char *b = text_squeeze(header);
    return *a ? !strcmp(a, b) : !strcmp(buffer_text(&source), header);
}

static enum field mapped_field(const char *header, enum kind kind, const struct strings *mappings)
{
    enum field field = FIELD_COUNT;
    for (size_t i = 0; mappings && i < mappings->count && field == FIELD_COUNT; i++)
        if (maps_header(mappings->items[i], header))
            field = find(strrchr(mappings->items[i], '=') + 1, 1U << kind, FIELD_EXTRA);
    return field;
}

enum field field_for_header(const char *header, enum kind kind, const struct strings *mappings)
{
    enum field field = mapped_field(header, kind, mappings);
    if (field == FIELD_COUNT && strncmp(header, EXTRA_PREFIX, strlen(EXTRA_PREFIX)) != 0)
        field = find(header, 1U << kind, FIELD_INDEX);
    return field == FIELD_COUNT ? FIELD_EXTRA : field;
}

bool field_is_mapped(const char *header, enum kind kind, const struct strings *mappings)
{
    return mapped_field(header, kind, mappings) != FIELD_COUNT;
}

bool field_is_loosely_named(enum field field, const char *header)
{
    AUTO_FREE char *squeezed = text_squeeze(header);
    return is_loose_name(field, squeezed);
}

const char *field_name(enum field field)
{
    assert(field < FIELD_COUNT);
    return fields[field].name;
}

bool field_is_list(enum field field)
{
    return fields[field].traits & LIST;
}

bool field_holds_keys(enum field field)
{
    return fields[field].traits & (MARK | ID);
}

bool field_holds_ids(enum field field)
{
    return fields[field].traits & ID;
}

bool field_is_name(enum field field)
{
    return fields[field].traits & NAME;
}

enum field field_next_text(enum field after, enum kind kind)
{
    unsigned wanted = TEXT | 1U << kind;
    enum field field = after + 1;
    while (field < FIELD_COUNT && (fields[field].traits & wanted) != wanted)
        field++;
    return field;
}

bool field_check_mappings(const struct strings *mappings, struct error *error)
{
    for (size_t i = 0; i < mappings->count; i++) {
        const char *target = strrchr(mappings->items[i], '=') + 1;
        if (find(target, ALL, FIELD_EXTRA) == FIELD_COUNT) {
            error_set(error, ERROR_USAGE, "cannot map \"%s\": there is no field \"%s\"",
                      mappings->items[i], target);
            return error_hint(
                error,
                "Fields have the canonical column names, such as sender_name, or \"extra\".");
        }
    }
    return true;
}
