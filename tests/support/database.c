#include <stdlib.h>
#include <unistd.h>

#include "db/cluster.h"
#include "db/schema.h"
#include "harness.h"

struct db *database;

const char *conninfo_of(const char *name)
{
    return TEXT("host=%s/postgres user=owner dbname=%s", cluster_folder(), name);
}

struct db *connect_to(const char *conninfo)
{
    struct error error;
    struct db *db = db_open(conninfo, &error);
    ck_assert_msg(db, "%s", error.message);
    return db;
}

const char *ask_of(struct db *db, const char *query)
{
    struct error error;
    AUTO(rows_free) struct rows *rows = db_query(db, query, NO_PARAMS, &error);
    ck_assert_msg(rows, "%.500s: %s", query, error.message);
    struct buffer out = {0};
    for (size_t row = 0; row < rows_count(rows); row++)
        for (size_t column = 0; column < rows_width(rows); column++)
            buffer_add_format(&out, "%s%s",
                              column ? "|"
                              : row  ? ";"
                                     : "",
                              rows_text(rows, row, column));
    return keep(buffer_take(&out));
}

const char *ask(const char *query)
{
    return ask_of(database, query);
}

void execute(const char *script)
{
    struct error error;
    ck_assert_msg(db_run(database, script, &error), "%.500s: %s", script, error.message);
}

/* The schema goes into a template once, which each test then copies. */
void cluster_set_up(void)
{
    /* A suite's cases share the cluster. */
    if (cluster_exists(cluster_folder()))
        return;
    struct error error;
    AUTO(db_close) struct db *admin = cluster_connect(cluster_folder(), &error);
    ck_assert_msg(admin, "%s\n%s", error.message, error.detail);
    ask_of(admin, "alter system set fsync = off");
    ask_of(admin, "alter system set autovacuum = off"); /* its locks would come at random */
    ask_of(admin, "select pg_reload_conf()");
    ask_of(admin, "create role owner login createdb");
    ask_of(admin, "create database pattern owner owner");
    AUTO(db_close) struct db *pattern = connect_to(conninfo_of("pattern"));
    ck_assert_msg(schema_ensure(pattern, true, &error), "%s\n%s", error.message, error.detail);
}

void database_set_up(void)
{
    const char *name = TEXT("test%d", getpid());
    AUTO(db_close) struct db *lobby = connect_to(conninfo_of("postgres"));
    ask_of(lobby, TEXT("create database %s template pattern strategy file_copy", name));
    setenv("ACCESSION_DATABASE", conninfo_of(name), true);
    database = connect_to(conninfo_of(name));
}

const char *last_import(void)
{
    return ask("select max(id) from accession.imports");
}

const char *warnings(void)
{
    return ask(
        "select array_to_string(warnings, ' ') from accession.imports order by id desc limit 1");
}

const char *questions(void)
{
    return ask("select string_agg(kind, ' ' order by kind) from accession.open_questions");
}

const char *snapshot(void)
{
    return ask(ask("select 'select r from (' || string_agg(format('select %L || to_jsonb(t)::text "
                   "from %1$I t', tablename), ' union all ') "
                   "|| ') rows (r) order by r' from pg_tables where schemaname = 'public' and "
                   "tablename <> 'audit_log'"));
}
