/* What the tests share: a folder and a database for each test, and ways to drive the built program.
 * Strings that these functions return live until the test ends. */
#pragma once

#include <check.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "db/db.h"

/* Each test file is a program, and defines this. */
void add_tests(Suite *suite);

/* Tests that run in an empty folder. With a database, ./archive is the archive, and both are set
 * in the environment; the database has the C locale and an owner who is no superuser. */
TCase *folder_case(Suite *suite);
TCase *database_case(Suite *suite);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ADD_TESTS(tcase, ...) add_all(tcase, (const TTest *const[]){__VA_ARGS__, NULL})
void add_all(TCase *tcase, const TTest *const *tests);

char *keep(char *owned);
#define TEXT(...) keep(string_format(__VA_ARGS__))
const char *repeated(const char *text, size_t times);

/* A seeded generator: a number below `limit`. */
void random_seed(uint64_t seed);
size_t random_below(size_t limit);
#define ONE_OF(array) ((array)[random_below(COUNT_OF(array))])

/* Files. put() and its kin make the folders above, and return the path. */
const char *put(const char *path, const char *text);
const char *put_bytes(const char *path, const void *bytes, size_t size);
const char *put_encoded(const char *path, const char *text, const char *encoding);
const char *put_zip(const char *path, const char *const *parts); /* name, text, name, ... */
const char *pdf(const char *mark);
const char *slurp(const char *path);
bool exists(const char *path);
const char *files_in(const char *folder); /* all below it but hidden ones, sorted: "a b/c" */
const char *source_path(const char *relative);

/* The program. */
struct result {
    int status;
    const char *out;
    const char *err;
};
struct result run_words(int expected_status, const char *const *words);
#define RUN(status, ...) run_words(status, WORDS(__VA_ARGS__))
pid_t start_words(const char *const *words); /* its output goes to the file "log" */
#define START(...) start_words(WORDS(__VA_ARGS__))
int finish(pid_t process); /* the exit status, or minus the signal */

/* Runs with --json and returns "2 created, 1 rejected", or "refused: CAUSE"; several results are
 * joined by "; ". It checks that the counts add up and fit the exit status. */
const char *counts_of(const char *const *words);
#define COUNTS(...) counts_of(WORDS(__VA_ARGS__))
const char *load(const char *csv);
const char *load_as(const char *name, const char *csv);
const char *scan(const char *name);
const char *answer_all(const char *kind, const char *word); /* every open question of that kind */
const char *answer_first(const char *kind, const char *word);
const char *warnings(void); /* of the last import */
const char *last_import(void);

/* The database. Rows come as "a|b;c|d". */
extern struct db *database;
const char *cluster_folder(void);
const char *conninfo_of(const char *name);
struct db *connect_to(const char *conninfo);
const char *ask_of(struct db *db, const char *query);
const char *ask(const char *query);
void execute(const char *script);
const char *questions(void); /* the kinds of the open ones, sorted */
const char *snapshot(void);  /* every public row but the audit log's */

#define EXPECT(actual, expected) ck_assert_str_eq(actual, expected)
#define EXPECT_ROWS(query, expected) ck_assert_str_eq(ask(query), expected)
#define EXPECT_IN(text, part) expect_in(text, part, true, __FILE__, __LINE__)
#define EXPECT_NOT_IN(text, part) expect_in(text, part, false, __FILE__, __LINE__)
void expect_in(const char *text, const char *part, bool is_wanted, const char *file, int line);

/* For comparing texts too long for Check to print. */
#define EXPECT_SAME(actual, expected) expect_same(actual, expected, __FILE__, __LINE__)
void expect_same(const char *actual, const char *expected, const char *file, int line);

/* Waits for a condition; the limit is there to end a test that fails, and measures nothing. */
#define UNTIL(condition)                                                                           \
    for (int tries = 0; !(condition); tries++)                                                     \
    pause_or_fail(tries, #condition)
#define UNTIL_ROWS(query, expected) UNTIL(!strcmp(ask(query), expected))
void pause_or_fail(int tries, const char *condition);

/* Between the parts of the harness. */
void kept_free(void);
void cluster_set_up(void);
void database_set_up(void);
void remove_tree(const char *path);
