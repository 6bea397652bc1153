/* Exactly once through kills, outages and full disks. Locks held by the test stop the daemon at
 * each step of a file's way; the program has no hooks for it. */
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "db/cluster.h"
#include "db/server_tools.h"
#include "inbox.h"

#define TURN "7017561928407214447"
#define WAITING "select count(*) from pg_locks where not granted"
#define OTHERS                                                                                     \
    "from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid() and "    \
    "backend_type = 'client backend'"

static void kill_and_wait(pid_t daemon)
{
    kill(daemon, SIGKILL);
    ck_assert_int_eq(finish(daemon), -SIGKILL);
}

static void drop_pair(int rows)
{
    drop("a.csv", TEXT("%s,,,rejected\n", catalogue("A", rows)));
    drop("s.pdf", pdf("s"));
}

static void expect_pair_once(int rows)
{
    UNTIL_FILES("inbox", "");
    EXPECT_ROWS("select (" DOCUMENTS
                "), (select count(*) from document_tags), count(*) from accession.imports",
                TEXT("%d|%d|2", rows + 1, rows));
    EXPECT(files_in("archive/done"), "a.csv a.csv.report.html scans-2.report.html");
    EXPECT(files_in("archive/failed"), "a.rejected.csv");
    RUN(0, "verify");
}

static void heal(int rows)
{
    pid_t daemon = WATCH();
    expect_pair_once(rows);
    stop(daemon);
}

static void hold_receipts_on(const char *event)
{
    execute(TEXT("create function hold() returns trigger language plpgsql as $$ begin perform "
                 "pg_advisory_xact_lock(1); return null; end $$;"
                 "create trigger hold after %s on accession.receipts execute function hold(); "
                 "select pg_advisory_lock(1)",
                 event));
}

START_TEST(a_kill_at_each_step_applies_each_file_once)
{
    /* Before the commit; between commit and move; and after the move. */
    static const char *const events[] = {"insert", "update", "delete"};
    for (size_t step = 0; step <= COUNT_OF(events); step++) {
        if (step)
            hold_receipts_on(events[step - 1]);
        else
            execute("select pg_advisory_lock(" TURN ")");
        drop_pair(10);
        pid_t daemon = WATCH();
        UNTIL_ROWS(WAITING, "1");
        kill_and_wait(daemon);
        execute("select pg_terminate_backend(pid, 60000) " OTHERS
                "; select pg_advisory_unlock_all()");
        heal(10);

        execute("drop schema accession, public cascade; create schema public");
        remove_tree("archive");
        RUN(0, "init");
    }
}

START_TEST(a_kill_or_a_stop_during_copy_leaves_the_file_waiting)
{
    drop_pair(60000);
    for (int round = 0; round < 2; round++) {
        pid_t daemon = WATCH();
        UNTIL_ROWS("select count(*) from pg_stat_progress_copy where tuples_processed > 0", "1");
        if (round)
            stop(daemon);
        else
            kill_and_wait(daemon);
        UNTIL_ROWS("select count(*) " OTHERS, "0");
        EXPECT_ROWS(DOCUMENTS, "0");
    }
    heal(60000);
}

START_TEST(a_stop_does_not_wait_for_the_database)
{
    execute("select pg_advisory_lock(" TURN ")");
    drop_pair(1);
    /* Nor does it count as a crash. */
    for (int round = 0; round < 3; round++) {
        pid_t daemon = WATCH();
        UNTIL_ROWS(WAITING, "1");
        stop(daemon);
        UNTIL_ROWS(WAITING, "0");
    }
    execute("select pg_advisory_unlock_all()");
    heal(1);
}

START_TEST(kills_at_random_instants_lose_and_repeat_nothing)
{
    enum {
        KILLS = 200,
        KILLS_A_FILE = 2,
        FILES = KILLS / KILLS_A_FILE,
        ROWS = 20
    };
    random_seed(6);
    for (int n = 0; n < FILES; n++) {
        drop(TEXT("%d.csv", n), catalogue(TEXT("C%d", n), ROWS));
        drop(TEXT("%d.pdf", n), pdf(TEXT("%d", n)));
        for (int round = 0; round < KILLS_A_FILE; round++) {
            pid_t victim = START("watch", "--settle", "0");
            usleep((useconds_t)random_below(300000));
            kill_and_wait(victim);
        }
        if (*files_in("archive/inbox")) {
            pid_t healer = START("watch", "--settle", "0");
            UNTIL_FILES("inbox", "");
            kill_and_wait(healer);
        }
        ck_assert(exists(TEXT("archive/done/%d.csv", n)) &&
                  !exists(TEXT("archive/done/%d (2).csv", n)));
    }
    EXPECT_ROWS("select (" DOCUMENTS
                "), (select count(*) from persons), count(*), sum(created) from accession.imports",
                TEXT("%d|1|%d|%d", FILES * (ROWS + 1), 2 * FILES, FILES * (ROWS + 1)));
    EXPECT(files_in("archive/failed"), "");
    RUN(0, "verify");
}

START_TEST(a_file_that_keeps_crashing_it_fails_and_the_rest_go_on)
{
    execute("begin; lock table tags in share mode");
    drop("poison.csv", "tag_path\nA\n");
    drop("other.csv", "index\nA\n");
    for (int crash = 0; crash < 3; crash++) {
        pid_t daemon = WATCH("--lock-timeout", "600");
        UNTIL_ROWS(WAITING, "1");
        kill_and_wait(daemon);
        UNTIL_ROWS(WAITING, "0");
    }
    execute("commit");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_IN(slurp("archive/failed/poison.csv.report.html"), "crashed three times");
    EXPECT_ROWS("select (" DOCUMENTS "), count(*) from tags", "1|0");
}

START_TEST(a_backend_terminated_at_work_or_while_idle_blames_no_file)
{
    pid_t daemon = WATCH();
    UNTIL(exists("archive/review.xlsx"));
    execute("select pg_terminate_backend(pid, 60000) " OTHERS);
    hold_receipts_on("insert");
    drop_pair(10);
    UNTIL_ROWS(WAITING, "1");
    execute("select pg_terminate_backend(pid, 60000) " OTHERS "; select pg_advisory_unlock_all()");
    expect_pair_once(10);
    stop(daemon);
}

static void run_tool(const char *archive, const char *const *arguments)
{
    struct error error;
    AUTO(server_free) struct server server = {0};
    ck_assert_msg(server_find(&server, TEXT("%s/postgres", archive), "data", &error) &&
                      server_run(&server, "data", NULL, arguments, &error),
                  "%s\n%s", error.message, error.detail);
}

static void use_cluster(const char *archive)
{
    struct error error;
    db_close(&database);
    database = cluster_connect(archive, &error);
    ck_assert_msg(database, "%s\n%s", error.message, error.detail);
}

static const char *make_cluster(const char *name)
{
    ck_assert(mkdir(name, 0755) == 0);
    const char *archive = keep(realpath(name, NULL));
    use_cluster(archive);
    return archive;
}

START_TEST(an_immediate_server_stop_is_waited_out)
{
    const char *server = make_cluster("server");
    setenv("ACCESSION_DATABASE", TEXT("host=%s/postgres user=archivist dbname=archive", server),
           true);
    RUN(0, "init");
    hold_receipts_on("insert");
    drop_pair(10);
    pid_t daemon = WATCH();
    UNTIL_ROWS(WAITING, "1");
    run_tool(server, ARGUMENTS("pg_ctl", "stop", "--mode=immediate"));
    UNTIL_LOGGED("could not connect");
    use_cluster(server);
    expect_pair_once(10);
    stop(daemon);
}

START_TEST(the_daemon_follows_a_promoted_standby)
{
    /* Some builds of the server come without the client programs. */
    const char *tools = getenv("PGBIN");
    if (tools && !exists(TEXT("%s/pg_basebackup", tools)))
        unsetenv("PGBIN");
    const char *primary = make_cluster("primary");
    const char *standby = make_cluster("standby");
    run_tool(standby, ARGUMENTS("pg_ctl", "stop"));
    remove_tree("standby/postgres/data");
    run_tool(standby, ARGUMENTS("pg_basebackup", "--pgdata", TEXT("%s/postgres/data", standby),
                                "--write-recovery-conf", "--checkpoint=fast", "--dbname",
                                TEXT("host=%s/postgres user=archivist", primary)));
    use_cluster(standby);

    /* Only libpq sees that these are several. */
    setenv("PGSERVICEFILE",
           put("services",
               TEXT("[both]\nhost=%s/postgres,%s/postgres\nuser=archivist\ndbname=archive\n",
                    standby, primary)),
           true);
    setenv("ACCESSION_DATABASE", "service=both", true);
    pid_t daemon = WATCH();
    drop("a.csv", catalogue("A", 3));
    UNTIL_ROWS("select to_regclass('documents')", "documents");
    UNTIL_ROWS(DOCUMENTS, "3");
    run_tool(primary, ARGUMENTS("pg_ctl", "stop", "--mode=immediate"));
    drop("b.csv", catalogue("B", 3));
    UNTIL_LOGGED("could not connect");
    EXPECT_ROWS("select pg_promote()", "t");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_ROWS("select (" DOCUMENTS "), count(*) from accession.imports", "6|2");
    EXPECT(COUNTS("import", "archive/done"), "3 unchanged; 3 unchanged");
}

/* A small file system where this process may mount one, and else a limit on the size of files. */
START_TEST(a_full_disk_blames_no_file)
{
    RUN(0, "init");
    bool is_mounted = unshare(CLONE_NEWNS) == 0 &&
                      mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0 &&
                      mount("tmpfs", "archive/store", "tmpfs", 0, "size=256k") == 0;
    pid_t daemon = WATCH();
    struct rlimit limit = {256 << 10, RLIM_INFINITY};
    ck_assert(is_mounted || prlimit(daemon, RLIMIT_FSIZE, &limit, NULL) == 0);
    drop("big.pdf", pdf(repeated("x", 1 << 20)));
    UNTIL_LOGGED("could not write");
    EXPECT(files_in("archive/inbox"), "big.pdf");
    EXPECT_ROWS("select count(*) from accession.imports", "0");

    limit.rlim_cur = RLIM_INFINITY;
    ck_assert(is_mounted ? mount(NULL, "archive/store", NULL, MS_REMOUNT, "size=8m") == 0
                         : prlimit(daemon, RLIMIT_FSIZE, &limit, NULL) == 0);
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT_IN(RUN(0, "verify").out, "1 scan: 0 faults");
}

START_TEST(the_inbox_may_be_on_another_file_system)
{
    char elsewhere[] = "/dev/shm/accession-test-XXXXXX";
    ck_assert(mkdtemp(elsewhere) && mkdir("archive", 0755) == 0 &&
              symlink(elsewhere, "archive/inbox") == 0);
    hold_receipts_on("update");
    drop_pair(10);
    pid_t daemon = WATCH();
    UNTIL_ROWS(WAITING, "1");
    kill(daemon, SIGSTOP);
    execute("select pg_advisory_unlock_all()");
    UNTIL_ROWS("select copy_number from accession.receipts", "1");
    kill_and_wait(daemon);
    /* As if it had died between copying the file and removing it. */
    put("archive/done/a.csv", slurp("archive/inbox/a.csv"));
    heal(10);

    daemon = WATCH();
    drop("b.csv", "index\nB\n");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT(slurp("archive/done/b.csv"), "index\nB\n");
    remove_tree(elsewhere);
}

START_TEST(a_dead_writers_draft_is_swept_from_any_folder)
{
    pid_t dead = WATCH();
    kill_and_wait(dead);
    const char *draft = put(TEXT("archive/failed/Oma/1920/.accession-draft-%d-0", dead), "");
    const char *living = put(TEXT("archive/done/Oma/.accession-draft-%d-0", getpid()), "");
    drop("s.pdf", pdf("s"));
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    ck_assert(!exists(draft) && exists(living));
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_kill_at_each_step_applies_each_file_once,
              a_kill_or_a_stop_during_copy_leaves_the_file_waiting,
              a_stop_does_not_wait_for_the_database,
              kills_at_random_instants_lose_and_repeat_nothing,
              a_file_that_keeps_crashing_it_fails_and_the_rest_go_on,
              a_backend_terminated_at_work_or_while_idle_blames_no_file,
              an_immediate_server_stop_is_waited_out, the_daemon_follows_a_promoted_standby,
              a_dead_writers_draft_is_swept_from_any_folder, a_full_disk_blames_no_file,
              the_inbox_may_be_on_another_file_system);
}
