#include "db/cluster.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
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
    LONGEST_SOCKET_FOLDER = 93,
    NOT_RUNNING = 3
};

static const char server_options[] =
    "-c listen_addresses= -c port=5432 -c unix_socket_permissions=0700 "
    "-c unix_socket_directories=" SERVER_HOME;

/* Defaults that postgresql.conf may override. Durability stays as PostgreSQL ships it: on. */
static const char tuning[] =
    "\n# For bulk loads: fewer checkpoints, and a cache that holds the indexes.\n"
    "max_wal_size = 4GB\nshared_buffers = 256MB\n";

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

char *cluster_url(const char *archive, struct error *error)
{
    AUTO_FREE char *home = path_join(archive, "postgres");
    bool is_usable = strlen(home) <= LONGEST_SOCKET_FOLDER && !strchr(home, ',');
    AUTO_FREE char *host = is_usable ? string_copy(home) : make_shortcut(home, error);
    if (!host)
        return NULL;

    struct buffer url = {0};
    buffer_add_text(&url, "postgresql://archivist@:5432/archive?host=");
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

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

/* Built under another name, so that a cluster which exists is whole. */
static bool create(const struct server *server, struct error *error)
{
    AUTO_FREE char *draft = path_join(server->home, "draft");
    AUTO_FREE char *data = path_join(server->home, "data");
    AUTO_FREE char *config = path_join(draft, "postgresql.conf");
    nftw(draft, remove_entry, 16, FTW_DEPTH | FTW_PHYS);

    if (!server_run(server, "draft", NULL,
                    ARGUMENTS("initdb", "--username=archivist", "--auth-local=trust",
                              "--auth-host=reject", "--encoding=UTF8", "--locale=C",
                              "--no-instructions"),
                    NULL, error) ||
        !server_run(server, "draft", "create database archive\n",
                    ARGUMENTS("postgres", "--single", "-c", "exit_on_error=on", "postgres"), NULL,
                    error))
        return false;

    AUTO_CLOSE int fd = open(config, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC);
    if (!file_write(fd, tuning, strlen(tuning), error) || fsync(fd) < 0 || rename(draft, data) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not finish \"%s\"", data);
    return path_sync(server->home, error);
}

/* Opens the cluster's folder, and locks it until `*lock` is closed. */
static bool take_charge(const char *home, struct server *server, int *lock, struct error *error)
{
    *lock = open(home, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0 || flock(*lock, LOCK_EX) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not open \"%s\"", home);
    return server_find(server, home, error);
}

static bool is_running(const struct server *server, bool *answer, struct error *error)
{
    int status;
    if (!server_run(server, "data", NULL, ARGUMENTS("pg_ctl", "status"), &status, error))
        return false;
    *answer = status != NOT_RUNNING;
    return true;
}

static bool start(const char *archive, struct error *error)
{
    AUTO_FREE char *home = path_join(archive, "postgres");
    AUTO(server_free) struct server server = {0};
    AUTO_CLOSE int lock = -1;
    bool running = false;
    if (!make_home(archive, home, error) || !take_charge(home, &server, &lock, error))
        return false;
    if (!(cluster_exists(archive) ? is_running(&server, &running, error) : create(&server, error)))
        return false;
    return running ||
           server_run(&server, "data", NULL,
                      ARGUMENTS("pg_ctl", "start", "--wait", "--timeout=600", "-o", server_options),
                      NULL, error);
}

struct db *cluster_connect(const char *archive, struct error *error)
{
    AUTO_FREE char *url = cluster_url(archive, error);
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
    AUTO_FREE char *home = path_join(archive, "postgres");
    AUTO(server_free) struct server server = {0};
    AUTO_CLOSE int lock = -1;
    return take_charge(home, &server, &lock, error) && is_running(&server, was_running, error) &&
           (!*was_running ||
            server_run(&server, "data", NULL, ARGUMENTS("pg_ctl", "stop", "--wait", "--mode=fast"),
                       NULL, error));
}
