#include "table/kind.h"

#include <assert.h>
#include <string.h>

#include "table/header_parts.h"

static const struct kind_traits kinds[KIND_UNKNOWN + 1] = {
    [KIND_TAGS] = {"tags", "tag_path"},
    [KIND_CONCEPTS] = {"tags", NULL},
    [KIND_PERSONS] = {"persons", N_("person_id, or first_name and last_name")},
    [KIND_RELATIONSHIPS] = {"relationships", N_("person_id, related_person_id and type")},
    [KIND_DOCUMENTS] = {"documents", N_("index, or two such as sender and date")},
    [KIND_SCANS] = {"scans", NULL},
    [KIND_TRANSCRIPTIONS] = {"transcriptions", N_("index and block")},
    [KIND_JOURNEYS] = {"journeys", N_("journey and position")},
    [KIND_ANSWERS] = {"answers", N_("review_id and answer")},
};

const struct kind_traits *kind_traits(enum kind kind)
{
    assert(kind <= KIND_UNKNOWN);
    return &kinds[kind];
}

enum kind kind_named(const char *name)
{
    enum kind kind = 0;
    while (kind < KIND_UNKNOWN && strcmp(kinds[kind].name, name) != 0)
        kind++;
    return kind;
}

static bool has_enough(enum kind kind, const bool *has, size_t known, bool is_forced)
{
    switch (kind) {
    case KIND_TAGS:
        return has[FIELD_TAG_PATH];
    case KIND_PERSONS:
        return has[FIELD_PERSON_ID] ||
               ((has[FIELD_FIRST_NAME] || has[FIELD_LAST_NAME]) && (known > 1 || is_forced));
    case KIND_RELATIONSHIPS:
        return has[FIELD_PERSON_ID] && has[FIELD_RELATED_PERSON_ID];
    case KIND_DOCUMENTS:
        return has[FIELD_INDEX] || known > 1 || (known && is_forced);
    case KIND_TRANSCRIPTIONS:
        return has[FIELD_INDEX] && has[FIELD_BLOCK];
    case KIND_JOURNEYS:
        return has[FIELD_JOURNEY] && has[FIELD_POSITION];
    case KIND_ANSWERS:
        return has[FIELD_REVIEW_ID] && has[FIELD_ANSWER];
    default:
        return false;
    }
}

/* Marks the fields that only a header's parts give, and returns how many more that are. They count
 * only beside a sender or receiver, so that a register with a description stays a register. A year
 * and a month are enough to ask about. */
static size_t count_by_parts(const struct strings *headers, bool *has, bool is_only_kind)
{
    unsigned pieces = 0;
    bool more[FIELD_COUNT] = {0};
    int edges = 0;
    for (size_t n = 0; n < headers->count; n++) {
        if (field_for_header(headers->items[n], KIND_DOCUMENTS, NULL) != FIELD_EXTRA)
            continue;
        struct header_parts parts = header_parts_of(headers->items[n]);
        edges |= parts.is_edge ? 1 + (parts.field == FIELD_SENDERS) : 0;
        more[parts.field] |= !parts.is_edge;
        pieces |= 1U << parts.piece;
    }
    more[FIELD_SENDERS] |= edges == 3;
    more[FIELD_RECEIVERS] |= edges == 3;
    if (!has[FIELD_SENDERS] && !has[FIELD_RECEIVERS] && !more[FIELD_SENDERS] &&
        !more[FIELD_RECEIVERS])
        return is_only_kind && (pieces >> PIECE_YEAR & 1) && (pieces >> PIECE_MONTH & 1) ? 2 : 0;
    size_t count = 0;
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        count += more[field] && !has[field];
        has[field] |= more[field];
    }
    return count;
}

/* The kind that knows most headers; in a tie, the one that needs more particular ones. */
enum kind kind_of_headers(const struct strings *headers, enum kind forced,
                          const struct strings *mappings, size_t *score)
{
    static const enum kind order[] = {KIND_ANSWERS,        KIND_RELATIONSHIPS, KIND_JOURNEYS,
                                      KIND_TRANSCRIPTIONS, KIND_TAGS,          KIND_PERSONS,
                                      KIND_DOCUMENTS};
    enum kind best = KIND_UNKNOWN;
    *score = 0;
    for (size_t i = 0; i < COUNT_OF(order) && best != KIND_ANSWERS && best != KIND_RELATIONSHIPS;
         i++) {
        if (forced != KIND_UNKNOWN && forced != order[i])
            continue;
        bool has[FIELD_COUNT] = {
            [FIELD_EXTRA] = true, [FIELD_IGNORED] = true, [FIELD_COLLECTION] = true};
        size_t known = 0;
        for (size_t n = 0; n < headers->count; n++) {
            enum field field = field_for_header(headers->items[n], order[i], mappings);
            known += !has[field];
            has[field] = true;
        }
        if (order[i] == KIND_DOCUMENTS)
            known += count_by_parts(headers, has, best == KIND_UNKNOWN);
        /* A list of letters may give its senders' first and last names, but a register has no shelf
         * marks. */
        bool wins_tie = best == KIND_PERSONS && has[FIELD_INDEX];
        if (known + wins_tie > *score && has_enough(order[i], has, known, forced != KIND_UNKNOWN)) {
            best = order[i];
            *score = known;
        }
    }
    return best;
}
