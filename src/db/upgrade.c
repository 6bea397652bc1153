/* By dump and restore. pg_upgrade would keep the indexes, which the new version's ICU may order and
 * fold otherwise. */
#include "db/upgrade.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/tree.h"
#include "db/cluster.h"
#include "db/server_tools.h"
#include "db/sql.h"

/* Other sockets than the usual one, so that no client writes what would then be lost. */
enum {
    OLD_PORT = CLUSTER_PORT + 1,
    NEW_PORT
};

static struct db *connect_to(const char *archive, long port, const char *name, struct error *error)
{
    AUTO(buffer_free) struct buffer url = {0};
    AUTO_FREE char *base = cluster_url(archive, port, error);
    if (!base)
        return NULL;
    buffer_add_format(&url, "%s&dbname=", base);
    for (; *name; name++)
        buffer_add_format(&url, "%%%02X", (unsigned char)*name);
    return db_open(url.data, error);
}

/* The new cluster has that role already. */
static bool spare_own_role(int dump, struct error *error)
{
    static const char line[] = "\nCREATE ROLE archivist;\n";
    char head[1 << 16];
    size_t size;
    if (!file_read(dump, 0, head, sizeof head, &size, error))
        return false;
    const char *found = memmem(head, size, line, strlen(line));
    return !found || pwrite(dump, "--", 2, found + 1 - head) == 2 ||
           error_system(error, ERROR_UNAVAILABLE, "writing failed");
}

static bool copy_all(const char *home, struct db *old, struct db *new, struct error *error)
{
    AUTO_FREE char *path = path_join(home, "upgrade.sql");
    AUTO_CLOSE int dump = open(path, O_RDWR | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (dump < 0 || unlink(path) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", path);
    long version = db_server_version(old);
    return programs_run_client(old, version, ARGUMENTS("pg_dumpall"), -1, dump, error) &&
           spare_own_role(dump, error) && lseek(dump, 0, SEEK_SET) == 0 &&
           programs_run_client(new, version,
                               ARGUMENTS("psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1"),
                               dump, -1, error);
}

static bool verify_database(const char *archive, const char *name, struct error *error)
{
    AUTO(db_close) struct db *old = connect_to(archive, OLD_PORT, name, error);
    AUTO(db_close) struct db *new = old ? connect_to(archive, NEW_PORT, name, error) : NULL;
    AUTO_FREE char *query = new ? db_value(old, sql("schema/census.sql"), NO_PARAMS, error) : NULL;
    AUTO_FREE char *before = query ? db_value(old, query, NO_PARAMS, error) : NULL;
    AUTO_FREE char *after = before ? db_value(new, query, NO_PARAMS, error) : NULL;
    if (after && strcmp(before, after) != 0)
        return error_set(error, ERROR_INTERNAL, "the copy of the database \"%s\" differs", name);
    return after && db_run(new, "analyze", error);
}

static bool fill_draft(const char *archive, const char *home, struct error *error)
{
    AUTO(db_close) struct db *old = connect_to(archive, OLD_PORT, "template1", error);
    AUTO(db_close) struct db *new = old ? connect_to(archive, NEW_PORT, "template1", error) : NULL;
    AUTO(rows_free)
    struct rows *names =
        new ? db_query(old, "select datname from pg_database where datallowconn", NO_PARAMS, error)
            : NULL;
    bool is_done = names && copy_all(home, old, new, error);
    for (size_t i = 0; is_done && i < rows_count(names); i++)
        is_done = verify_database(archive, rows_text(names, i, 0), error);
    return is_done;
}

/* One exchange, so that there is a cluster at every instant. */
static bool change_over(const char *home, long old_version, struct error *error)
{
    AUTO_FREE char *data = path_join(home, "data");
    AUTO_FREE char *draft = path_join(home, "draft");
    AUTO_FREE char *kept = string_format("%s-%ld", data, old_version);
    if (!tree_sync(home, error))
        return false;
    if (renameat2(AT_FDCWD, draft, AT_FDCWD, data, RENAME_EXCHANGE) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", data);
    if (rename(draft, kept) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", kept);
    return path_sync(home, error);
}

static bool check_way(const struct server *old, struct error *error)
{
    AUTO_FREE char *kept = string_format("%s/data-%ld", old->home, old->programs.version);
    return access(kept, F_OK) < 0 ||
           error_set(error, ERROR_DATA, "\"%s\" is in the way; move or remove it", kept);
}

bool upgrade_cluster(const char *archive, struct upgrade *upgrade, struct error *error)
{
    AUTO(server_free) struct server old = {0};
    AUTO(server_free) struct server new = {0};
    AUTO_CLOSE int lock = -1;
    if (!cluster_take_charge(archive, &old, &lock, error) ||
        !server_find(&new, old.home, NULL, error))
        return false;
    upgrade->from = upgrade->to = old.programs.version;
    if (new.programs.version <= upgrade->from)
        return true;
    upgrade->to = new.programs.version;

    if (check_way(&old, error) && server_create(&new, "draft", error) &&
        server_stop(&old, "data", error) && server_start(&old, "data", OLD_PORT, error) &&
        server_start(&new, "draft", NEW_PORT, error) && fill_draft(archive, old.home, error) &&
        server_stop(&new, "draft", error) && server_stop(&old, "data", error))
        return change_over(old.home, upgrade->from, error);

    struct error ignored;
    AUTO_FREE char *draft = path_join(old.home, "draft");
    if (server_port(&old, "data") == OLD_PORT)
        server_stop(&old, "data", &ignored);
    if (server_stop(&new, "draft", &ignored))
        tree_remove(draft);
    return error_wrap(error, "the archive stays on PostgreSQL %ld", upgrade->from);
}
