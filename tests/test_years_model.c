/* Years of use, at random: two families keep a list each, and the archive must stay true to both.
 *
 * Each true letter has a token in its transcription, which is no column of any list. It shows which
 * document the letter is, and that what hangs on a letter stays with it. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "letters.h"

enum {
    SEEDS = 6,
    STEPS = 22,
    MOST_LETTERS = 40
};

enum keying {
    NO_KEYS,
    NUMBERS,
    SHELF_MARKS
};

struct letter {
    int token; /* also makes its date, its summary and its leaf */
    const char *sender;
    const char *place;
    const char *dropped_place;
    const char *hand_box; /* NULL until it is edited by hand */
    bool is_listed;
    bool is_deleted;
    bool is_stored;
};

struct list {
    const char *name;
    enum keying keying;
    bool has_condition; /* a further column */
    struct letter letters[MOST_LETTERS];
    size_t count;
    const char *old_copy;
};

static const char *const senders[] = {"Ulla Ost", "Jan Moor", "Rosa Feld"};
static const char *const places[] = {"Celle", "Lüneburg", "Stade", "Uelzen", "Münden"};
static int last_token;
static const char *old_export;

static void insert_letter(struct list *list)
{
    size_t at = random_below(list->count + 1);
    memmove(list->letters + at + 1, list->letters + at,
            (list->count++ - at) * sizeof *list->letters);
    list->letters[at] =
        (struct letter){++last_token, ONE_OF(senders), ONE_OF(places), .is_listed = true};
}

static const char *sheet_of(const struct list *list)
{
    static const char *const headers[] = {"", "Nr.,", "Signatur,"};
    struct buffer out = {0};
    buffer_add_format(&out, "%s" COLUMNS ",Blatt%s\n", headers[list->keying],
                      list->has_condition ? ",Zustand" : "");
    int number = 0;
    for (const struct letter *letter = list->letters; letter < list->letters + list->count;
         letter++) {
        if (!letter->is_listed)
            continue;
        if (list->keying)
            buffer_add_format(&out, list->keying == NUMBERS ? "%d," : "S-%d,",
                              list->keying == NUMBERS ? ++number : letter->token);
        buffer_add_format(&out, "%s,%d-03-15,%s,Brief %d,%d%s\n", letter->sender,
                          1850 + letter->token, letter->place, letter->token, letter->token,
                          list->has_condition ? ",gut" : "");
    }
    return keep(buffer_take(&out));
}

static const char *document_of(const struct letter *letter)
{
    return TEXT("(select document_id from transcription_blocks where text = '%d')", letter->token);
}

/* Answers as somebody would who knows the truth. */
static void answer_questions(void)
{
    if (strstr(questions(), "different_record"))
        answer_all("different_record", "add");
    const char *rows = ask(
        "select string_agg(q.id || ',' || case when twin.summary = d.summary then 'merge' else "
        "'keep' end, e'\\n') "
        "from accession.open_questions q join documents d on d.id = q.record_id "
        "left join documents twin on twin.id = q.candidates[1] where kind = 'missing_from_source'");
    if (*rows)
        EXPECT_NOT_IN(load_as("answers.csv", TEXT("review_id,answer\n%s\n", rows)), "rejected");
    if (strstr(questions(), "edit_conflict"))
        answer_all("edit_conflict", "keep");
}

static void drop_list(struct list *list)
{
    EXPECT_NOT_IN(load_as(list->name, sheet_of(list)), "refused");
    answer_questions();
    for (struct letter *letter = list->letters; letter < list->letters + list->count; letter++) {
        if (!letter->is_stored)
            execute(TEXT("insert into transcription_blocks (document_id, text) "
                         "select id, '%d' from documents where summary = 'Brief %d'",
                         letter->token, letter->token));
        letter->is_stored = true;
        letter->dropped_place = letter->place;
    }
}

/* A file that should never have come must say so if it changes a letter, and can be taken back. */
static void drop_by_mistake(const char *name, const char *sheet)
{
    const char *before = snapshot();
    load_as(name, sheet);
    if (strcmp(snapshot(), before) != 0)
        ck_assert_msg(*warnings() || *questions(), "nothing was said of %s", sheet);
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
}

static void shuffle(struct list *list)
{
    for (size_t i = list->count; i > 1; i--) {
        size_t other = random_below(i);
        struct letter kept = list->letters[i - 1];
        list->letters[i - 1] = list->letters[other];
        list->letters[other] = kept;
    }
}

static void change_list(struct list *list, struct letter *letter)
{
    switch (random_below(8)) {
    case 0:
        list->name = random_below(2) ? "Post.csv" : TEXT("Post %zu.csv", random_below(1000));
        break;
    case 1:
        shuffle(list);
        break;
    case 2:
        letter->place = letter->is_listed && !letter->is_deleted ? ONE_OF(places) : letter->place;
        break;
    case 3:
        letter->is_listed = !letter->is_listed || !letter->is_stored;
        letter->place = letter->is_listed ? letter->place : letter->dropped_place;
        break;
    case 4:
        list->has_condition = !list->has_condition;
        break;
    case 5:
        list->keying += list->keying < SHELF_MARKS && random_below(2);
        break;
    default:
        if (list->count < MOST_LETTERS)
            insert_letter(list);
    }
}

static void edit_through_export(struct letter *letter)
{
    const char *summary =
        TEXT(",Brief %d,%s,", letter->token, letter->hand_box ? letter->hand_box : "");
    letter->hand_box = TEXT("K%zu", random_below(1000));
    old_export = RUN(0, "export", "documents").out;
    load_as("export.csv",
            replaced(old_export, summary, TEXT(",Brief %d,%s,", letter->token, letter->hand_box)));
}

static void live_a_step(struct list *list)
{
    struct letter *letter = &list->letters[random_below(list->count)];
    size_t deed = random_below(12);
    if (deed == 0 && !letter->is_deleted) {
        letter->hand_box = TEXT("H%zu", random_below(1000));
        execute(TEXT("update documents set box = '%s' where id = %s", letter->hand_box,
                     document_of(letter)));
    } else if (deed == 1 && !letter->is_deleted) {
        letter->is_deleted = true;
        RUN(0, "document", "delete", ask(TEXT("select %s", document_of(letter))));
    } else if (deed == 2 && !letter->is_deleted) {
        edit_through_export(letter);
    } else if (deed == 3 && old_export) {
        load_as("old export.csv", old_export);
    } else if (deed == 4) {
        drop_by_mistake("aus der Mail.csv", list->old_copy);
    } else {
        list->old_copy = random_below(3) ? list->old_copy : sheet_of(list);
        for (size_t changes = 1 + random_below(3); changes; changes--)
            change_list(list, &list->letters[random_below(list->count)]);
        drop_list(list);
    }
}

static void expect_the_truth(const struct list *lists, size_t count)
{
    const char *lines[2 * MOST_LETTERS + 1] = {0};
    for (const struct list *list = lists; list < lists + count; list++)
        for (const struct letter *letter = list->letters; letter < list->letters + list->count;
             letter++)
            if (!letter->is_deleted)
                lines[letter->token] =
                    TEXT("Brief %d|%d|%s|%s|%s", letter->token, letter->token, letter->sender,
                         letter->place, letter->hand_box ? letter->hand_box : "");
    AUTO(buffer_free) struct buffer truth = {0};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        if (lines[i])
            buffer_add_item(&truth, ";", lines[i]);
    EXPECT_SAME(ask("select summary, text, p.alias, place, box from documents d left join persons "
                    "p on p.id = sender_id "
                    "left join transcription_blocks on document_id = d.id order by date_start"),
                buffer_text(&truth));
}

START_TEST(every_true_letter_exists_once_with_what_is_its_own)
{
    random_seed((uint64_t)_i + 1);
    struct list lists[] = {{"Post.csv", .keying = NUMBERS},
                           {"Post.csv", .keying = (enum keying)(_i % 2)}};
    for (struct list *list = lists; list < lists + COUNT_OF(lists); list++) {
        while (list->count < 8)
            insert_letter(list);
        list->old_copy = sheet_of(list);
        drop_list(list);
    }
    for (int step = 0; step < STEPS; step++) {
        live_a_step(&ONE_OF(lists));
        expect_the_truth(lists, COUNT_OF(lists));
    }
}

void add_tests(Suite *suite)
{
    const char *seeds = getenv("TEST_SEEDS");
    tcase_add_loop_test(database_case(suite), every_true_letter_exists_once_with_what_is_its_own, 0,
                        seeds ? (int)strtol(seeds, NULL, 10) : SEEDS);
}
