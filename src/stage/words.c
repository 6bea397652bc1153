#include "stage/words.h"

#include <assert.h>

#include "text/name.h"

/* Between the parts of a spelling. A name or id that holds it is rejected. */
#define PART_SEPARATOR '\x1f'

enum {
    COLUMNS = 13
};

static const char statement[] =
    "copy staged_words (id, first_row, is_tag, name, ref, type, verdict, person_type, first_name, "
    "last_name, maiden_name, birth_year, death_year) from stdin (format binary)";

static void add_year(struct buffer *row, int year)
{
    if (year)
        copy_add_integer(row, year);
    else
        copy_add(row, NULL);
}

static void add_reading(struct buffer *row, const char *text, bool is_unsure)
{
    static const char *const verdicts[] = {
        [NAME_SOMEBODY] = "somebody", [NAME_NOBODY] = "nobody", [NAME_DOUBTFUL] = "doubtful"};
    AUTO(name_free) struct name name = {0};
    if (text)
        name = name_read(text);
    if (is_unsure && name.verdict == NAME_SOMEBODY)
        name.verdict = NAME_DOUBTFUL;
    copy_add(row, text ? verdicts[name.verdict] : NULL);
    copy_add(row, name.type);
    copy_add(row, name.first);
    copy_add(row, name.last);
    copy_add(row, name.maiden);
    add_year(row, name.birth_year);
    add_year(row, name.death_year);
}

long words_add(struct words *words, const struct word *word, long row)
{
    assert(words->next_id > 0);
    struct buffer *out = &words->waiting;
    AUTO_FREE char *name = string_slice(word->name.size ? word->name.text : "", word->name.size);
    copy_add_row_head(out, COLUMNS);
    copy_add_integer(out, words->next_id);
    copy_add_integer(out, row);
    copy_add_boolean(out, word->is_tag);
    copy_add(out, name);
    copy_add(out, word->ref);
    copy_add(out, word->type);
    add_reading(out, !word->is_tag && *name ? name : NULL, word->is_unsure);
    return words->next_id++;
}

static void spell(struct buffer *out, const struct word *word)
{
    assert(word->ref || !word->type);
    buffer_cut(out, 0);
    buffer_add(out, word->name.text, word->name.size);
    const char *parts[] = {word->ref, word->type};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i]; i++) {
        buffer_add_char(out, PART_SEPARATOR);
        buffer_add_text(out, parts[i]);
    }
}

long words_find(struct words *words, const struct word *word, long row)
{
    struct buffer *spelling = &words->spelling;
    spell(spelling, word);
    /* A tag and a name may be spelt alike. */
    buffer_add_char(spelling, word->is_tag ? 't' : 'n');
    long id = word_set_add(&words->known, spelling->data, spelling->size, words->next_id);
    buffer_cut(spelling, spelling->size - 1);
    return id == words->next_id ? words_add(words, word, row) : id;
}

bool words_send(struct words *words, struct db *db, struct error *error)
{
    if (!words->waiting.size)
        return true;
    AUTO(copy_free) struct copy copy = {0};
    if (!copy_begin(&copy, db, statement, error))
        return false;
    assert(copy.columns == COLUMNS);
    buffer_add(&copy.waiting, words->waiting.data, words->waiting.size);
    buffer_cut(&words->waiting, 0);
    return copy_end(&copy, error);
}

void words_free(struct words *words)
{
    word_set_free(&words->known);
    buffer_free(&words->spelling);
    buffer_free(&words->waiting);
}
