#include "db/dump.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "db/programs.h"
#include "db/sql.h"

/* A first load sets keys and indexes aside unless somebody is using the tables. pg_dump takes its
 * snapshot before its locks, and so could miss them. */
static const char use_tables[] = "begin; lock table documents, persons, tags in access share mode";

static bool add_exclusions(struct db *db, struct strings *arguments, struct strings *left_out,
                           struct error *error)
{
    AUTO(rows_free)
    struct rows *rows = db_query(db, sql("schema/unreadable.sql"), NO_PARAMS, error);
    for (size_t i = 0; rows && i < rows_count(rows); i++) {
        if (*rows_text(rows, i, 2)) {
            error_set(error, ERROR_UNFIT, "%s depends on %s, which this role may not read",
                      rows_text(rows, i, 2), rows_text(rows, i, 1));
            return error_hint(error, "A backup without it could not be restored. Grant the right "
                                     "to select from it.");
        }
        strings_add(arguments, string_copy(rows_text(rows, i, 0)));
        strings_add(left_out, string_copy(rows_text(rows, i, 1)));
    }
    return rows != NULL;
}

bool dump_write(struct db *db, int fd, struct strings *left_out, struct error *error)
{
    static const char *const fixed[] = {
        "pg_dump",           "--no-owner",         "--no-privileges", "--no-tablespaces",
        "--no-publications", "--no-subscriptions", "--no-password",   "--lock-wait-timeout=10min"};
    AUTO(strings_free) struct strings arguments = {0};
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        strings_add(&arguments, string_copy(fixed[i]));
    bool is_ready =
        db_run(db, use_tables, error) && add_exclusions(db, &arguments, left_out, error);
    strings_add(&arguments, NULL);
    bool is_done =
        is_ready && programs_run_client(db, db_server_version(db),
                                        (const char *const *)arguments.items, -1, fd, error);
    db_rollback(db);
    return is_done;
}

bool dump_check_target(struct db *db, struct error *error)
{
    bool is_empty = db_run(db, "begin", error) && db_run(db, sql("schema/make_way.sql"), error);
    db_rollback(db);
    return is_empty;
}

bool dump_restore(struct db *db, const char *path, struct error *error)
{
    const char *way = sql("schema/make_way.sql");
    AUTO_FREE char *file = string_format("--file=%s", path);
    AUTO_CLOSE int in = memfd_create("make_way", MFD_CLOEXEC);
    if (in < 0 || pwrite(in, way, strlen(way), 0) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write a temporary file");
    return programs_run_client(db, OLDEST_POSTGRESQL,
                               ARGUMENTS("psql", "--no-psqlrc", "--no-password", "--quiet",
                                         "--set=ON_ERROR_STOP=1", "--single-transaction",
                                         "--file=-", file, "--command=analyze"),
                               in, -1, error);
}
