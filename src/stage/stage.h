/* Turns a table's rows into staged rows. A kind's stager checks one row and adds its columns, in
 * the order and with the types that stagers.c names. */
#pragma once

#include "base/hash.h"
#include "base/limits.h"
#include "stage/words.h"
#include "table/table.h"
#include "text/date.h"

/* Separates the parts of a key or of a word's spelling; a value that holds it is rejected. */
#define SEPARATOR "\x1f"

struct stage {
    struct table *table;
    const char *collection;
    bool may_correct; /* whether rows may delete and merge */
    bool is_command;

    /* The current row, and what the stager makes of it. */
    const char *const *values;
    struct buffer key;
    struct buffer key_scope; /* the collection, if the key means nothing outside it */
    struct buffer columns;
    const char *action;
    bool is_key_an_id;
    bool has_lost_id;

    /* What the row's fingerprint is taken of: its columns up to `counted`, but with words spelt
     * out. Archives hold these fingerprints, so a row's bytes must stay the same in later releases.
     */
    struct buffer content;
    size_t counted;

    struct words *words;
    struct buffer lists; /* the row's lists of words, spelt out */

    struct hash *hash;
    struct buffer scratch;
    struct date_context dates;
    enum date_order orders[FIELD_COUNT]; /* by a date's first field */
    bool has_typed_years[FIELD_COUNT];   /* likewise */
    enum {
        ORDERS_UNASKED,
        ORDERS_WANTED,
        ORDERS_KNOWN
    } survey;

    struct error *error;
    bool has_failed; /* a stager has refused the whole file */
};

/* The caller has set the first four members of `stage`, and zeroed the rest. */
bool stage_table(struct stage *stage, struct db *db, void (*progress)(double fraction),
                 struct error *error);

/* Has the kind's stager make the table's current row. False if it refuses the whole file. */
bool stage_row(struct stage *stage);

/* Releases what staging rows has allocated. stage_table() does so itself. */
void stage_free(struct stage *stage);

/* For stagers. The first cause is the one that is reported. */
void stage_reject(struct stage *stage, const char *format, ...) PRINTF_LIKE(2);

static inline bool is_filled(const char *value)
{
    return value && *value;
}

/* How many steps the deepest of these tag paths has. */
size_t tag_depth(const char *paths);

/* The row's value, rejecting the row when there is none or it is too long to be a key. */
const char *stage_require(struct stage *stage, enum field field);
bool stage_check_length(struct stage *stage, enum field field, size_t size);

/* Rejects the row if a spreadsheet has put a formula's error or a rounded number in the place of a
 * key or an id. Either would stand for many records. */
void stage_check_result(struct stage *stage, enum field field, const char *value);

/* Columns that are added between these two do not count for the fingerprint, but for what the
 * stager adds to `content` in their place. */
void stage_begin_uncounted(struct stage *stage);
void stage_end_uncounted(struct stage *stage);

/* A column that lists words: stage_begin_words(), stage_word() for each, then stage_end_words(). */
struct word_list {
    size_t column;   /* where it begins in `columns`, */
    size_t spelling; /* and in `content` */
    size_t count;
    long ids[LIMIT_LIST];
};
void stage_begin_words(struct stage *stage, struct word_list *list);
void stage_word(struct stage *stage, struct word_list *list, const struct word *word);
void stage_end_words(struct stage *stage, const struct word_list *list);

/* These add one column each. */
void stage_no_words(struct stage *stage); /* a list of words that is absent */
void stage_text(struct stage *stage, enum field field);
void stage_list(struct stage *stage, enum field field);
void stage_tags(struct stage *stage, enum field field);
void stage_lists_fingerprint(struct stage *stage);
long stage_position(struct stage *stage, enum field field); /* and returns it */
void stage_extra(struct stage *stage);

/* As stage_text(), but it counts for the fingerprint only where a file has the field, so that
 * adding the field changes no old row. */
void stage_newer_text(struct stage *stage, enum field field);

/* Adds a column for each of the kind's TEXT fields; see table/fields.def. */
void stage_texts(struct stage *stage);

/* One of the words in `choices`, however it is spelt; `fallback` for an empty cell. */
void stage_choice(struct stage *stage, enum field field, const char *choices, const char *fallback);

/* 1 or 0 for a yes or no in English or German, 0 when empty, and -1 when absent. */
int stage_truth(struct stage *stage, enum field field);

/* Reads the action, which must be one of `allowed`. */
void stage_action(struct stage *stage, const char *allowed);

/* The key from `field` as it stands, else from a running number, else from the row's content. */
void stage_key(struct stage *stage, enum field field);

/* Adds the collection if `id` is a fragment such as "#p1", which means something else in each file.
 */
void stage_scope_fragment(const struct stage *stage, struct buffer *out, const char *id);

/* Adds a person's id as a source_ref, from `field` or else from the running number `numbered`. */
void stage_add_person_id(struct stage *stage, struct buffer *out, enum field field,
                         enum field numbered);

/* These add the five columns of a date: start, end, precision, text and doubt. */
void stage_date(struct stage *stage, enum field first);
void stage_add_date(struct buffer *columns, const struct date *date, const char *text);

/* Reads the whole table to learn, column by column, whether 03/04 begins with the day, and whether
 * a date of 1904 stands alone. */
bool stage_survey_dates(struct stage *stage, struct error *error);

/* The stagers. */
void stage_tag(struct stage *stage);
void stage_statement(struct stage *stage);
void stage_person(struct stage *stage);
void stage_relationship(struct stage *stage);
void stage_document(struct stage *stage);
void stage_block(struct stage *stage);
void stage_journey_item(struct stage *stage);
void stage_answer(struct stage *stage);
