#include "db/server_tools.h"

#include <errno.h> /* IWYU pragma: keep, for TEMP_FAILURE_RETRY */
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"
#include "base/tree.h"

enum {
    HOME_FD = 3
};

/* The number that begins the nth line of a file in HOME/`data`, from 1; or 0. */
static long number_in(const char *home, const char *data, const char *name, int line)
{
    AUTO_FREE char *path = string_format("%s/%s/%s", home, data, name);
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
    char text[2 * PATH_MAX] = "";
    const char *at = fd >= 0 && read(fd, text, sizeof text - 1) > 0 ? text : NULL;
    while (at && --line)
        at = strchr(at + 1, '\n');
    return at ? strtol(at, NULL, 10) : 0;
}

bool server_find(struct server *server, const char *home, const char *data, struct error *error)
{
    struct stat status;
    if (stat(home, &status) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not open \"%s\"", home);
    *server = (struct server){string_copy(home), .user = status.st_uid, .group = status.st_gid};

    long own = data ? number_in(home, data, "PG_VERSION", 1) : 0;
    if (!own)
        return programs_find_newest(&server->programs, error);
    if (programs_find(&server->programs, "initdb", own, own))
        return true;
    error_set(error, ERROR_UNAVAILABLE,
              "the archive's database was made by PostgreSQL %ld, which is not installed", own);
    return error_hint(error,
                      "Install the package postgresql-%ld. Then \"accession db upgrade\" moves "
                      "the archive to the newest version.",
                      own);
}

void server_free(struct server *server)
{
    free(server->home);
    programs_free(&server->programs);
    *server = (struct server){0};
}

struct launch {
    const char *program;
    const char *const *arguments;
    int fds[HOME_FD + 1];
    const char *plain_data;     /* "PGDATA=...", by the folder's own path */
    const char *inherited_data; /* and by SERVER_HOME */
};

/* Runs between fork and exec in a process with threads, so it must not allocate. */
static _Noreturn void become(const struct server *server, const struct launch *launch)
{
    int moved[HOME_FD + 1];
    for (int fd = 0; fd <= HOME_FD; fd++)
        moved[fd] = fcntl(launch->fds[fd], F_DUPFD_CLOEXEC, HOME_FD + 1);
    for (int fd = 0; fd <= HOME_FD; fd++)
        dup2(moved[fd], fd);
    closefrom(HOME_FD + 1);

    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setsid();
    prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0);
    if (chdir("/") < 0 || (geteuid() == 0 && (setgroups(0, NULL) < 0 || setgid(server->group) < 0 ||
                                              setuid(server->user) < 0)))
        _exit(126);

    const char *environment[] = {access(server->home, X_OK) ? launch->inherited_data
                                                            : launch->plain_data,
                                 "PATH=/usr/bin:/bin", "LC_ALL=C", NULL};
    union {
        const char *const *given;
        char *const *wanted;
    } arguments = {launch->arguments}, variables = {environment};
    execve(launch->program, arguments.wanted, variables.wanted);
    _exit(127);
}

/* The program's last words say why it failed. */
static bool fail(const char *program, int log, off_t from, const char *log_path,
                 struct error *error)
{
    error_set(error, ERROR_UNAVAILABLE, "%s failed", program);
    off_t end = lseek(log, 0, SEEK_END);
    ssize_t size = pread(log, error->detail, 1000, end - from > 1000 ? end - 1000 : from);
    error->detail[size > 0 ? size : 0] = '\0';
    return error_hint(error, "Its log is \"%s\".", log_path);
}

bool server_run(const struct server *server, const char *data, const char *input,
                const char *const *arguments, struct error *error)
{
    AUTO_FREE char *program = path_join(server->programs.folder, arguments[0]);
    AUTO_FREE char *log_path = path_join(server->home, "server.log");
    AUTO_FREE char *plain_data = string_format("PGDATA=%s/%s", server->home, data);
    AUTO_FREE char *inherited_data = string_format("PGDATA=" SERVER_HOME "/%s", data);
    AUTO_CLOSE int home = open(server->home, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    AUTO_CLOSE int log =
        openat(home, "server.log", O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    AUTO_CLOSE int in = memfd_create("input", MFD_CLOEXEC);
    if (log < 0 || in < 0 || (input && pwrite(in, input, strlen(input), 0) < 0) ||
        (geteuid() == 0 && fchown(log, server->user, server->group) < 0))
        return error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", log_path);
    off_t logged = lseek(log, 0, SEEK_END);

    /* The programs find each other by their first argument. */
    const char *own[16] = {program};
    for (size_t i = 1; arguments[i] && i + 1 < COUNT_OF(own); i++)
        own[i] = arguments[i];

    pid_t child = fork();
    if (!child)
        become(server,
               &(struct launch){program, own, {in, log, log, home}, plain_data, inherited_data});
    int result = 0;
    if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &result, 0)) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not run %s", program);

    return !result || fail(arguments[0], log, logged, log_path, error);
}

bool server_create(const struct server *server, const char *data, struct error *error)
{
    /* Defaults that postgresql.conf may override. Durability stays as PostgreSQL ships it: on. */
    static const char tuning[] =
        "\n# For bulk loads: fewer checkpoints, and a cache that holds the indexes.\n"
        "max_wal_size = 4GB\nshared_buffers = 256MB\n";
    AUTO_FREE char *folder = path_join(server->home, data);
    AUTO_FREE char *config = path_join(folder, "postgresql.conf");
    tree_remove(folder);
    if (!server_run(server, data, NULL,
                    ARGUMENTS("initdb", "--username=archivist", "--auth-local=trust",
                              "--auth-host=reject", "--encoding=UTF8", "--locale=C",
                              "--no-instructions"),
                    error))
        return false;
    AUTO_CLOSE int fd = open(config, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC);
    return (file_write(fd, tuning, strlen(tuning), error) && fsync(fd) == 0) ||
           error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", config);
}

static bool answers_on_socket(const char *home, long port)
{
    AUTO_CLOSE int folder = open(home, O_PATH | O_CLOEXEC);
    AUTO_CLOSE int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/.s.PGSQL.%ld", folder,
             port);
    return connect(fd, (struct sockaddr *)&address, sizeof address) == 0 ||
           (errno != ECONNREFUSED && errno != ENOENT);
}

/* A server works in its data folder. Where that cannot be seen, its socket has to tell. */
static bool is_serving(const struct server *server, const char *data, long process, long port)
{
    AUTO_FREE char *own = path_join(server->home, data);
    AUTO_FREE char *theirs = string_format("/proc/%ld/cwd", process);
    struct stat a;
    struct stat b;
    return stat(own, &a) == 0 && stat(theirs, &b) == 0
               ? a.st_dev == b.st_dev && a.st_ino == b.st_ino
               : answers_on_socket(server->home, port);
}

/* pg_ctl trusts the number in the lock file, and so would take the original's server for a copy's.
 * Were this wrong, PostgreSQL would still notice the other's shared memory, and refuse to start. */
long server_port(const struct server *server, const char *data)
{
    long process = number_in(server->home, data, "postmaster.pid", 1);
    long port = number_in(server->home, data, "postmaster.pid", 4);
    if (process <= 0 || (kill((pid_t)process, 0) < 0 && errno == ESRCH))
        return 0;
    if (is_serving(server, data, process, port))
        return port;
    AUTO_FREE char *lock = string_format("%s/%s/postmaster.pid", server->home, data);
    AUTO_FREE char *socket_lock = string_format("%s/.s.PGSQL.%ld.lock", server->home, port);
    unlink(socket_lock);
    unlink(lock);
    return 0;
}

bool server_start(const struct server *server, const char *data, long port, struct error *error)
{
    /* Started by the unit, it may not make code at run time, so no client's query may use JIT. */
    AUTO_FREE char *options =
        string_format("-c listen_addresses= -c port=%ld -c unix_socket_permissions=0700 "
                      "-c unix_socket_directories=" SERVER_HOME " -c jit=off",
                      port);
    return server_run(server, data, NULL,
                      ARGUMENTS("pg_ctl", "start", "--wait", "--timeout=600", "-o", options),
                      error);
}

bool server_stop(const struct server *server, const char *data, struct error *error)
{
    return !server_port(server, data) ||
           server_run(server, data, NULL,
                      ARGUMENTS("pg_ctl", "stop", "--wait", "--timeout=600", "--mode=fast"), error);
}
