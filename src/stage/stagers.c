#include "stage/stagers.h"

#include <assert.h>

#include "stage/stage.h"

/* The columns that stage_date() adds. */
#define DATE(start, field)                                                                         \
    start ", " field "_end, " field "_precision, " field "_text, " field "_doubt"

/* clang-format off */
static const struct stager stagers[KIND_UNKNOWN] = {
    [KIND_TAGS] = {"tags", "name, parent, parents", stage_tag, "import_tags"},
    [KIND_CONCEPTS] = {"concepts", "predicate, object, language", stage_statement, "import_concepts"},
    [KIND_PERSONS] = {"persons",
        "merge_into, first_name, last_name, maiden_names, other_names, alias, person_type, "
        "provisional, " DATE("birth_date", "birth_date") ", birth_place, "
        DATE("death_date", "death_date") ", death_place, * extra",
        stage_person, "import_persons"},
    [KIND_RELATIONSHIPS] = {"relationships", "person_ref, related_ref, type",
        stage_relationship, "import_relationships"},
    [KIND_DOCUMENTS] = {"documents",
        "title, sender_text, senders, receiver_text, receivers, " DATE("date_start", "date") ", "
        "place, tags, * original_filename, file_hash, file_path, extra, named_scans, "
        "further_scans, merge_into, tei_blocks, former_key, lists_fingerprint",
        stage_document, "import_documents"},
    [KIND_SCANS] = {"scans",
        "original_filename, folders, roots, sort_key, first_name, last_name, to_first_name, "
        "to_last_name, " DATE("date_start", "date") ", file_hash, file_path, tags",
        NULL, "import_scans"},
    [KIND_TRANSCRIPTIONS] = {"transcription_blocks", "document_ref, position, text, mention_refs",
        stage_block, "import_transcriptions"},
    [KIND_JOURNEYS] = {"journey_items", "title, position, document_ref, note",
        stage_journey_item, "import_journeys"},
    [KIND_ANSWERS] = {"answers",
        "question_id, \"check\", date_start, date_end, date_precision, answer, date_doubt",
        stage_answer, "import_answers"},
};
/* clang-format on */

const struct stager *stager_of(enum kind kind)
{
    assert(kind < KIND_UNKNOWN);
    return &stagers[kind];
}

char *stager_columns(enum kind kind)
{
    struct buffer out = {0};
    for (const char *c = stager_of(kind)->columns; *c; c++) {
        if (*c != '*') {
            buffer_add_char(&out, *c);
            continue;
        }
        for (enum field field = FIELD_EXTRA; (field = field_next_text(field, kind)) < FIELD_COUNT;)
            buffer_add_format(&out, "\"%s\", ", field_name(field));
    }
    return buffer_take(&out);
}
