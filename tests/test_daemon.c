/* The inbox among scanners, sync tools and shares. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "inbox.h"

START_TEST(files_are_imported_in_order_and_filed_with_reports)
{
    drop("1921_Lang_Ida.pdf", pdf("x"));
    drop("box/z.csv", "person_id,first_name,last_name\nida,Ida,Lang\n");
    drop("notes.csv", "colour,size\nred,3\n");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    drop("box/z.csv", "person_id\nmax\n");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_ROWS(
        "select metadata_complete, (select count(*) from accession.questions) from documents",
        "t|0");
    EXPECT(files_in("archive/done"), "box/z (2).csv box/z (2).csv.report.html box/z.csv "
                                     "box/z.csv.report.html scans-2.report.html");
    EXPECT(files_in("archive/failed"), "notes.csv notes.csv.report.html");
    EXPECT_IN(slurp("archive/failed/notes.csv.report.html"), "no known kind");
}

START_TEST(rejected_rows_can_be_mended_and_dropped_again)
{
    pid_t daemon = WATCH("--map", "Genau=date_precision");
    drop("Briefe.csv", "Nr.;Datum;Genau;Inhalt\n1;1921;;a\n2;1922;WEEK;=b\n");
    UNTIL_FILES("inbox", "");
    char *sheet = keep(string_copy(slurp("archive/failed/Briefe.rejected.csv")));
    EXPECT_IN(sheet, "Nr.,Datum,date_precision,Inhalt,rejected_from,rejected_line,rejected_"
                     "because\r\n2,1922,WEEK,'=b,Briefe,3,");
    EXPECT_IN(slurp("archive/done/Briefe.csv.report.html"), "Briefe.rejected.csv");
    strstr(sheet, "WEEK")[0] = 'Y', strstr(sheet, "YEEK")[2] = 'A', strstr(sheet, "YEAK")[3] = 'R';
    drop("mended.csv", sheet);
    UNTIL_ROWS("select source_ref, summary, extra from documents order by 1",
               "Briefe:1|a|{};Briefe:2|=b|{}");
    stop(daemon);
}

START_TEST(the_inbox_deletes_only_when_allowed_and_settings_reload)
{
    load("index\nA\n");
    pid_t daemon = WATCH();
    drop("a.csv", "index,action\nA,delete\n");
    UNTIL_FILES("inbox", "");
    EXPECT_IN(slurp("archive/failed/a.rejected.csv"), "allow_deletes");
    put("archive/accession.conf", "alow_deletes = on\n");
    kill(daemon, SIGHUP);
    UNTIL_LOGGED("kept the old settings");
    put("archive/accession.conf", "allow_deletes = on\n");
    kill(daemon, SIGHUP);
    UNTIL_LOGGED("reloaded");
    drop("a.csv", "index,action\nA,delete\n");
    UNTIL_ROWS(DOCUMENTS, "0");
    stop(daemon);
}

START_TEST(a_scanner_may_start_empty_and_close_between_pages)
{
    pid_t daemon = WATCH();
    const char *whole = pdf("x");
    for (size_t size = 0; size < strlen(whole) - 10; size += 20) {
        put_bytes("archive/inbox/scan.pdf", whole, size);
        let_a_round_pass();
        EXPECT_ROWS(DOCUMENTS, "0");
    }
    drop("scan.pdf", whole);
    UNTIL_ROWS("select file_hash from documents", hash_text(whole).hex);
    stop(daemon);
}

START_TEST(what_stays_incomplete_fails_alone)
{
    drop("cut.pdf", "%PDF-1.4\n");
    drop("empty.csv", "");
    drop("whole.pdf", pdf("x"));
    pid_t daemon = WATCH("--incomplete-timeout", "0.2", "--strict");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT(files_in("archive/failed"),
           "cut.pdf cut.pdf.report.html empty.csv empty.csv.report.html");
    EXPECT_ROWS(DOCUMENTS, "1");
}

START_TEST(a_writer_that_pauses_is_waited_for)
{
    pid_t daemon = WATCH();
    let_a_round_pass();
    FILE *slow = fopen("archive/inbox/slow.csv", "we");
    fputs("index\nA\n", slow);
    fflush(slow);
    let_a_round_pass();
    EXPECT_ROWS(DOCUMENTS, "0");
    fputs("B\n", slow);
    fclose(slow);
    UNTIL_ROWS(DOCUMENTS, "2");
    stop(daemon);
}

START_TEST(temporary_names_are_left_until_they_are_renamed)
{
    static const char *const names[] = {".a.pdf.Xy12",    ".syncthing.b.pdf.tmp",
                                        "c.pdf.part",     "d.pdf.crdownload",
                                        "e.pdf.filepart", "~$f.xlsx",
                                        "g.pdf~",         "Thumbs.db",
                                        "@eaDir/h.pdf",   "__MACOSX/i.pdf",
                                        "j.bak"};
    pid_t daemon = WATCH("--ignore", "*.old, *.bak");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        drop(names[i], pdf(names[i]));
    ck_assert(mkfifo("archive/inbox/pipe.csv", 0644) == 0);
    ck_assert(symlink(keep(realpath(put("outside/x.pdf", pdf("x")), NULL)),
                      "archive/inbox/link.pdf") == 0);
    ck_assert(symlink("../../outside", "archive/inbox/folder") == 0);
    let_a_round_pass();
    EXPECT_ROWS(DOCUMENTS, "0");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ck_assert(rename(TEXT("archive/inbox/%s", names[i]), TEXT("archive/inbox/%zu.pdf", i)) ==
                  0);
    UNTIL_ROWS(DOCUMENTS, TEXT("%zu", COUNT_OF(names)));
    stop(daemon);
}

START_TEST(folders_may_be_moved_in_and_the_inbox_replaced)
{
    pid_t daemon = WATCH("--subfolder-tags");
    let_a_round_pass();
    put("box/Reise/1921_M\xfcller_Hans.pdf", pdf("1"));
    ck_assert(rename("box", "archive/inbox/box") == 0);
    UNTIL_ROWS("select sender_text, t.source_ref from documents, document_tags join tags t on t.id "
               "= tag_id",
               "Hans Müller|box/Reise");
    drop("box/Reise/2.pdf", pdf("2"));
    UNTIL_FILES("inbox", "");

    put("fresh/T\xfc"
        "r.csv",
        "index\nA\n");
    ck_assert(renameat2(AT_FDCWD, "fresh", AT_FDCWD, "archive/inbox", RENAME_EXCHANGE) == 0);
    UNTIL(exists("archive/done/T\xfc"
                 "r.csv"));
    drop("3.pdf", pdf("3"));
    UNTIL_ROWS(DOCUMENTS, "4");
    stop(daemon);
}

/* A write through a hard link elsewhere raises no event in the inbox, as on a share. */
START_TEST(changes_without_events_are_found_by_the_timer)
{
    drop("late.csv", "");
    ck_assert(link("archive/inbox/late.csv", "elsewhere") == 0);
    pid_t daemon = WATCH("--rescan", "0.2");
    let_a_round_pass();
    UNTIL_ROWS("select count(*) from accession.receipts", "0");
    put("elsewhere", "index\nA\n");
    UNTIL_ROWS(DOCUMENTS, "1");
    stop(daemon);
}

START_TEST(events_lost_to_a_full_queue_lose_no_file)
{
    pid_t daemon = WATCH();
    let_a_round_pass();
    drop("deep/.keep", "");
    let_a_round_pass();
    kill(daemon, SIGSTOP);
    long queue = strtol(slurp("/proc/sys/fs/inotify/max_queued_events"), NULL, 10);
    put("archive/inbox/.a", "");
    for (long i = 0; i < queue / 2 + 10; i++)
        ck_assert(rename(i % 2 ? "archive/inbox/.b" : "archive/inbox/.a",
                         i % 2 ? "archive/inbox/.a" : "archive/inbox/.b") == 0);
    drop("deep/unannounced.pdf", pdf("x"));
    kill(daemon, SIGCONT);
    UNTIL_ROWS(DOCUMENTS, "1");
    stop(daemon);
}

/* While a write lease is held, opening the file fails, even for root. */
START_TEST(a_first_open_that_fails_is_tried_again)
{
    signal(SIGIO, SIG_IGN);
    int fd = open(drop("held.csv", "index\nA\n"), O_RDWR | O_CLOEXEC);
    ck_assert(fcntl(fd, F_SETLEASE, F_WRLCK) == 0);
    pid_t daemon = WATCH();
    UNTIL_LOGGED("could not open it");
    close(fd);
    UNTIL_ROWS(DOCUMENTS, "1");
    stop(daemon);
    EXPECT(files_in("archive/failed"), "");
}

START_TEST(a_file_replaced_while_it_loads_is_rolled_back)
{
    execute("begin; lock table documents in share mode");
    drop("a.csv", "index\nold\n");
    pid_t daemon = WATCH("--lock-timeout", "600");
    UNTIL_ROWS("select count(*) from pg_locks where not granted", "1");
    ck_assert(rename(put("new.csv", "index\nnew\n"), "archive/inbox/a.csv") == 0);
    execute("commit");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_ROWS("select source_ref, (select count(*) from accession.imports) from documents",
                "new|1");
    EXPECT(slurp("archive/done/a.csv"), "index\nnew\n");
}

START_TEST(a_locked_row_blames_no_file)
{
    load("index,summary\nA,old\n");
    execute("begin; select from documents for update");
    drop("a.csv", "index,summary\nA,new\n");
    pid_t daemon = WATCH("--lock-timeout", "0.05");
    UNTIL_LOGGED("conflict");
    execute("commit");
    UNTIL_ROWS("select summary from documents", "new");
    stop(daemon);
}

START_TEST(the_review_sheet_stays_current_and_an_edited_one_is_kept)
{
    pid_t daemon = WATCH("--rescan", "0.1");
    UNTIL(exists("archive/review.xlsx"));
    drop("a.csv", "index,date\nA,bald\n");
    UNTIL(strstr(RUN(0, "inspect", "--cells", "archive/review.xlsx").out, "bald"));
    put("archive/review.xlsx", "filled in");
    execute("update documents set date_start = '1921-03-04'");
    UNTIL(exists("archive/review (edited).xlsx") && exists("archive/review.xlsx"));
    EXPECT(slurp("archive/review (edited).xlsx"), "filled in");
    EXPECT_NOT_IN(RUN(0, "inspect", "--cells", "archive/review.xlsx").out, "bald");
    stop(daemon);
}

START_TEST(a_second_watch_is_refused)
{
    pid_t daemon = WATCH();
    UNTIL_LOGGED("watching");
    EXPECT_IN(RUN(1, "watch").err, "already watching");
    stop(daemon);
}

START_TEST(a_mended_row_does_not_overwrite_its_twin)
{
    pid_t daemon = WATCH();
    drop("a.csv", "index,summary\nA,one\nA,two,stray\nB,three,stray\n");
    UNTIL_FILES("inbox", "");
    drop("mended.csv", slurp("archive/failed/a.rejected.csv"));
    UNTIL_ROWS("select source_ref, summary from documents order by 1", "A|one;A~2|two;B|three");
    stop(daemon);
}

START_TEST(cut_off_xml_and_json_wait_for_their_ends)
{
    pid_t daemon = WATCH();
    drop("a.xml", "<tags><tag na");
    drop("b.json", "[{\"index\": ");
    let_a_round_pass();
    EXPECT(files_in("archive/inbox"), "a.xml b.json");
    drop("a.xml", "<tags><tag name='Meer'/></tags>\n");
    drop("b.json", "[{\"index\": \"A\"}]\r\n");
    UNTIL_FILES("inbox", "");
    EXPECT(files_in("archive/failed"), "");
    stop(daemon);
}

START_TEST(any_name_finds_a_place_on_the_shelf)
{
    const char *name = "List v1.2 by Aunt Erna of Bad Oeynhausen with additions";
    pid_t daemon = WATCH();
    drop(name, "index\nA\n");
    UNTIL(exists(TEXT("archive/done/%s", name)));
    drop(TEXT("%s/b.csv", name), "index\nB\n");
    UNTIL(exists(TEXT("archive/done/%s (2)/b.csv", name)));
    stop(daemon);
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), files_are_imported_in_order_and_filed_with_reports,
              rejected_rows_can_be_mended_and_dropped_again,
              the_inbox_deletes_only_when_allowed_and_settings_reload,
              a_scanner_may_start_empty_and_close_between_pages, what_stays_incomplete_fails_alone,
              a_writer_that_pauses_is_waited_for, temporary_names_are_left_until_they_are_renamed,
              folders_may_be_moved_in_and_the_inbox_replaced,
              changes_without_events_are_found_by_the_timer,
              events_lost_to_a_full_queue_lose_no_file, a_first_open_that_fails_is_tried_again,
              a_file_replaced_while_it_loads_is_rolled_back, a_locked_row_blames_no_file,
              the_review_sheet_stays_current_and_an_edited_one_is_kept, a_second_watch_is_refused,
              a_mended_row_does_not_overwrite_its_twin, cut_off_xml_and_json_wait_for_their_ends,
              any_name_finds_a_place_on_the_shelf);
}
