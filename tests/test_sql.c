/* Runs each script of tests/sql/ in an empty archive, without the program, and keeps
 * docs/schema.sql true. */
#include <glob.h>
#include <stdlib.h>

#include "harness.h"

static glob_t scripts;

START_TEST(a_script_holds)
{
    struct error error;
    execute(slurp(source_path("tests/support/expect.sql")));
    ck_assert_msg(db_run(database, slurp(scripts.gl_pathv[_i]), &error), "%s: %s\n%s",
                  scripts.gl_pathv[_i], error.message, error.detail);
}

/* With UPDATE_SCHEMA set, it writes the file instead. */
START_TEST(the_dump_of_the_schema_is_current)
{
    const char *dump = ask(slurp(source_path("tests/support/dump_schema.sql")));
    if (getenv("UPDATE_SCHEMA"))
        put(source_path("docs/schema.sql"), dump);
    EXPECT_SAME(slurp(source_path("docs/schema.sql")), dump);
}

void add_tests(Suite *suite)
{
    if (glob(source_path("tests/sql/*.sql"), 0, NULL, &scripts) != 0)
        abort();
    TCase *tcase = database_case(suite);
    tcase_add_loop_test(tcase, a_script_holds, 0, (int)scripts.gl_pathc);
    ADD_TESTS(tcase, the_dump_of_the_schema_is_current);
}
