/* ZIP files as folders. */
#include <signal.h>
#include <stdio.h>
#include <zip.h>

#include "inbox.h"
#include "scans.h"

START_TEST(a_zip_is_read_as_its_folder)
{
    put_zip("Q-2.zip",
            WORDS("b.pdf", pdf("b"), "Box/Q-1_R\201ckseite.pdf", pdf("dos"),
                  "..\\Q-1_2_R\374ckseite.pdf", pdf("windows"), "/etc/Q-1.pdf", pdf("1"),
                  "Box/z.csv", "index,box\nQ-1,last\nQ-2,\n", "Box/a.csv", "index,box\nQ-1,first\n",
                  "Box/Q-1.pdf.xmp", "<x/>", "__MACOSX/Box/a.pdf", "x", "Box/", ""));
    EXPECT(COUNTS("import", "--dry-run", "Q-2.zip"), "1 created; 1 created, 1 updated; 4 updated");
    EXPECT(COUNTS("import", "Q-2.zip"), "1 created; 1 created, 1 updated; 4 updated");
    EXPECT_SCANS("Q-1|Q-1.pdf Q-1_Rückseite.pdf Q-1_2_Rückseite.pdf;Q-2|b.pdf");
    EXPECT_IN(RUN(0, "inspect", "Q-2.zip").out, "ZIP");
    RUN(0, "verify");
}

static const char *put_damaged(const char *path)
{
    put_zip(path, WORDS("a.csv", "index\nA\n", "b.pdf", pdf("b")));
    FILE *file = fopen(path, "r+");
    ck_assert(file && fseek(file, 100, SEEK_SET) == 0 && fputs("damage", file) >= 0 &&
              !fclose(file));
    return path;
}

START_TEST(a_bad_zip_is_refused_whole)
{
    EXPECT_IN(COUNTS("import", put_damaged("damaged.zip")), "refused: the ZIP file is damaged");
    EXPECT_IN(COUNTS("import", put_zip("large.zip", WORDS("a.csv", repeated("index\n", 200000)))),
              "100 times its own size");
    EXPECT_IN(COUNTS("import", put_zip("none.zip", WORDS(".hidden", "x"))), "holds no files");

    zip_t *zip =
        zip_open(put_zip("secret.zip", WORDS("a.csv", "index\nA\n", "b.csv", "x")), 0, NULL);
    ck_assert(!zip_file_set_encryption(zip, 1, ZIP_EM_AES_256, "word") && !zip_close(zip));
    EXPECT_IN(COUNTS("import", "secret.zip"), "is encrypted");
    EXPECT(snapshot(), "");
}

START_TEST(the_inbox_names_its_reports_after_the_zip)
{
    put_zip("archive/inbox/box.zip",
            WORDS("../../evil/a.csv", "index,date_precision\nA,\nB,x\n", "A.pdf", pdf("a")));
    put_zip("archive/inbox/mixed.zip", WORDS("notes.txt", "no table", "C.pdf", pdf("c")));
    put_damaged("archive/inbox/z.zip");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    UNTIL_ROWS("select count(*) from accession.receipts", "0");
    stop(daemon);
    EXPECT_SCANS("A|A.pdf;C|C.pdf");
    EXPECT(files_in("archive/done"), "box-1.report.html box-2.report.html box.zip");
    EXPECT(files_in("archive/failed"), "box-1.rejected.csv mixed-3.report.html mixed-4.report.html "
                                       "mixed.zip z.zip z.zip.report.html");
}

START_TEST(a_kill_between_two_entries_applies_each_once)
{
    execute("create function hold() returns trigger language plpgsql as $$ begin perform "
            "pg_advisory_xact_lock(1); return null; end $$;"
            "create trigger hold after insert on accession.scans execute function hold(); "
            "select pg_advisory_lock(1)");
    put_zip("archive/inbox/box.zip", WORDS("a.csv", "index\nA\n", "A.pdf", pdf("a")));
    pid_t daemon = WATCH();
    UNTIL_ROWS("select count(*) from pg_locks where not granted", "1");
    kill(daemon, SIGKILL);
    finish(daemon);
    execute("select pg_advisory_unlock_all()");
    EXPECT_SCANS("A|");

    daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_SCANS("A|A.pdf");
    EXPECT_ROWS("select kind from accession.imports order by id", "documents;scans");
}

START_TEST(a_list_that_was_held_in_a_zip_can_be_taken)
{
    load("index,location\nA,Bonn\n");
    load("index,location\nA,Kiel\n");
    put_zip("archive/inbox/old.zip", WORDS("a.csv", "index,location\nA,Bonn\n"));
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT(answer_all("held_file", "take"), "1 updated; 1 updated");
    EXPECT_ROWS("select place from documents", "Bonn");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_zip_is_read_as_its_folder, a_bad_zip_is_refused_whole,
              the_inbox_names_its_reports_after_the_zip,
              a_kill_between_two_entries_applies_each_once,
              a_list_that_was_held_in_a_zip_can_be_taken);
}
