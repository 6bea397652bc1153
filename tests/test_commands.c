/* Usage, settings, the schema's guards and the private cluster. */
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "harness.h"

START_TEST(every_command_has_help_and_wrong_usage_is_status_2)
{
    for (const struct command *command = command_table; command->name; command++) {
        const char *second = strchr(command->name, ' ');
        const char *first = keep(string_slice(command->name, strcspn(command->name, " ")));
        EXPECT_IN(RUN(0, first, "--help", second ? second + 1 : NULL).out,
                  TEXT("Usage: accession %s", command->name));
        EXPECT_IN(RUN(0, "--help").out, command->summary);
    }
    EXPECT_IN(RUN(0, "--version").out, "accession 0.");
    const char *const *const wrong[] = {WORDS("--json"),
                                        WORDS("frobnicate"),
                                        WORDS("person"),
                                        WORDS("import"),
                                        WORDS("status", "x"),
                                        WORDS("status", "--strict"),
                                        WORDS("import", "x", "--blank=maybe"),
                                        WORDS("import", "x", "--kind"),
                                        WORDS("import", "x", "--kind=letters"),
                                        WORDS("import", "x", "--encoding=none"),
                                        WORDS("watch", "--settle=-1"),
                                        WORDS("export", "scans")};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT(run_words(2, wrong[i]).out, "");
}

START_TEST(flags_beat_variables_and_those_beat_the_file)
{
    put("t.csv", "index\nA\n");
    put("archive/accession.conf", "; a comment\n[accession]\n  encoding = CP850\n");
    EXPECT_IN(RUN(0, "inspect", "t.csv").out, "CP850");
    setenv("ACCESSION_ENCODING", "CP852", true);
    EXPECT_IN(RUN(0, "inspect", "t.csv").out, "CP852");
    EXPECT_IN(RUN(0, "--encoding=CP437", "inspect", "t.csv").out, "CP437");

    EXPECT_IN(RUN(2, "status", "--config", put("c.conf", "settle = 1\n\nsetle = 2\n")).err,
              "\"c.conf\", line 3: there is no setting \"setle\"");
    EXPECT_IN(RUN(2, "status", "--config", put("c.conf", "\nrescan = soon\n")).err,
              "line 2: rescan cannot be \"soon\"");
    EXPECT_IN(RUN(2, "status", "--config", put("c.conf", "words\nsetle = 2\n")).err,
              "line 1: expected");
    RUN(2, "status", "--config", "missing.conf");
}

START_TEST(no_password_is_shown)
{
    static const char *const strings[] = {"host=/nowhere password=s3cret",
                                          "postgresql://u:s3cret@/d?host=/nowhere"};
    static const char *const malformed[] = {"postgresql://u:s3cret%zz@/d",
                                            "postgresql://u:s3cret/x@/d", "password=a s3cret",
                                            "postgresql://u:a@s3cret@/d"};
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        EXPECT_NOT_IN(RUN(3, "status", "--database", strings[i]).err, "s3cret");
        EXPECT_NOT_IN(RUN(0, "db", "url", "--database", strings[i]).out, "s3cret");
    }
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        EXPECT_NOT_IN(RUN(2, "db", "url", "--database", malformed[i]).err, "s3cret");
    EXPECT_NOT_IN(RUN(2, "status", "--databse=password=s3cret").err, "s3cret");
}

START_TEST(the_conventions_of_libpq_work)
{
    const char *name = ask("select current_database()");
    setenv("PGSERVICEFILE",
           put("services", TEXT("[letters]\nhost=%s/postgres\nuser=owner\ndbname=%s\n",
                                cluster_folder(), name)),
           true);
    setenv("PGCLIENTENCODING", "LATIN1", true);
    setenv("PGOPTIONS",
           "-c search_path=other -c datestyle=German -c default_transaction_isolation=serializable",
           true);
    RUN(0, "import", put("t.csv", "index,date\nÄ€,1921-03-04\n"), "--database", "service=letters");
    setenv("PGSERVICE", "letters", true);
    EXPECT_IN(RUN(0, "export", "documents", "--database", "").out, "Ä€,,,,,,1921-03-04,,,,");
}

START_TEST(a_database_that_is_not_ours_is_left_untouched)
{
    execute("update accession.migrations set checksum = 'old' where version = 0; drop function "
            "accession.noun");
    RUN(0, "init");
    EXPECT_ROWS("select accession.noun('tags')", "tag");
    execute("insert into accession.migrations values (999, 'future', 'x')");
    EXPECT_IN(RUN(1, "import", put("t.csv", "index\nA\n")).err, "newer than this program");
    execute("delete from accession.migrations where version = 999; update accession.migrations set "
            "checksum = 'x' where version = 1");
    EXPECT_IN(RUN(1, "status").err, "checksums differ");

    execute(
        "drop schema accession, public cascade; create schema public; create table tags (x int)");
    EXPECT_IN(RUN(1, "init").err, "somebody else's: tags");
    EXPECT_IN(RUN(1, "watch").err, "somebody else's: tags");
    EXPECT_ROWS("select to_regnamespace('accession')", "");
    execute("create database latin template template0 encoding 'LATIN1'");
    EXPECT_IN(RUN(1, "init", "--database", conninfo_of("latin")).err, "UTF8 is needed");
}

START_TEST(status_and_log_account_for_every_file)
{
    load("index,date\nA,bald\n");
    load("nothing known\n");
    put("archive/inbox/waiting.pdf", "");
    const char *status = RUN(0, "status", "--json").out;
    EXPECT_IN(status, "{\"documents\": 1, ");
    EXPECT_IN(status, "\"imports\": 2, \"imports_refused\": 1, \"open_questions\": 1, ");
    EXPECT_IN(status, "\"backlog\": 1");
    EXPECT_IN(RUN(0, "log", "--json").out,
              "{\"import\": 2, \"file\": \"table.csv\", \"kind\": null, \"outcome\": \"refused\"");
    EXPECT_IN(RUN(0, "log").out, "documents  imported     1        1");
    EXPECT_NOT_IN(RUN(0, "log").out, "\033");
}

static const char *on_a_terminal(const char *command, const char *operand)
{
    int terminal;
    pid_t process = forkpty(&terminal, NULL, NULL, NULL);
    if (!process) {
        const char *program = getenv("TEST_PROGRAM");
        _exit(program ? execl(program, program, command, operand, NULL) : 1);
    }
    struct buffer screen = {0};
    char chunk[256];
    for (ssize_t size; (size = read(terminal, chunk, sizeof chunk)) > 0;)
        buffer_add(&screen, chunk, (size_t)size);
    close(terminal);
    ck_assert_int_eq(finish(process), 0);
    return keep(buffer_take(&screen));
}

START_TEST(progress_and_colour_are_for_terminals)
{
    setenv("TERM", "xterm", true);
    unsetenv("NO_COLOR");
    EXPECT_IN(on_a_terminal("import", put("t.csv", "index\nA\n")),
              "t.csv [========================] 100%");
    EXPECT(RUN(0, "import", "t.csv").err, "");
    EXPECT_IN(on_a_terminal("log", NULL), "\033[1m");
    setenv("NO_COLOR", "1", true);
    EXPECT_NOT_IN(on_a_terminal("log", NULL), "\033");
}

START_TEST(the_private_cluster_works_in_any_folder)
{
    const char *archive =
        TEXT("%s/closed/Brief $archiv \"ü\", %s", keep(getcwd(NULL, 0)), repeated("x", 150));
    ck_assert(mkdir("closed", 0700) == 0);
    unsetenv("ACCESSION_DATABASE");
    setenv("ACCESSION_ARCHIVE", archive, true);
    setenv("PGDATABASE", "other", true);
    setenv("PGPORT", "1", true);
    setenv("PATH", "/nowhere", true);
    EXPECT_IN(RUN(1, "status").err, "there is no archive");

    pid_t rival = START("init");
    EXPECT(load("index\nA\n"), "1 created");
    ck_assert_int_eq(finish(rival), 0);
    EXPECT_IN(RUN(0, "db", "stop").out, "Stopped");
    EXPECT_IN(RUN(0, "db", "stop").out, "No private server");

    const char *url = RUN(0, "db", "url").out;
    AUTO(db_close) struct db *db = connect_to(keep(string_slice(url, strcspn(url, "\n"))));
    EXPECT(
        ask_of(db,
               "select source_ref, current_setting('listen_addresses'), current_setting('fsync'), "
               "current_setting('synchronous_commit') from documents"),
        "A||on|on");
    struct stat home;
    ck_assert(stat(TEXT("%s/postgres", archive), &home) == 0 && (home.st_mode & 077) == 0 &&
              home.st_uid != 0);
    RUN(0, "db", "stop");
}

START_TEST(an_output_keeps_its_permissions_and_names_its_format)
{
    load("index\nA\n");
    chmod(put("out.csv", ""), 0600);
    RUN(0, "export", "documents", "--out", "out.csv");
    struct stat status;
    ck_assert(stat("out.csv", &status) == 0 && status.st_size && (status.st_mode & 0777) == 0600);
    EXPECT_IN(RUN(2, "export", "documents", "--out", "out.ods").err, ".xlsx or .csv");
    EXPECT_IN(RUN(2, "status", "--config", "archive").err, "Is a directory");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), every_command_has_help_and_wrong_usage_is_status_2,
              flags_beat_variables_and_those_beat_the_file, no_password_is_shown,
              the_conventions_of_libpq_work, a_database_that_is_not_ours_is_left_untouched,
              status_and_log_account_for_every_file, progress_and_colour_are_for_terminals,
              the_private_cluster_works_in_any_folder,
              an_output_keeps_its_permissions_and_names_its_format);
}
