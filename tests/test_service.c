/* What systemd, Prometheus and other programs see. */
#include <fcntl.h>
#include <libpq-fe.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "inbox.h"

static void await_message(int socket, const char *part)
{
    char message[512] = "";
    for (int count = 0; !strstr(message, part); count++) {
        ck_assert_msg(count < 600, "never sent: %s", part);
        ssize_t size = recv(socket, message, sizeof message - 1, 0);
        ck_assert(size > 0);
        message[size] = '\0';
    }
}

START_TEST(it_speaks_the_notify_protocol)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/notify", keep(getcwd(NULL, 0)));
    int listener = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    ck_assert(bind(listener, (struct sockaddr *)&address, sizeof address) == 0);
    setenv("NOTIFY_SOCKET", address.sun_path, true);
    setenv("WATCHDOG_USEC", "300000", true);

    pid_t daemon = WATCH();
    await_message(listener, "READY=1");
    await_message(listener, "STATUS=Watching; 0 files");
    execute("begin; lock table documents in share mode");
    drop("a.csv", "index\nA\n");
    await_message(listener, "STATUS=Importing 1 of 1");
    await_message(listener, "WATCHDOG=1");
    execute("commit");
    await_message(listener, "STATUS=Watching; 0 files");
    kill(daemon, SIGHUP);
    await_message(listener, "RELOADING=1\nMONOTONIC_USEC=");
    await_message(listener, "READY=1");
    kill(daemon, SIGTERM);
    await_message(listener, "STOPPING=1");
    ck_assert_int_eq(finish(daemon), 0);
    close(listener);
}

START_TEST(logs_have_priorities_and_cannot_be_forged)
{
    struct stat log;
    ck_assert(stat(put("log", ""), &log) == 0);
    setenv("JOURNAL_STREAM", TEXT("%ju:%ju", (uintmax_t)log.st_dev, (uintmax_t)log.st_ino), true);
    drop("a\n<0>b.csv", "nothing known\n");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_IN(slurp("log"), "<6>watching");
    EXPECT_IN(slurp("log"), "\n<3>error: could not import \"a\\n<0>b.csv\"");
}

START_TEST(metrics_count_what_happened)
{
    drop("a.csv", "index,date\nA,bald\nB,1921\n");
    drop("b.csv", "nothing known\n");
    drop("c.pdf", "");
    umask(007);
    pid_t daemon = WATCH("--metrics-file", "metrics.prom");
    UNTIL(exists("archive/metrics.prom") &&
          strstr(slurp("archive/metrics.prom"), "accession_backlog_files 1\n"));
    stop(daemon);
    static const char *const lines[] = {
        "\naccession_imports_total{outcome=\"imported\"} 1\n",
        "\naccession_rows_total{result=\"created\"} 2\n", "\naccession_failures_total 1\n",
        "\naccession_open_questions 1\n", "\naccession_database_up 1\n"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        EXPECT_IN(slurp("archive/metrics.prom"), lines[i]);
    EXPECT_NOT_IN(slurp("archive/metrics.prom"), "timestamp_seconds 0\n");
    struct stat status;
    ck_assert(stat("archive/metrics.prom", &status) == 0 && (status.st_mode & 0777) == 0644);
}

START_TEST(a_removed_inbox_is_made_again)
{
    pid_t daemon = WATCH();
    UNTIL(exists("archive/review.xlsx"));
    ck_assert(rmdir("archive/inbox") == 0);
    UNTIL(exists("archive/inbox"));
    let_a_round_pass();
    stop(daemon);
}

START_TEST(a_draft_beside_an_output_is_swept_whoever_has_its_number_now)
{
    const char *old = put("out/.accession-draft-1-0", "");
    const char *fresh = put("out/.accession-draft-1-1", "");
    ck_assert(utimensat(AT_FDCWD, old, (struct timespec[]){{0}, {0}}, 0) == 0);
    RUN(0, "export", "tags", "--out", "out/tags.csv");
    ck_assert(!exists(old) && exists(fresh));
}

START_TEST(each_commit_is_announced)
{
    PGconn *listener = PQconnectdb(getenv("ACCESSION_DATABASE"));
    PQclear(PQexec(listener, "listen accession_import"));
    RUN(0, "import", "--dry-run", put("a.csv", "index\nA\n"));
    load("index\nA\n");
    PQclear(PQexec(listener, "select"));
    PGnotify *notice = PQnotifies(listener);
    ck_assert_ptr_nonnull(notice);
    EXPECT(notice->extra, "1");
    ck_assert_ptr_null(PQnotifies(listener));
    PQfreemem(notice);
    PQfinish(listener);
}

START_TEST(verify_finds_damage_and_an_import_mends_it)
{
    scan("A.pdf");
    scan("B.pdf");
    scan("C.pdf");
    COUNTS("document", "delete", "C");
    EXPECT_IN(RUN(0, "verify").out, "belongs to no document");
    const char *stored =
        ask("select 'archive/store/' || file_path from documents where source_ref = 'A'");
    unlink(stored);
    put(stored, "rot");
    unlink(ask("select 'archive/store/' || file_path from documents where source_ref = 'B'"));
    put("archive/store/stray.txt", "");
    const char *found = RUN(1, "verify").out;
    EXPECT_IN(found, "(A) is damaged");
    EXPECT_IN(found, "(B) is missing");
    EXPECT_IN(found, "stray.txt was not put there");
    unlink("archive/store/stray.txt");
    EXPECT(COUNTS("import", "A.pdf", "B.pdf"), "2 unchanged");
    EXPECT_IN(RUN(0, "verify", "--json").out, "{\"scans\": 3, \"faults\": 0, \"unreferenced\": 1}");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), it_speaks_the_notify_protocol,
              logs_have_priorities_and_cannot_be_forged, metrics_count_what_happened,
              a_removed_inbox_is_made_again,
              a_draft_beside_an_output_is_swept_whoever_has_its_number_now,
              each_commit_is_announced, verify_finds_damage_and_an_import_mends_it);
}
