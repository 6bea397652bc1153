/* The stagers of every kind of table but catalogues. */
#include <string.h>

#include "base/limits.h"
#include "stage/stage.h"
#include "text/identity.h"

void stage_tag(struct stage *stage)
{
    /* A key is a path, unless the file names the parent apart. */
    if (!stage->values[FIELD_PARENT_PATH] &&
        tag_depth(stage->values[FIELD_TAG_PATH]) > LIMIT_TAG_DEPTH) {
        error_set(stage->error, ERROR_DATA,
                  "the tag on line %ld lies deeper than the limit of 64 tags",
                  stage->table->row.line);
        stage->has_failed = true;
    }
    stage_key(stage, FIELD_TAG_PATH);
    if (is_filled(stage->values[FIELD_PARENT_PATH]))
        stage_require(stage, FIELD_PARENT_PATH);
    stage_text(stage, FIELD_TAG_NAME);
    stage_text(stage, FIELD_PARENT_PATH);
    copy_add(&stage->columns, NULL);
}

void stage_statement(struct stage *stage)
{
    const char *subject = stage->values[FIELD_SUBJECT];
    const char *object = stage->values[FIELD_OBJECT];
    stage_scope_fragment(stage, &stage->key, subject ? subject : "");
    buffer_add_text(&stage->key, subject ? subject : "");
    stage_text(stage, FIELD_PREDICATE);

    buffer_cut(&stage->scratch, 0);
    if (object && text_is_among(stage->values[FIELD_PREDICATE], "broader label_node"))
        stage_scope_fragment(stage, &stage->scratch, object);
    buffer_add_text(&stage->scratch, object ? object : "");
    copy_add(&stage->columns, stage->scratch.data);
    stage_text(stage, FIELD_LANGUAGE);
}

static void stage_person_id(struct stage *stage, enum field field, enum field numbered)
{
    buffer_cut(&stage->scratch, 0);
    stage_add_person_id(stage, &stage->scratch, field, numbered);
    copy_add(&stage->columns, buffer_text(&stage->scratch));
}

void stage_person(struct stage *stage)
{
    stage_action(stage, N_("delete or merge"));
    stage_key(stage, FIELD_PERSON_ID);
    if (stage->action && !strcmp(stage->action, "merge"))
        stage_person_id(stage, FIELD_MERGE_INTO, FIELD_MERGE_INTO);
    else if (is_filled(stage->values[FIELD_MERGE_INTO]))
        stage_reject(stage, "the row has a merge_into, and its action is not \"merge\"");
    else
        copy_add(&stage->columns, NULL);

    stage_text(stage, FIELD_FIRST_NAME);
    stage_text(stage, FIELD_LAST_NAME);
    stage_list(stage, FIELD_MAIDEN_NAME);
    stage_list(stage, FIELD_OTHER_NAMES);
    stage_text(stage, FIELD_ALIAS);
    stage_choice(stage, FIELD_PERSON_TYPE, "PERSON, INSTITUTION, GROUP", "PERSON");
    int provisional = stage_truth(stage, FIELD_PROVISIONAL);
    if (provisional < 0)
        copy_add(&stage->columns, NULL);
    else
        copy_add_boolean(&stage->columns, provisional);
    stage_date(stage, FIELD_BIRTH_DATE);
    stage_text(stage, FIELD_BIRTH_PLACE);
    stage_date(stage, FIELD_DEATH_DATE);
    stage_text(stage, FIELD_DEATH_PLACE);
    stage_texts(stage);
    stage_extra(stage);
}

void stage_relationship(struct stage *stage)
{
    stage_person_id(stage, FIELD_PERSON_ID, FIELD_KEY);
    stage_person_id(stage, FIELD_RELATED_PERSON_ID, FIELD_RELATED_KEY);
    stage_require(stage, FIELD_TYPE);
    stage_choice(stage, FIELD_TYPE, "PARENT_OF, SPOUSE_OF, SIBLING_OF, OTHER", NULL);
}

void stage_block(struct stage *stage)
{
    copy_add(&stage->columns, stage_require(stage, FIELD_INDEX));
    stage_position(stage, FIELD_BLOCK);
    stage_text(stage, FIELD_TEXT);

    const char *rest = stage->values[FIELD_MENTION_IDS];
    if (!rest) {
        copy_add(&stage->columns, NULL);
        return;
    }
    size_t array = copy_begin_array(&stage->columns);
    for (struct span entry; span_next_entry(&rest, '|', &entry);) {
        AUTO_FREE char *id = string_slice(entry.text, entry.size);
        stage_check_result(stage, FIELD_MENTION_IDS, id);
        buffer_cut(&stage->scratch, 0);
        if (entry.size && identity_add(&stage->scratch, id, false))
            copy_add_element(&stage->columns, buffer_text(&stage->scratch), stage->scratch.size);
    }
    copy_end_array(&stage->columns, array);
}

void stage_journey_item(struct stage *stage)
{
    const char *const *values = stage->values;
    stage_key(stage, FIELD_JOURNEY);
    stage_text(stage, FIELD_TITLE);
    if (is_filled(values[FIELD_POSITION]) || is_filled(values[FIELD_INDEX]) ||
        is_filled(values[FIELD_NOTE]))
        stage_position(stage, FIELD_POSITION);
    else
        copy_add(&stage->columns, NULL);
    stage_text(stage, FIELD_INDEX);
    stage_text(stage, FIELD_NOTE);
}

/* In lower case, and with "ü" as it is typed on a keyboard that has none. The caller frees it. */
static char *as_typed(const char *word)
{
    char *plain = text_lower(word);
    for (char *at = plain; (at = strstr(at, "ü"));) {
        *at++ = 'u';
        *at = 'e';
    }
    return plain;
}

/* The words that answer are taken in every language, and stored in English. */
static const char *in_english(const char *answer)
{
    static const char *const words[] = {N_("keep"), N_("take"), N_("merge"), N_("ignore"),
                                        N_("add"),  N_("dmy"),  N_("mdy")};
    AUTO_FREE char *typed = as_typed(answer);
    for (const struct language *language = languages; language->code; language++) {
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            AUTO_FREE char *word = as_typed(language_translate_to(language, words[i]));
            if (!strcmp(typed, word))
                return words[i];
        }
    }
    return answer;
}

void stage_answer(struct stage *stage)
{
    const char *answer = stage->values[FIELD_ANSWER];
    answer = is_filled(answer) ? in_english(answer) : answer;
    buffer_add_format(&stage->key, "%ld", stage_position(stage, FIELD_REVIEW_ID));
    stage_text(stage, FIELD_CHECK);

    /* Whether it is meant as a date, only its question knows. */
    stage->dates.order = (enum date_order)stage->table->settings->date_order;
    stage->dates.two_digit_years = stage->table->settings->two_digit_years;
    struct date date = date_parse(answer ? answer : "", &stage->dates);
    stage_add_date(&stage->columns, &date, answer);
}
