/* The columns that hold a list: of plain texts, or of words. */
#include "stage/stage.h"

void stage_begin_words(struct stage *stage, struct word_list *list)
{
    stage_begin_uncounted(stage);
    list->column = copy_begin_array(&stage->columns);
    list->spelling = copy_begin_array(&stage->content);
    list->count = 0;
}

void stage_word(struct stage *stage, struct word_list *list, const struct word *word)
{
    /* The row is rejected for it. */
    if (list->count == LIMIT_LIST)
        return;
    long row = stage->table->row.number;
    long id = words_find(stage->words, word, row);
    copy_add_element(&stage->content, stage->words->spelling.data, stage->words->spelling.size);

    /* A word that a list repeats is staged as a synonym, so that only synonyms can double a link.
     */
    list->ids[list->count] = id;
    size_t first = 0;
    while (list->ids[first] != id)
        first++;
    copy_add_integer(&stage->columns,
                     first == list->count ? id : words_add(stage->words, word, row));
    list->count++;
}

void stage_end_words(struct stage *stage, const struct word_list *list)
{
    copy_end_integer_array(&stage->columns, list->column);
    copy_end_array(&stage->content, list->spelling);
    stage_end_uncounted(stage);
    buffer_add(&stage->lists, stage->content.data + list->spelling,
               stage->content.size - list->spelling);
}

void stage_no_words(struct stage *stage)
{
    copy_add(&stage->columns, NULL);
    copy_add(&stage->lists, NULL);
}

void stage_lists_fingerprint(struct stage *stage)
{
    hash_add(stage->hash, buffer_text(&stage->lists), stage->lists.size);
    stage_begin_uncounted(stage);
    copy_add_digest(&stage->columns, hash_finish(stage->hash).hex);
    stage_end_uncounted(stage);
}

/* Moves on to the next entry that is filled and can be stored. `*count` includes the others. */
static bool next_entry(struct stage *stage, enum field field, const char **rest, size_t *count,
                       struct span *entry)
{
    while (span_next_entry(rest, '|', entry)) {
        bool is_usable = entry->size && stage_check_length(stage, field, entry->size);
        if (++*count > LIMIT_LIST)
            stage_reject(stage, "the %s are over the limit of 4,096 entries in a list",
                         field_name(field));
        if (is_usable)
            return true;
    }
    return false;
}

void stage_list(struct stage *stage, enum field field)
{
    const char *rest = stage->values[field];
    if (!rest) {
        copy_add(&stage->columns, NULL);
        return;
    }
    size_t array = copy_begin_array(&stage->columns);
    size_t count = 0;
    for (struct span entry; next_entry(stage, field, &rest, &count, &entry);)
        copy_add_element(&stage->columns, entry.text, entry.size);
    copy_end_array(&stage->columns, array);
}

void stage_tags(struct stage *stage, enum field field)
{
    const char *rest = stage->table->row.meant[field];
    if (!rest) {
        stage_no_words(stage);
        return;
    }
    struct word_list list;
    stage_begin_words(stage, &list);
    size_t count = 0;
    for (struct word tag = {.is_tag = true}; next_entry(stage, field, &rest, &count, &tag.name);)
        stage_word(stage, &list, &tag);
    stage_end_words(stage, &list);
}
