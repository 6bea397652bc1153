/* Files that are likely accidents: old versions, and columns that were sorted alone. */
#include <sys/types.h>
#include <unistd.h>

#include "inbox.h"
#include "letters.h"

#define OLD MARKED(TAUFE, ERNTE)
#define NEW MARKED(TAUFE, "Jan Moor,1912-09-20,Uelzen,Ernte")

/* Thirty letters, of which the first `shifted` have the next one's sender. */
static const char *letters(const char *key_header, int shifted)
{
    struct buffer out = {0};
    buffer_add_format(&out, "%s" COLUMNS "\n", key_header);
    for (int n = 0; n < 30; n++) {
        int sender = n < shifted ? (n + 1) % shifted : n;
        buffer_add_format(&out, "%sUlla Ost%c%c,%d,Celle,Brief %d\n",
                          *key_header ? TEXT("%d,", n + 1) : "", 'a' + sender / 26,
                          'a' + sender % 26, 1900 + n, n);
    }
    return keep(buffer_take(&out));
}

START_TEST(a_column_sorted_alone_is_one_from_over_a_third)
{
    static const char *const keys[] = {"Signatur,", "Nr.,", ""};
    load(letters(keys[_i], 0));
    RUN(0, "import", put("table.csv", letters(keys[_i], 10)), "--strict", "--dry-run");
    EXPECT_IN(COUNTS("import", put("table.csv", letters(keys[_i], 11)), "--strict"),
              "refused: it changes or empties the sender or date of 11 of the 30 stored letters");
    const char *said = RUN(0, "import", "table.csv").err;
    EXPECT_IN(said, TEXT("\"accession undo %s\" takes it back", last_import()));
}

START_TEST(filling_is_none_and_emptying_is_one)
{
    const char *full = letters("Signatur,", 0);
    load(replaced(full, "Absender,Datum", "rejected_because,rejected_line"));
    EXPECT(load(full), "30 updated");
    EXPECT(warnings(), "");
    struct buffer empty = {0};
    buffer_add_text(&empty, "Signatur,Datum\n");
    for (int n = 1; n <= 10; n++)
        buffer_add_format(&empty, "%d,\n", n);
    load(keep(buffer_take(&empty)));
    EXPECT_IN(warnings(), "likely an accident");
}

START_TEST(an_old_version_is_one_only_if_it_takes_something_back)
{
    load(OLD);
    load(MARKED(TAUFE, ERNTE, UMZUG));
    load(OLD);
    EXPECT(warnings(), "");
    load(NEW);
    load_as("aus der Mail.csv", OLD);
    EXPECT_IN(warnings(), "the file of import 3, and takes back what import 4 has corrected");
}

START_TEST(an_old_copy_that_was_saved_again_is_a_warning)
{
    load(OLD);
    load(NEW);
    EXPECT(COUNTS("import", put("table.csv", replaced(OLD, ",", ";")), "--strict"),
           "1 updated, 1 unchanged");
    EXPECT_IN(warnings(), "puts back what \"S-2\" said before import 2");
}

static pid_t hold_old_version(void)
{
    load(OLD);
    load(NEW);
    pid_t daemon = WATCH();
    drop("alt/Post.csv", OLD);
    UNTIL_FILES("failed", "alt/Post.csv alt/Post.csv.report.html");
    EXPECT_ROWS(PLACES, "Celle;Uelzen");
    EXPECT(questions(), "held_file");
    return daemon;
}

static const char *taking(void)
{
    return TEXT("review_id,answer\n%s,take\n", ask("select id from accession.open_questions"));
}

START_TEST(the_inbox_holds_it_and_shows_what_it_would_do)
{
    pid_t daemon = hold_old_version();
    const char *page = slurp("archive/failed/alt/Post.csv.report.html");
    EXPECT_IN(page, "This file was held back");
    EXPECT_IN(page, "<del>Uelzen</del> → <ins>Lüneburg</ins>");
    drop("answers.csv", taking());
    UNTIL_FILES("done",
                "alt/Post.csv alt/Post.csv.report.html answers.csv answers.csv.report.html");
    UNTIL_FILES("failed", "");
    EXPECT_ROWS(PLACES, "Celle;Lüneburg");
    EXPECT(questions(), "");
    stop(daemon);
}

START_TEST(it_is_asked_about_once_for_each_answer)
{
    pid_t daemon = hold_old_version();
    drop("Post.csv", OLD);
    UNTIL(exists("archive/failed/Post.csv"));
    EXPECT(questions(), "held_file");
    answer_all("held_file", "keep");
    EXPECT(questions(), "");
    drop("Post.csv", OLD);
    UNTIL(exists("archive/failed/Post (2).csv"));
    EXPECT(questions(), "held_file");
    stop(daemon);
    load(OLD);
    EXPECT(questions(), "");
}

START_TEST(a_command_takes_it_too)
{
    stop(hold_old_version());
    put("answers.csv", taking());
    EXPECT(COUNTS("import", "answers.csv", "--dry-run"), "1 updated; 1 updated, 1 unchanged");
    EXPECT(questions(), "held_file");
    EXPECT(COUNTS("import", "answers.csv"), "1 updated; 1 updated, 1 unchanged");
    EXPECT(files_in("archive/failed"), "");
    RUN(0, "undo", last_import());
    EXPECT_ROWS(PLACES, "Celle;Uelzen");
}

START_TEST(one_that_is_gone_loads_when_it_comes_again)
{
    pid_t daemon = hold_old_version();
    unlink("archive/failed/alt/Post.csv");
    EXPECT_IN(RUN(0, "import", put("answers.csv", taking())).err, "no longer in failed/");
    drop("Post.csv", OLD);
    UNTIL_ROWS(PLACES, "Celle;Lüneburg");
    stop(daemon);
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    ADD_TESTS(tcase, filling_is_none_and_emptying_is_one,
              an_old_version_is_one_only_if_it_takes_something_back,
              an_old_copy_that_was_saved_again_is_a_warning,
              the_inbox_holds_it_and_shows_what_it_would_do, it_is_asked_about_once_for_each_answer,
              a_command_takes_it_too, one_that_is_gone_loads_when_it_comes_again);
    tcase_add_loop_test(tcase, a_column_sorted_alone_is_one_from_over_a_third, 0, 3);
}
