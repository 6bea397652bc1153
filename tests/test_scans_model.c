/* The same letters and scans, in random orders and batches and with imports undone on the way, must
 * leave what they leave when the catalogue comes first and all the scans together. */
#include <stdint.h>
#include <stdlib.h>

#include "scans.h"

enum {
    SEEDS = 5,
    LETTERS = 6,
    SCAN_COUNT = 14
};

static const char *const marks[LETTERS] = {"Q-1", "Q-1_2", "Q-02", "R-3", "1921_Lang_Ida", "s-4"};
static const char *const stems[] = {"Q-1", "q-1", "Q-2",           "Q-02",         "R-3",
                                    "S-4", "IMG", "1921_Lang_Ida", "1922_Kurz_Max"};
static const char *const pages[] = {"", "", "_2", "_10", "_2v", "_back", " (2)", "_Umschlag", "a"};
static const char *const folders[] = {"", "", "", "R-3/", "Q-02/", "loose/"};

struct item {
    const char *row;  /* of a letter, */
    const char *path; /* or else of a scan */
};

/* No two scans have one name, in any case: which of those came first is a fact that counts. */
static const char *fresh_name(struct strings *taken)
{
    for (;;) {
        const char *stem = ONE_OF(stems);
        const char *name = TEXT("%s%s", stem, ONE_OF(pages));
        char *folded = string_copy(name);
        *folded = (char)(*folded | ' ');
        if (!strings_contain(taken, folded)) {
            strings_add(taken, folded);
            return name;
        }
        free(folded);
    }
}

static size_t invent(struct item *items)
{
    AUTO(strings_free) struct strings taken = {0};
    const char *names[SCAN_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < SCAN_COUNT; i++) {
        names[i] = fresh_name(&taken);
        items[count++] = (struct item){.path = TEXT("%s%s.pdf", ONE_OF(folders), names[i])};
    }
    for (size_t i = 0; i < LETTERS; i++) {
        const char *first = random_below(2) ? "" : ONE_OF(names);
        const char *second = random_below(3) ? "" : ONE_OF(names);
        items[count++] = (struct item){
            .row = TEXT("%s,%s,%s|%s\n", marks[i], random_below(2) ? "" : "1900", first, second)};
    }
    return count;
}

static void bring(const struct item *items, size_t count)
{
    AUTO(buffer_free) struct buffer rows = {0};
    const char *paths[SCAN_COUNT + 1] = {0};
    size_t scans = 0;
    for (size_t i = 0; i < count; i++)
        if (items[i].row)
            buffer_add_text(&rows, items[i].row);
        else
            paths[scans++] = items[i].path;
    if (rows.size)
        EXPECT_NOT_IN(load(TEXT("index,date,file\n%s", rows.data)), "refused");
    if (scans)
        EXPECT_NOT_IN(drop_scans(paths), "refused");
    expect_scans_in_step();
}

static void bring_and_undo(const struct item *items, size_t count)
{
    const char *before = snapshot();
    const char *asked = questions();
    long last = strtol(last_import(), NULL, 10);
    bring(items, count);
    for (long import = strtol(last_import(), NULL, 10); import > last; import--)
        RUN(0, "undo", TEXT("%ld", import));
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), asked);
}

static const char *outcome(void)
{
    const char *letters = ask("select source_ref, date_text, sender_text, sender_id is null from "
                              "documents order by source_ref");
    const char *asked =
        ask("select kind, subject, case kind when 'possible_duplicate_document' then "
            "accession.label('documents', candidates[1]) end "
            "from accession.open_questions order by 1, 2, 3");
    return TEXT("%s\n%s\n%s", ask(SCANS), letters, asked);
}

static void begin_afresh(void)
{
    execute("drop schema accession, public cascade; create schema public");
    load("person_id,first_name,last_name\nida,Ida,Lang\n");
}

START_TEST(the_order_of_arrival_makes_no_difference)
{
    random_seed((uint64_t)_i + 1);
    struct item items[LETTERS + SCAN_COUNT];
    size_t count = invent(items);
    begin_afresh();
    bring(items, count);
    const char *expected = outcome();

    begin_afresh();
    for (size_t i = count; i > 1; i--) {
        size_t other = random_below(i);
        struct item kept = items[i - 1];
        items[i - 1] = items[other];
        items[other] = kept;
    }
    for (size_t at = 0, size; at < count; at += size) {
        size = 1 + random_below(count - at < 5 ? count - at : 5);
        if (!random_below(3))
            bring_and_undo(items + at, 1 + random_below(count - at));
        bring(items + at, size);
    }
    EXPECT_SAME(outcome(), expected);
    bring(items, count);
    EXPECT_SAME(outcome(), expected);
}

void add_tests(Suite *suite)
{
    const char *seeds = getenv("TEST_SEEDS");
    tcase_add_loop_test(database_case(suite), the_order_of_arrival_makes_no_difference, 0,
                        seeds ? (int)strtol(seeds, NULL, 10) : SEEDS);
}
