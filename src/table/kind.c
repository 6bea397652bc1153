#include "table/kind.h"

#include <assert.h>
#include <string.h>

static const struct kind_traits kinds[KIND_UNKNOWN + 1] = {
    [KIND_TAGS] = {"tags", "tag_path"},
    [KIND_CONCEPTS] = {"tags", NULL},
    [KIND_PERSONS] = {"persons", "person_id, or first_name and last_name"},
    [KIND_RELATIONSHIPS] = {"relationships", "person_id, related_person_id and type"},
    [KIND_DOCUMENTS] = {"documents", "index, or two such as sender and date"},
    [KIND_SCANS] = {"scans", NULL},
    [KIND_TRANSCRIPTIONS] = {"transcriptions", "index and block"},
    [KIND_JOURNEYS] = {"journeys", "journey and position"},
    [KIND_ANSWERS] = {"answers", "review_id and answer"},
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
