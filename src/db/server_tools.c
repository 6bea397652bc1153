#include "db/server_tools.h"

#include <errno.h> /* IWYU pragma: keep, for TEMP_FAILURE_RETRY */
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"

enum {
    OLDEST = 15,
    NEWEST = 40,
    HOME_FD = 3
};

static long version_of(const char *home)
{
    AUTO_FREE char *path = path_join(home, "data/PG_VERSION");
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
    char text[16] = "";
    return fd >= 0 && read(fd, text, sizeof text - 1) > 0 ? strtol(text, NULL, 10) : 0;
}

static bool try_tools(struct server *server, char *folder)
{
    string_replace(&server->tools, folder);
    AUTO_FREE char *initdb = path_join(folder, "initdb");
    return access(initdb, X_OK) == 0;
}

bool server_find(struct server *server, const char *home, struct error *error)
{
    struct stat status;
    if (stat(home, &status) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not open \"%s\"", home);
    *server = (struct server){string_copy(home), NULL, status.st_uid, status.st_gid};

    long own = version_of(home);
    const char *named = getenv("PGBIN");
    if (!own && named && *named)
        return try_tools(server, string_copy(named)) ||
               error_set(error, ERROR_USAGE, "PGBIN is \"%s\", and that folder has no initdb",
                         named);

    long newest = NEWEST;
    long oldest = OLDEST;
    if (own)
        newest = oldest = own;
    for (long version = newest; version >= oldest; version--)
        if (try_tools(server, string_format("/usr/lib/postgresql/%ld/bin", version)) ||
            try_tools(server, string_format("/usr/pgsql-%ld/bin", version)))
            return true;
    const char *const others[] = {named, "/usr/local/pgsql/bin", "/usr/bin"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] && *others[i] && try_tools(server, string_copy(others[i])))
            return true;

    error_set(error, ERROR_UNAVAILABLE, "PostgreSQL %ld%s is not installed", oldest,
              own ? "" : " or later");
    return error_hint(error, "Install the postgresql package, or name a server with --database.");
}

void server_free(struct server *server)
{
    free(server->home);
    free(server->tools);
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
                const char *const *arguments, int *status, struct error *error)
{
    AUTO_FREE char *program = path_join(server->tools, arguments[0]);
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

    if (status && WIFEXITED(result))
        *status = WEXITSTATUS(result);
    else if (result)
        return fail(arguments[0], log, logged, log_path, error);
    return true;
}
