/* Backups, restoring, and the private server's upgrade and copies. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "db/cluster.h"
#include "inbox.h"
#include "scans.h"
#include "store/bag.h"

static int shell(const char *command)
{
    return system(command); /* NOLINT(cert-env33-c): other tools are to judge */
}

static void expect_valid_bag(void)
{
    ck_assert(
        !shell("cd bag && sha256sum --quiet --strict -c manifest-sha256.txt "
               "tagmanifest-sha256.txt && grep -qx \"Payload-Oxum: $(find data -type f -printf "
               "'%s\\n' | awk '{ all += $1 } END { print all \".\" NR }')\" bag-info.txt"));
}

/* Turns to a new, empty database and archive folder. */
static void turn_to(const char *name)
{
    const char *own = TEXT("%s_%d", name, getpid());
    execute(TEXT("create database %s", own));
    db_close(&database);
    database = connect_to(conninfo_of(own));
    setenv("ACCESSION_DATABASE", conninfo_of(own), true);
    setenv("ACCESSION_ARCHIVE", name, true);
}

static const char *stored(const char *top, const char *mark)
{
    return ask(
        TEXT("select '%s/store/' || file_path from documents where source_ref = '%s'", top, mark));
}

static void fill(void)
{
    load("index,sender,date\nA,Ida Lang,bald\nB,,\n");
    DROP("A.pdf", "B.pdf");
    put("archive/done/Oma/list.csv", "done");
    put("archive/failed/bad.csv", "failed");
}

START_TEST(a_backup_restores_with_its_history_and_others_tables)
{
    execute("create table notes (id integer generated always as identity primary key, document_id "
            "uuid references documents); insert into notes (document_id) select id from documents");
    put("archive/accession.conf",
        TEXT("# Ours\ndatabase = %s\n#Database: password=secret\nblank = keep\n",
             getenv("ACCESSION_DATABASE")));
    RUN(0, "backup", "--out", "bag");
    expect_valid_bag();
    put("archive/done/50%25 \xe4\n.csv", "odd");
    RUN(0, "backup", "--out", "bag");
    EXPECT(slurp("bag/data/accession.conf"), "# Ours\nblank = keep\n");
    EXPECT_IN(slurp("bag/manifest-sha256.txt"), "  data/done/50%2525 %E4%0A.csv\n");

    const char *before = snapshot();
    const char *files = files_in("archive");
    turn_to("restored");
    RUN(0, "restore", "bag");
    EXPECT(snapshot(), before);
    EXPECT(files_in("restored"), files);
    EXPECT(questions(), "unreadable_date");
    RUN(0, "verify");
    RUN(0, "undo", "2");
    EXPECT(load("index\nC\n"), "1 created");
    execute("insert into notes default values");
}

START_TEST(a_second_backup_copies_only_what_is_new)
{
    EXPECT_IN(RUN(0, "backup", "--out", "bag", "--json").out, "\"files\": 5, \"copied\": 4");
    EXPECT_IN(RUN(0, "backup", "--out", "bag", "--json").out, "\"files\": 5, \"copied\": 0");
    scan("C.pdf");
    remove_tree("archive/done/Oma");
    put("archive/done/Oma", "now a file");
    put("archive/failed/bad.csv", "mended");
    EXPECT_IN(RUN(0, "backup", "--out", "bag", "--json").out, "\"files\": 6, \"copied\": 3");
    expect_valid_bag();
}

START_TEST(damage_to_the_store_never_reaches_the_backup)
{
    RUN(0, "backup", "--out", "bag");
    unlink(stored("archive", "A"));
    unlink(stored("archive", "B"));
    put(stored("archive", "B"), "rot");
    RUN(0, "backup", "--out", "bag");
    expect_valid_bag();
    EXPECT(slurp(stored("bag/data", "A")), pdf("A.pdf"));
    EXPECT(slurp(stored("bag/data", "B")), pdf("B.pdf"));
    EXPECT_IN(RUN(1, "backup", "--out", "other").err, "the store has 2 faults");
}

START_TEST(a_damaged_bag_is_refused_by_name)
{
    static const char *const damages[][2] = {
        {"echo rot > data/failed/bad.csv", "data/failed/bad.csv is damaged"},
        {"rm data/database.sql", "data/database.sql is missing"},
        {"echo > data/done/stray", "data/done/stray is not in the manifest"},
        {"sed -i '$d' manifest-sha256.txt", "manifest-sha256.txt is damaged"},
        {"mv data/failed/bad.csv .. && ln -s ../../../bad.csv data/failed",
         "is not a regular file"},
        {"sed -i 's,data/failed,data/failed/../../..,' manifest-sha256.txt && sha256sum bag*.txt "
         "manifest-sha256.txt > tagmanifest-sha256.txt",
         "of the manifest is malformed"},
        {"rm bagit.txt", "is no backup"}};
    RUN(0, "backup", "--out", "sound");
    turn_to("restored");
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        ck_assert(!shell(TEXT("rm -rf bag && cp -a sound bag && cd bag && %s", damages[i][0])));
        EXPECT_IN(RUN(1, "restore", "bag").err, damages[i][1]);
        ck_assert(!exists("restored"));
    }
}

START_TEST(nothing_that_holds_anything_is_overwritten)
{
    RUN(0, "backup", "--out", "bag");
    const char *before = snapshot();
    EXPECT_IN(RUN(1, "restore", "bag").err, "is not empty: it has \"done/Oma/list.csv\"");
    EXPECT_IN(RUN(1, "restore", "bag", "--archive", "new").err, "the database is not empty");
    EXPECT(snapshot(), before);
    EXPECT(files_in("new"), "");
    EXPECT_IN(RUN(1, "backup", "--out", "box").err, "holds other files");
    EXPECT_IN(RUN(2, "backup", "--out", "archive/done/bag").err, "lies within");

    turn_to("other");
    execute("create table theirs (id integer)");
    EXPECT_IN(RUN(1, "restore", "bag").err, "it has theirs");
    EXPECT_IN(RUN(1, "backup", "--out", "bag").err, "the backup of another archive");
    expect_valid_bag();
}

START_TEST(a_table_that_we_may_not_read_is_named)
{
    AUTO(db_close)
    struct db *admin = connect_to(TEXT("%s user=archivist", getenv("ACCESSION_DATABASE")));
    ask_of(admin,
           "create table \"Their*\" (id integer primary key, letter uuid references documents)");
    EXPECT_IN(RUN(0, "backup", "--out", "bag").err, "\"Their*\" is not in the backup");
    ask_of(admin, "alter table tags add shelf integer references \"Their*\"");
    EXPECT_IN(RUN(1, "backup", "--out", "bag").err, "tags depends on \"Their*\"");
    turn_to("restored");
    RUN(0, "restore", "bag");
}

START_TEST(a_backup_during_imports_has_every_scan_that_it_names)
{
    pid_t daemon = WATCH();
    pid_t backup = START("backup", "--out", "bag");
    int status = 0;
    for (int n = 0; !waitpid(backup, &status, WNOHANG); n++) {
        drop(TEXT("S-%d.pdf", n), pdf(TEXT("%d", n)));
        drop(TEXT("%d.csv", n), TEXT("index\nS-%d\n", n));
        usleep(50000);
    }
    stop(daemon);
    ck_assert_msg(!status, "%s", slurp("log"));
    expect_valid_bag();
    turn_to("restored");
    RUN(0, "restore", "bag");
    RUN(0, "verify");
}

/* strace kills the program as it enters the nth call of that kind. False if it had no nth. */
static bool is_killed_at(const char *call, int nth, const char *arguments)
{
    return shell(TEXT("exec 2>log; ASAN_OPTIONS=detect_leaks=0 strace -o /dev/null -e "
                      "inject='/^%s':signal=KILL:when=%d \"$TEST_PROGRAM\" %s >log",
                      call, nth, arguments)) != 0;
}

START_TEST(a_kill_at_any_step_leaves_the_old_backup_or_the_new)
{
    RUN(0, "backup", "--out", "old");
    scan("C.pdf");
    unlink("archive/failed/bad.csv");
    put("archive/done/Oma/list.csv", "changed");
    int kills = 0;
    for (const char *const *call = WORDS("rename", "unlink", "sync"); *call; call++) {
        for (int nth = 1;; nth++, kills++) {
            ck_assert(!shell("rm -rf bag && cp -a old bag"));
            if (!is_killed_at(*call, nth, "backup --out bag"))
                break;
            ck_assert_int_lt(nth, 40);
            struct error error;
            ck_assert_msg(bag_check("bag", &error), "%s %d: %s", *call, nth, error.detail);
            bool is_new = strstr(slurp(keep(bag_path("bag", "data/database.sql"))), "C.pdf");
            EXPECT(slurp(keep(bag_path("bag", "data/done/Oma/list.csv"))),
                   is_new ? "changed" : "done");
            RUN(0, "backup", "--out", "bag");
            expect_valid_bag();
        }
    }
    ck_assert_int_gt(kills, 10);
}

START_TEST(a_restore_that_was_killed_can_be_run_again)
{
    RUN(0, "backup", "--out", "bag");
    const char *before = snapshot();
    turn_to("restored");
    ck_assert(is_killed_at("utimensat", 2, "restore bag") &&
              is_killed_at("syncfs", 1, "restore bag"));
    RUN(0, "restore", "bag");
    EXPECT(snapshot(), before);
    RUN(0, "verify");
}

START_TEST(a_full_disk_spoils_nothing)
{
    RUN(0, "backup", "--out", "bag");
    const char *manifest = slurp("bag/manifest-sha256.txt");
    COUNTS("import", put("big.pdf", pdf(repeated("x", 4 << 20))));
    for (rlim_t room = 1 << 14; room < 4 << 20; room <<= 7) {
        ck_assert(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, RLIM_INFINITY}) == 0);
        EXPECT_IN(RUN(3, "backup", "--out", "bag").err, "File too large");
        ck_assert(setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY}) == 0);
        expect_valid_bag();
        EXPECT(slurp("bag/manifest-sha256.txt"), manifest);
        ck_assert(!exists("bag/.next"));
    }
}

static void use_private_server(const char *archive)
{
    struct error error;
    unsetenv("ACCESSION_DATABASE");
    setenv("ACCESSION_ARCHIVE", archive, true);
    RUN(0, "init");
    db_close(&database);
    database = cluster_connect(keep(realpath(archive, NULL)), &error);
    ck_assert_msg(database, "%s", error.message);
}

START_TEST(a_copied_folder_has_a_server_of_its_own)
{
    use_private_server("original");
    EXPECT_ROWS("show jit", "off");
    load("index\nA\n");
    execute("checkpoint");
    ck_assert(!shell("cp -a original copy && cp -a original other"));
    EXPECT_IN(RUN(0, "db", "stop", "--archive", "copy").out, "No private server is running");
    EXPECT(COUNTS("import", put("b.csv", "index\nB\n"), "--archive", "other"), "1 created");
    EXPECT_IN(RUN(0, "db", "stop", "--archive", "other").out, "Stopped");
    EXPECT_ROWS("select source_ref from documents", "A");
}

START_TEST(a_cluster_whose_postgresql_is_gone_names_the_package)
{
    unsetenv("ACCESSION_DATABASE");
    put("gone/postgres/data/PG_VERSION", "39\n");
    EXPECT_IN(RUN(3, "status", "--archive", "gone").err, "Install the package postgresql-39");
}

START_TEST(an_upgrade_keeps_everything_and_survives_a_kill)
{
    unsetenv("PGBIN");
    use_private_server("private");
    load("index,sender,date,tags\nA,Ida Müller,bald,Ärger\n");
    execute("create role reader login; grant select on documents to reader");
    execute("create database theirs");
    const char *before = snapshot();
    const char *old = ask("select current_setting('server_version_num')::integer / 10000");
    EXPECT_IN(RUN(0, "db", "upgrade").out, "no newer one is installed");

    const char *newer = getenv("TEST_NEWER_PGBIN");
    ck_assert_ptr_nonnull(newer);
    setenv("PGBIN", newer, true);
    for (const char *const *call = WORDS("pwrite", "renameat2"); *call; call++) {
        ck_assert(is_killed_at(*call, 1, "db upgrade"));
        use_private_server("private");
        EXPECT_IN(ask("show server_version_num"), old);
        EXPECT(snapshot(), before);
    }
    EXPECT_IN(RUN(0, "db", "upgrade").out, "with every row verified");
    use_private_server("private");
    EXPECT_ROWS(TEXT("select current_setting('server_version_num')::integer / 10000 > %s, "
                     "has_table_privilege('reader', 'documents', 'select'), (select count(*) from "
                     "pg_database where datname = 'theirs')",
                     old),
                "t|t|1");
    EXPECT(snapshot(), before);
    ck_assert(exists(TEXT("private/postgres/data-%s/PG_VERSION", old)));
    EXPECT(load("index,sender,tags\nB,IDA MÜLLER,ärger\n"), "1 created");
    EXPECT_ROWS("select (select count(*) from persons), count(*) from tags", "1|1");
    RUN(0, "backup", "--out", "bag");
    RUN(0, "db", "stop");
}

void add_tests(Suite *suite)
{
    TCase *filled = database_case(suite);
    tcase_add_checked_fixture(filled, fill, NULL);
    ADD_TESTS(filled, a_backup_restores_with_its_history_and_others_tables,
              a_second_backup_copies_only_what_is_new, damage_to_the_store_never_reaches_the_backup,
              a_damaged_bag_is_refused_by_name, nothing_that_holds_anything_is_overwritten,
              a_table_that_we_may_not_read_is_named,
              a_backup_during_imports_has_every_scan_that_it_names,
              a_kill_at_any_step_leaves_the_old_backup_or_the_new,
              a_restore_that_was_killed_can_be_run_again, a_full_disk_spoils_nothing);
    TCase *private = database_case(suite);
    ADD_TESTS(private, a_copied_folder_has_a_server_of_its_own,
              a_cluster_whose_postgresql_is_gone_names_the_package);
    if (getenv("TEST_NEWER_PGBIN"))
        ADD_TESTS(private, an_upgrade_keeps_everything_and_survives_a_kill);
    else
        puts("TEST_NEWER_PGBIN is not set, so the upgrade is not tested.");
}
