#include "import/links.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "db/copy.h"
#include "db/sql.h"
#include "text/text.h"

/* How far apart accession.place() puts the entries of a list. */
enum {
    SLOT_DISTANCE = 64
};

/* What a word means between two places in the file. */
struct meaning {
    const char *said;
    bool is_tag;
    long since;
    long until;
    const char *target;
};

/* Sorted by word. The texts belong to `rows`. */
struct glossary {
    struct rows *rows;
    struct meaning *meanings;
    size_t count;
};

/* The lists, and their columns in documents/lists.sql: a place, then the entries. */
static const struct list {
    const char *copy;
    bool is_tag;
    size_t column;
} lists[] = {
    {"copy document_receivers (document_id, person_id) from stdin (format binary)", false, 1},
    {"copy document_tags (document_id, tag_id) from stdin (format binary)", true, 3},
};

static void glossary_free(struct glossary *glossary)
{
    rows_free(&glossary->rows);
    free(glossary->meanings);
}

static bool glossary_load(struct glossary *glossary, struct db *db, long part, long parts,
                          struct error *error)
{
    struct rows *rows = db_query(db, sql("documents/glossary.sql"),
                                 PARAMS(number_text(part).text, number_text(parts).text), error);
    if (!rows)
        return false;
    size_t count = rows_count(rows);
    *glossary = (struct glossary){rows, memory_new(count * sizeof(struct meaning)), count};
    for (size_t i = 0; i < count; i++)
        glossary->meanings[i] =
            (struct meaning){rows_text(rows, i, 0), rows_truth(rows, i, 1), rows_number(rows, i, 2),
                             rows_number(rows, i, 3), rows_text(rows, i, 4)};
    return true;
}

struct use {
    struct span said;
    bool is_tag;
    long place;
};

static int compare_use(const void *key, const void *element)
{
    const struct use *use = key;
    const struct meaning *meaning = element;
    int order = strncmp(use->said.text, meaning->said, use->said.size);
    if (order || meaning->said[use->said.size])
        return order ? order : -1;
    if (use->is_tag != meaning->is_tag)
        return use->is_tag - meaning->is_tag;
    return (use->place > meaning->until) - (use->place < meaning->since);
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Finds the targets of a list whose entry 0 would be at `use.place`, and returns how many. */
static size_t find_targets(const struct glossary *glossary, struct use use, const char *entries,
                           const char *targets[static LIMIT_LIST])
{
    size_t count = 0;
    while (*entries && count < LIMIT_LIST) {
        use.said = (struct span){entries, strcspn(entries, "|")};
        use.place += SLOT_DISTANCE;
        entries += use.said.size + (entries[use.said.size] == '|');
        const struct meaning *meaning =
            bsearch(&use, glossary->meanings, glossary->count, sizeof *meaning, compare_use);
        if (meaning)
            targets[count++] = meaning->target;
    }
    return count;
}

static bool copy_list(struct db *db, const struct list *list, const struct glossary *glossary,
                      const struct rows *documents, struct error *error)
{
    AUTO(copy_free) struct copy copy = {0};
    if (!copy_begin(&copy, db, list->copy, error))
        return false;
    const char *targets[LIMIT_LIST];
    for (size_t n = 0; n < rows_count(documents); n++) {
        struct use use = {.is_tag = list->is_tag, .place = rows_number(documents, n, list->column)};
        size_t count =
            find_targets(glossary, use, rows_text(documents, n, list->column + 1), targets);
        /* Two words may mean one target. In order, the links also make their key cheap to build. */
        qsort(targets, count, sizeof *targets, compare_ids);
        for (size_t i = 0; i < count; i++) {
            if (i && !strcmp(targets[i], targets[i - 1]))
                continue;
            struct buffer *row = copy_begin_row(&copy);
            copy_add_uuid(row, rows_text(documents, n, 0));
            copy_add_uuid(row, targets[i]);
            if (!copy_end_row(&copy, error))
                return false;
        }
    }
    return copy_end(&copy, error);
}

static bool write_part(struct db *db, const struct glossary *glossary, const char *fetch,
                       struct error *error)
{
    if (!db_run(db, sql("documents/lists.sql"), error))
        return false;
    for (;;) {
        AUTO(rows_free) struct rows *documents = db_query(db, fetch, NO_PARAMS, error);
        if (!documents || !rows_count(documents))
            return documents && db_run(db, "close lists", error);
        for (size_t i = 0; i < COUNT_OF(lists); i++)
            if (!copy_list(db, &lists[i], glossary, documents, error))
                return false;
    }
}

bool links_write(struct db *db, struct error *error)
{
    AUTO(rows_free)
    struct rows *plan = db_query(db, sql("documents/portions.sql"), NO_PARAMS, error);
    if (!plan)
        return false;
    long parts = rows_number(plan, 0, 0);
    AUTO_FREE char *fetch = string_format("fetch %ld from lists", rows_number(plan, 0, 1));
    for (long part = 0; part < parts; part++) {
        AUTO(glossary_free) struct glossary glossary = {0};
        if (!glossary_load(&glossary, db, part, parts, error) ||
            !write_part(db, &glossary, fetch, error))
            return false;
    }
    return true;
}
