#include <ftw.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "db/cluster.h"
#include "harness.h"

enum {
    TIMEOUT_SECONDS = 600,
    TRIES = 6000
};

static char root[] = "/tmp/accession-test-XXXXXX";
static struct strings kept;
static uint64_t random_state;

char *keep(char *owned)
{
    strings_add(&kept, owned);
    return owned;
}

void kept_free(void)
{
    strings_free(&kept);
}

const char *repeated(const char *text, size_t times)
{
    struct buffer out = {0};
    while (times--)
        buffer_add_text(&out, text);
    return keep(buffer_take(&out));
}

void random_seed(uint64_t seed)
{
    random_state = seed;
}

size_t random_below(size_t limit)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(random_state >> 33) % limit;
}

void expect_in(const char *text, const char *part, bool is_wanted, const char *file, int line)
{
    ck_assert_msg((strstr(text, part) != NULL) == is_wanted, "%s:%d: \"%s\" is %s in: %.1500s",
                  path_name(file), line, part, is_wanted ? "not" : "unexpectedly", text);
}

void expect_same(const char *actual, const char *expected, const char *file, int line)
{
    size_t at = 0;
    while (actual[at] && actual[at] == expected[at])
        at++;
    size_t from = at > 200 ? at - 200 : 0;
    ck_assert_msg(actual[at] == expected[at], "%s:%d: got\n%.500s\nand not\n%.500s",
                  path_name(file), line, actual + from, expected + from);
}

void pause_or_fail(int tries, const char *condition)
{
    if (tries == TRIES) {
        const char *log = exists("log") ? slurp("log") : "";
        ck_abort_msg("never happened: %s\n%s", condition,
                     log + (strlen(log) > 1500 ? strlen(log) - 1500 : 0));
    }
    usleep(10000);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

/* Also stops the servers in it, which a test that failed has left running. */
static int stop_server(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    bool was_running;
    struct error ignored;
    AUTO_FREE char *archive = string_slice(path, (size_t)place->base);
    if (type == FTW_D && !strcmp(path + place->base, "postgres"))
        cluster_stop(archive, &was_running, &ignored);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, stop_server, 16, FTW_PHYS);
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *cluster_folder(void)
{
    return root;
}

static void enter_folder(void)
{
    char *folder = TEXT("%s/XXXXXX", root);
    ck_assert(mkdtemp(folder) && chmod(folder, 0755) == 0 && chdir(folder) == 0);
    setenv("ACCESSION_ARCHIVE", TEXT("%s/archive", folder), true);
}

static void leave_folder(void)
{
    db_close(&database);
    kept_free();
}

TCase *folder_case(Suite *suite)
{
    TCase *tcase = tcase_create("folder");
    tcase_set_timeout(tcase, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(tcase, enter_folder, leave_folder);
    suite_add_tcase(suite, tcase);
    return tcase;
}

TCase *database_case(Suite *suite)
{
    TCase *tcase = folder_case(suite);
    tcase_add_unchecked_fixture(tcase, cluster_set_up, NULL);
    tcase_add_checked_fixture(tcase, database_set_up, NULL);
    return tcase;
}

/* TEST_ONLY=word runs the tests with that word in their names. */
void add_all(TCase *tcase, const TTest *const *tests)
{
    const char *only = getenv("TEST_ONLY");
    for (; *tests; tests++)
        if (!only || strstr((*tests)->name, only))
            tcase_add_test(tcase, *tests);
}

static void clear_environment(void)
{
    cluster_clear_environment();
    for (size_t i = 0; environ[i];) {
        AUTO_FREE char *name = string_slice(environ[i], strcspn(environ[i], "="));
        if (strncmp(name, "ACCESSION_", strlen("ACCESSION_")) != 0 || unsetenv(name) < 0)
            i++;
    }
    unsetenv("NOTIFY_SOCKET");
    setenv("LC_ALL", "C", true);
}

int main(int argc, char **argv)
{
    (void)argc;
    clear_environment();
    if (!mkdtemp(root) || chmod(root, 0755) < 0)
        return perror(root), 1;

    Suite *suite = suite_create(path_name(argv[0]));
    add_tests(suite);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    remove_tree(root);
    kept_free();
    return failed != 0;
}
