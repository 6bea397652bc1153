/* The set-based merge against a model that resolves one row at a time, as the rules are written.
 * A record is known by its rank among the ids, so the order of creation is compared too. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"
#include "text/text.h"

enum {
    MOST = 400,
    FILES = 2,
    ROWS = 25,
    SEEDS = 20
};

struct record {
    const char *ref;
    const char *name; /* a tag's name, or a person's "First Last" */
    const char *alias;
};

struct records {
    struct record items[MOST];
    int count;
};

static struct records tags;
static struct records persons;

static const char *const steps[] = {"Öl", "öl", "ÖL", "Reise", "reise", "Meer"};
static const char *const firsts[] = {"Ida", "IDA", "Änne", "änne"};
static const char *const lasts[] = {"Lang", "lang", "Übel"};
static const char *const aliases[] = {"Oma", "oma", "OMA", "Ida Lang"};

static bool same(const char *a, const char *b, bool ignoring_case)
{
    if (!a || !b)
        return false;
    return ignoring_case ? !strcmp(keep(text_lower(a)), keep(text_lower(b))) : !strcmp(a, b);
}

static int add(struct records *records, struct record record)
{
    records->items[records->count] = record;
    return records->count++;
}

static int by_ref(const struct records *records, const char *ref, bool ignoring_case, int among)
{
    for (int i = 0; i < among; i++)
        if (same(records->items[i].ref, ref, ignoring_case))
            return i;
    return -1;
}

static int make_path(const char *path)
{
    int found = by_ref(&tags, path, false, tags.count);
    const char *slash = strrchr(path, '/');
    if (slash)
        make_path(keep(string_slice(path, (size_t)(slash - path))));
    return found >= 0 ? found : add(&tags, (struct record){path, slash ? slash + 1 : path, NULL});
}

static int resolve_tag(const char *word, int stood_before)
{
    int found = by_ref(&tags, word, false, tags.count);
    for (int ignoring_case = 0; ignoring_case < 2; ignoring_case++)
        for (int i = 0; i < tags.count && found < 0; i++)
            found = same(tags.items[i].name, word, ignoring_case) ? i : -1;
    if (found >= 0)
        return found;
    if (!strchr(word, '/'))
        return add(&tags, (struct record){NULL, word, NULL});
    found = by_ref(&tags, word, true, stood_before);
    return found >= 0 ? found : make_path(word);
}

/* The one with that name; -1 for several, and -2 for none. */
static int sender_rule(const char *name)
{
    for (int ignoring_case = 0; ignoring_case < 2; ignoring_case++) {
        int found = -2;
        for (int i = 0; i < persons.count; i++)
            if (same(persons.items[i].name, name, ignoring_case))
                found = found == -2 ? i : -1;
        if (found != -2)
            return found;
    }
    return -2;
}

static int resolve_person(struct record party)
{
    if (party.ref) {
        int found = by_ref(&persons, party.ref, false, persons.count);
        return found >= 0 ? found : add(&persons, (struct record){party.ref, party.name, NULL});
    }
    for (int ignoring_case = 0; ignoring_case < 2; ignoring_case++)
        for (int i = 0; i < persons.count; i++)
            if (same(persons.items[i].alias, party.alias, ignoring_case))
                return i;
    int found = sender_rule(party.name);
    return found == -2 ? add(&persons, party) : found;
}

static const char *random_path(size_t depth)
{
    const char *step = ONE_OF(steps);
    return depth > 1 ? TEXT("%s/%s", step, random_path(depth - 1)) : step;
}

/* Its alias is the text that the file gives. */
static struct record random_party(void)
{
    if (!random_below(5))
        return (struct record){NULL, NULL, aliases[random_below(3)]};
    const char *first = ONE_OF(firsts);
    const char *last = ONE_OF(lasts);
    const char *name = TEXT("%s %s", first, last);
    const char *written = random_below(3) ? name : TEXT("%s, %s", last, first);
    return (struct record){random_below(5) ? NULL : TEXT("p%zu", random_below(8)), name, written};
}

static const char *quoted(const char *text)
{
    return text ? TEXT("'%s'", text) : "null";
}

static void insert_by_hand(void)
{
    for (size_t n = random_below(4); n; n--) {
        const char *path = random_path(1 + random_below(2));
        struct record tag = {by_ref(&tags, path, false, tags.count) < 0 ? path : NULL,
                             ONE_OF(steps), NULL};
        add(&tags, tag);
        execute(TEXT("insert into tags (source_ref, name) values (%s, '%s')", quoted(tag.ref),
                     tag.name));
    }
    for (size_t n = random_below(4); n; n--) {
        const char *first = ONE_OF(firsts);
        const char *last = ONE_OF(lasts);
        const char *alias = random_below(2) ? ONE_OF(aliases) : NULL;
        add(&persons, (struct record){NULL, TEXT("%s %s", first, last), alias});
        execute(TEXT("insert into persons (first_name, last_name, alias) values ('%s', '%s', %s)",
                     first, last, quoted(alias)));
    }
}

static const char *as_set(int a, int b)
{
    if (a > b)
        return as_set(b, a);
    return b < 0 ? "" : a < 0 || a == b ? TEXT("%d", b) : TEXT("%d %d", a, b);
}

static void add_row(struct buffer *file, struct buffer *expected, const char *index,
                    int stood_before)
{
    struct record parties[3];
    int who[3];
    for (size_t i = 0; i < COUNT_OF(parties); i++) {
        parties[i] = random_party();
        who[i] = resolve_person(parties[i]);
        parties[i].ref = parties[i].ref ? parties[i].ref : "";
    }
    const char *words[2];
    int what[2];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = random_path(random_below(3) ? 1 : 2 + random_below(2));
        what[i] = resolve_tag(words[i], stood_before);
    }
    buffer_add_format(file, "%s;%s;%s;%s|%s;%s|%s;%s|%s\n", index, parties[0].ref, parties[0].alias,
                      parties[1].ref, parties[2].ref, parties[1].alias, parties[2].alias, words[0],
                      words[1]);
    buffer_add_item(
        expected, ";",
        TEXT("%s|%s|%s", as_set(who[0], -1), as_set(who[1], who[2]), as_set(what[0], what[1])));
}

static void add_scans(struct buffer *expected)
{
    for (int n = 0; n < 6; n++) {
        const char *first = ONE_OF(firsts);
        const char *last = ONE_OF(lasts);
        const char *name = TEXT("scans/190%d_%s_%s.pdf", n, last, first);
        put(name, pdf(name));
        buffer_add_item(expected, ";",
                        TEXT("%s||", as_set(sender_rule(TEXT("%s %s", first, last)), -1)));
    }
    EXPECT(COUNTS("import", "scans"), "6 created");
}

START_TEST(the_merge_equals_resolving_row_by_row)
{
    random_seed((uint64_t)_i);
    AUTO(buffer_free) struct buffer expected = {0};
    for (int n = 0; n < FILES; n++) {
        insert_by_hand();
        int stood_before = tags.count;
        AUTO(buffer_free) struct buffer file = {0};
        buffer_add_text(
            &file, "index;sender_person_id;sender_name;receiver_person_ids;receiver_names;tags\n");
        for (int row = 0; row < ROWS; row++)
            add_row(&file, &expected, TEXT("%d-%d", n, row), stood_before);
        EXPECT(load(file.data), TEXT("%d created", ROWS));
    }
    add_scans(&expected);

    EXPECT_SAME(ask("with p as (select id, rank() over (order by id) - 1 as n from persons), "
                    "t as (select id, rank() over (order by id) - 1 as n from tags) "
                    "select (select n from p where id = sender_id), "
                    "(select string_agg(n::text, ' ' order by n) from document_receivers join p on "
                    "id = person_id where document_id = d.id), "
                    "(select string_agg(n::text, ' ' order by n) from document_tags join t on id = "
                    "tag_id where document_id = d.id) "
                    "from documents d order by id"),
                expected.data);
    EXPECT_ROWS("select (select count(*) from tags), (select count(*) from persons)",
                TEXT("%d|%d", tags.count, persons.count));
}

void add_tests(Suite *suite)
{
    tcase_add_loop_test(database_case(suite), the_merge_equals_resolving_row_by_row, 0, SEEDS);
}
