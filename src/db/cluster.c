#include "db/cluster.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/files.h"
#include "base/hash.h"
#include "base/stop.h"
#include "db/server_tools.h"

/* A socket's path has 107 bytes, of which "/.s.PGSQL.5432" takes 14. */
enum {
    LONGEST_SOCKET_FOLDER = 93
};

void cluster_clear_environment(void)
{
    for (size_t i = 0; environ[i];) {
        AUTO_FREE char *name = string_slice(environ[i], strcspn(environ[i], "="));
        if (strncmp(name, "PG", 2) != 0 || !strcmp(name, "PGBIN") || !getenv(name) ||
            unsetenv(name) < 0)
            i++;
    }
}

bool cluster_exists(const char *archive)
{
    AUTO_FREE char *version = path_join(archive, "postgres/data/PG_VERSION");
    /* Another user's cluster exists too, although it is closed to this one. */
    return access(version, F_OK) == 0 || errno == EACCES;
}

/* A short way to a folder whose own path no client could use: a link in a private folder. */
static char *make_shortcut(const char *home, struct error *error)
{
    AUTO_FREE char *folder = string_format("/tmp/accession-%u", geteuid());
    struct stat status;
    mkdir(folder, 0700);
    if (lstat(folder, &status) < 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid() ||
        (status.st_mode & 077)) {
        error_set(error, ERROR_UNAVAILABLE, "\"%s\" is not a folder of this user's alone", folder);
        error_hint(error, "Remove it, or give the archive a shorter path.");
        return NULL;
    }
    AUTO_FREE char *link = string_format("%s/%.24s", folder, hash_text(home).hex);
    if (symlink(home, link) < 0 && errno != EEXIST)
        return error_system(error, ERROR_UNAVAILABLE, "could not create \"%s\"", link), NULL;
    return string_copy(link);
}

char *cluster_url(const char *archive, long port, struct error *error)
{
    AUTO_FREE char *home = path_join(archive, "postgres");
    bool is_usable = strlen(home) <= LONGEST_SOCKET_FOLDER && !strchr(home, ',');
    AUTO_FREE char *host = is_usable ? string_copy(home) : make_shortcut(home, error);
    if (!host)
        return NULL;

    struct buffer url = {0};
    buffer_add_format(&url, "postgresql://archivist@:%ld/archive?host=", port);
    for (const char *c = host; *c; c++) {
        if (isalnum((unsigned char)*c) || strchr("/._-", *c))
            buffer_add_char(&url, *c);
        else
            buffer_add_format(&url, "%%%02X", (unsigned char)*c);
    }
    return buffer_take(&url);
}

/* PostgreSQL will not run as root, so root's cluster belongs to the archive's owner, or else to
 * the user that PostgreSQL's package made. */
static bool make_home(const char *archive, const char *home, struct error *error)
{
    struct stat status;
    if ((mkdir(home, 0700) < 0 && errno != EEXIST) || stat(home, &status) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not create the folder \"%s\"", home);
    if (status.st_uid != 0 || geteuid() != 0)
        return true;

    const struct passwd *user =
        stat(archive, &status) == 0 && status.st_uid ? getpwuid(status.st_uid) : NULL;
    user = user ? user : getpwnam("postgres");
    user = user ? user : getpwnam("nobody");
    if (!user || chown(home, user->pw_uid, user->pw_gid) < 0)
        return error_set(error, ERROR_UNAVAILABLE, "found no user but root to run PostgreSQL as");
    return true;
}

/* Built under another name, so that a cluster which exists is whole. */
static bool create(const struct server *server, struct error *error)
{
    AUTO_FREE char *draft = path_join(server->home, "draft");
    AUTO_FREE char *data = path_join(server->home, "data");
    return server_create(server, "draft", error) &&
           server_run(server, "draft", "create database archive\n",
                      ARGUMENTS("postgres", "--single", "-c", "exit_on_error=on", "postgres"),
                      error) &&
           (rename(draft, data) == 0 ||
            error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", data)) &&
           path_sync(server->home, error);
}

bool cluster_take_charge(const char *archive, struct server *server, int *lock, struct error *error)
{
    AUTO_FREE char *home = path_join(archive, "postgres");
    *lock = open(home, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0 || flock(*lock, LOCK_EX) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not open \"%s\"", home);
    /* An upgrade that was killed may have left its new server running. */
    return server_find(server, home, "data", error) && server_stop(server, "draft", error);
}

static bool start(const char *archive, struct error *error)
{
    AUTO_FREE char *home = path_join(archive, "postgres");
    AUTO(server_free) struct server server = {0};
    AUTO_CLOSE int lock = -1;
    if (!make_home(archive, home, error) || !cluster_take_charge(archive, &server, &lock, error) ||
        !(cluster_exists(archive) || create(&server, error)))
        return false;
    /* On another port it is left over from an upgrade too. */
    return server_port(&server, "data") == CLUSTER_PORT ||
           (server_stop(&server, "data", error) &&
            server_start(&server, "data", CLUSTER_PORT, error));
}

struct db *cluster_connect(const char *archive, struct error *error)
{
    AUTO_FREE char *url = cluster_url(archive, CLUSTER_PORT, error);
    if (!url)
        return NULL;
    /* A server that is running may be recovering, or on its way down. */
    struct db *db = db_open(url, error);
    for (int attempt = 0; !db && attempt < 50 && !stop_is_requested(); attempt++) {
        usleep(attempt ? 200000 : 0);
        if (!start(archive, error))
            return error_wrap(error, "could not start the archive's PostgreSQL"), NULL;
        db = db_open(url, error);
    }
    return db;
}

bool cluster_stop(const char *archive, bool *was_running, struct error *error)
{
    *was_running = false;
    if (!cluster_exists(archive))
        return true;
    AUTO(server_free) struct server server = {0};
    AUTO_CLOSE int lock = -1;
    if (!cluster_take_charge(archive, &server, &lock, error))
        return false;
    *was_running = server_port(&server, "data") != 0;
    return server_stop(&server, "data", error);
}
