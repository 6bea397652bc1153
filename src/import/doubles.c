#include "import/doubles.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "db/derive.h"
#include "db/schema.h"
#include "text/identity.h"
#include "text/likeness.h"
#include "text/sieve.h"

enum {
    /* Of one new person, under one key. Merging those brings up any others. */
    MOST_PAIRS = 3,
    MANY_PERSONS = 10000
};

#define PORTRAIT "lateral (select * from accession.portraits() where id = own.id offset 0) p"
static const char few_in_hand[] = "select p.* from persons_in_hand own, " PORTRAIT;
static const char many_in_hand[] = "select id, null, first_name, last_name, maiden_names, "
                                   "other_names, is_body, provisional, null, null "
                                   "from accession.portraits() join persons_in_hand using (id)";
static const char in_blocks[] =
    "select p.*, key, is_new, is_probe from (select * from person_blocks order by key, person_id "
    "offset 0) own (key, id), " PORTRAIT;

/* Those of accession.portraits(), and then those of a block. */
enum column {
    ID,
    REF,
    FIRST,
    LAST,
    MAIDEN_NAMES,
    OTHER_NAMES,
    IS_BODY,
    IS_PROVISIONAL,
    BORN,
    DIED,
    KEY,
    IS_NEW,
    IS_PROBE,
};

struct member {
    char *id;
    char *ref;
    bool is_provisional;
    bool is_new;
    bool is_probe;
    signed char fits_one; /* 0 until it is known, then 1 or -1 */
    struct portrait portrait;
};

/* The persons of one key, oldest first. */
struct block {
    long key;
    struct member *members;
    uint32_t *beginnings; /* apart, since most pairs end here */
    size_t count;
};

/* An int4range, such as "[1801,1802)" or "(,1802)". */
static void read_years(const char *range, int *years)
{
    const char *comma = strchr(range, ',');
    if (!comma)
        return;
    years[0] = comma > range + 1 ? (int)strtol(range + 1, NULL, 10) : 1;
    years[1] = comma[1] != ')' ? (int)strtol(comma + 1, NULL, 10) - 1 : INT_MAX;
}

static struct portrait read_portrait(const struct rows *rows, size_t row)
{
    struct person person = {rows_text(rows, row, FIRST),
                            rows_text(rows, row, LAST),
                            rows_text(rows, row, MAIDEN_NAMES),
                            rows_text(rows, row, OTHER_NAMES),
                            rows_truth(rows, row, IS_BODY),
                            .is_provisional = rows_truth(rows, row, IS_PROVISIONAL)};
    read_years(rows_text(rows, row, BORN), person.born);
    read_years(rows_text(rows, row, DIED), person.died);
    return portrait_of(&person);
}

static void add_key(struct buffer *out, int32_t key, const char *id, bool is_probe, bool is_shared)
{
    copy_add_row_head(out, 4);
    copy_add_integer(out, key);
    derive_add_id(out, id);
    copy_add_boolean(out, is_probe);
    copy_add_boolean(out, is_shared);
}

static void derive_keys(void *context, const struct rows *rows, size_t row, struct buffer *out)
{
    struct sieve *sieve = context;
    if (!rows)
        return;
    const char *id = rows_text(rows, row, ID);
    AUTO(portrait_free) struct portrait portrait = read_portrait(rows, row);
    struct portrait_keys keys = portrait_keys_of(&portrait);
    for (size_t i = 0; i < keys.count; i++)
        add_key(out, keys.keys[i], id, false,
                sieve->slots && sieve_add_key(sieve, keys.keys[i], portrait.beginnings));
    if (keys.probe && sieve->slots)
        add_key(out, keys.probe, id, true,
                sieve_add_probe(sieve, keys.probe, keys.probe_beginnings));
}

static enum likeness compare(const struct member *a, const struct member *b)
{
    enum likeness likeness = portraits_compare(&a->portrait, &b->portrait);
    return likeness && identities_differ(a->ref, b->ref) ? LIKENESS_NONE : likeness;
}

/* Whether all those who have more first names than this one, and whom it fits, are alike. */
static bool fits_only_one(struct block *block, size_t shorter)
{
    struct member *own = &block->members[shorter];
    const struct member *first = NULL;
    for (size_t i = 0; i < block->count && !own->fits_one; i++) {
        const struct member *other = &block->members[i];
        if (!beginnings_agree(block->beginnings[i], block->beginnings[shorter]) ||
            other->is_probe || compare(own, other) != LIKENESS_FIRST_IS_SHORTER)
            continue;
        enum likeness likeness = first ? compare(first, other) : LIKENESS_FIRST_IS_SHORTER;
        if (likeness == LIKENESS_NONE)
            own->fits_one = -1;
        else if (likeness == LIKENESS_FIRST_IS_SHORTER)
            first = other;
    }
    own->fits_one = (signed char)(own->fits_one ? own->fits_one : 1);
    return own->fits_one > 0;
}

/* The one to keep comes first: the registered, else one with an id, else the fuller name, else the
 * older. */
static void add_pair(struct buffer *out, const struct member *a, const struct member *b,
                     enum likeness likeness)
{
    int order = b->is_provisional - a->is_provisional;
    if (!order)
        order = (*a->ref != 0) - (*b->ref != 0);
    if (!order)
        order = likeness == LIKENESS_SAME               ? strcmp(b->id, a->id)
                : likeness == LIKENESS_FIRST_IS_SHORTER ? -1
                                                        : 1;
    copy_add_row_head(out, 3);
    derive_add_id(out, order > 0 ? a->id : b->id);
    derive_add_id(out, order > 0 ? b->id : a->id);
    const struct strings *names = &(likeness == LIKENESS_FIRST_IS_SHORTER ? a : b)->portrait.spelt;
    copy_add(out, likeness != LIKENESS_SAME && names->count == 1 ? names->items[0] : NULL);
}

static void pair_member(struct block *block, size_t n, struct buffer *out)
{
    const struct member *own = &block->members[n];
    for (size_t i = 0, pairs = 0; i < block->count && pairs < MOST_PAIRS; i++) {
        if (!own->is_probe && !beginnings_agree(block->beginnings[i], block->beginnings[n]))
            continue;
        const struct member *other = &block->members[i];
        if (i == n || other->is_probe || (!own->is_probe && i > n && other->is_new) ||
            !(own->is_provisional || other->is_provisional))
            continue;
        enum likeness likeness = compare(own, other);
        if (likeness && !strcmp(own->id, other->id))
            continue;
        if (likeness == LIKENESS_SAME ||
            (likeness && !own->is_probe &&
             fits_only_one(block, likeness == LIKENESS_FIRST_IS_SHORTER ? n : i))) {
            add_pair(out, own, other, likeness);
            pairs++;
        }
    }
}

static void empty_block(struct block *block)
{
    for (size_t i = 0; i < block->count; i++) {
        free(block->members[i].id);
        free(block->members[i].ref);
        portrait_free(&block->members[i].portrait);
    }
    free(block->members);
    free(block->beginnings);
    *block = (struct block){0};
}

static void derive_pairs(void *context, const struct rows *rows, size_t row, struct buffer *out)
{
    struct block *block = context;
    if (!rows || rows_number(rows, row, KEY) != block->key) {
        for (size_t n = 0; n < block->count; n++)
            if (block->members[n].is_new)
                pair_member(block, n, out);
        empty_block(block);
    }
    if (!rows)
        return;
    block->key = rows_number(rows, row, KEY);
    block->members = memory_grow(block->members, block->count, sizeof *block->members);
    block->beginnings = memory_grow(block->beginnings, block->count, sizeof *block->beginnings);
    struct member *member = &block->members[block->count];
    *member = (struct member){
        string_copy(rows_text(rows, row, ID)), string_copy(rows_text(rows, row, REF)),
        rows_truth(rows, row, IS_PROVISIONAL), rows_truth(rows, row, IS_NEW),
        rows_truth(rows, row, IS_PROBE),       .portrait = read_portrait(rows, row)};
    block->beginnings[block->count++] = member->portrait.beginnings;
}

static bool find(struct db *db, bool are_all, struct error *error)
{
    AUTO(rows_free)
    struct rows *found = db_query(db, "select * from accession.take_persons_in_hand($1)",
                                  PARAMS(are_all ? "true" : "false"), error);
    if (!found || !rows_number(found, 0, 0))
        return found != NULL;

    /* Without a provisional person there is no question, and the keys are only kept for later. */
    bool may_ask = rows_truth(found, 0, 1);
    const char *keyed = rows_number(found, 0, 0) < MANY_PERSONS ? few_in_hand : many_in_hand;
    AUTO(sieve_free)
    struct sieve sieve = may_ask ? sieve_new((size_t)rows_number(found, 0, 0)) : (struct sieve){0};
    AUTO(empty_block) struct block block = {0};
    return derive_rows(db, keyed, derive_keys, &sieve, "new_person_keys", error) &&
           (!may_ask ||
            (db_run(db, "call accession.gather_person_blocks()", error) &&
             derive_rows(db, in_blocks, derive_pairs, &block, "likely_doubles", error) &&
             db_run(db, "call accession.ask_possible_duplicate_persons()", error))) &&
           db_run(db, "call accession.store_person_keys()", error);
}

bool doubles_find(struct db *db, struct error *error)
{
    return find(db, false, error);
}

bool doubles_find_all(struct db *db, bool is_wanted, struct error *error)
{
    AUTO(rows_free)
    struct rows *due =
        db_query(db, "select last_id is null from accession.person_keying", NO_PARAMS, error);
    if (!due || !(is_wanted || rows_truth(due, 0, 0)))
        return due != NULL;
    bool is_done = db_run(db, "begin", error) && schema_take_turn(db, error) &&
                   db_run(db, "call accession.begin_work()", error) && find(db, true, error) &&
                   db_run(db, "call accession.file_questions_of_no_import()", error) &&
                   db_commit(db, error);
    db_rollback(db);
    return is_done;
}
