#include "db/programs.h"

#include <errno.h> /* IWYU pragma: keep, for TEMP_FAILURE_RETRY */
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"
#include "base/utf8.h"

/* Runs the program `arguments[0]` of `folder`. Its complaints become the error's detail. */
static bool run(const char *folder, const char *const *arguments, char **variables, int in, int out,
                struct error *error)
{
    AUTO(strings_free) struct strings words = {0};
    strings_add(&words, path_join(folder, *arguments));
    for (size_t i = 1; arguments[i]; i++)
        strings_add(&words, string_copy(arguments[i]));
    strings_add(&words, NULL);

    AUTO_CLOSE int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    AUTO_CLOSE int complaints = memfd_create("complaints", MFD_CLOEXEC);
    AUTO(posix_spawn_file_actions_destroy) posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, in < 0 ? nothing : in, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out < 0 ? nothing : out, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDERR_FILENO);
    pid_t child;
    int status = 0;
    errno = posix_spawn(&child, *words.items, &actions, NULL, words.items, variables);
    if (errno || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not run %s", *words.items);
    if (!status)
        return true;
    error_set(error, ERROR_UNAVAILABLE, "%s failed", *arguments);
    ssize_t size = pread(complaints, error->detail, sizeof error->detail - 1, 0);
    error->detail[size > 0 ? size : 0] = '\0';
    utf8_mend(error->detail);
    return false;
}

static bool has(const char *folder, const char *name)
{
    AUTO_FREE char *path = path_join(folder, name);
    return access(path, X_OK) == 0;
}

/* It prints "pg_dump (PostgreSQL) 15.4". 0 if it is not there. */
static long version_in(const char *folder, const char *name)
{
    if (!folder || !*folder || !has(folder, name))
        return 0;
    AUTO_CLOSE int out = memfd_create("version", MFD_CLOEXEC);
    char line[128] = "";
    struct error ignored;
    return run(folder, ARGUMENTS(name, "--version"), environ, -1, out, &ignored) &&
                   pread(out, line, sizeof line - 1, 0) > 0
               ? strtol(line + strcspn(line, "0123456789"), NULL, 10)
               : 0;
}

/* Takes over `folder`. */
static bool try_folder(struct programs *found, char *folder, const char *name)
{
    string_replace(&found->folder, folder);
    return has(folder, name);
}

bool programs_find(struct programs *found, const char *name, long first, long last)
{
    /* Their versions are not in their names, and are asked for when the time comes. */
    const char *const others[] = {getenv("PGBIN"), "/usr/local/pgsql/bin", "/usr/bin"};
    long versions[COUNT_OF(others)] = {0};
    for (long version = first, step = first < last ? 1 : -1; version != last + step;
         version += step) {
        found->version = version;
        if (try_folder(found, string_format("/usr/lib/postgresql/%ld/bin", version), name) ||
            try_folder(found, string_format("/usr/pgsql-%ld/bin", version), name))
            return true;
        for (size_t i = 0; i < COUNT_OF(others); i++) {
            if (version == first)
                versions[i] = version_in(others[i], name);
            if (versions[i] == version)
                return try_folder(found, string_copy(others[i]), name);
        }
    }
    return false;
}

bool programs_find_newest(struct programs *found, struct error *error)
{
    const char *named = getenv("PGBIN");
    if (named && *named) {
        *found = (struct programs){string_copy(named), version_in(named, "initdb")};
        return found->version || error_set(error, ERROR_USAGE,
                                           "PGBIN is \"%s\", and that folder has no initdb", named);
    }
    if (programs_find(found, "initdb", NEWEST_POSTGRESQL, OLDEST_POSTGRESQL))
        return true;
    error_set(error, ERROR_UNAVAILABLE, "PostgreSQL %d or later is not installed",
              OLDEST_POSTGRESQL);
    return error_hint(error, "Install the postgresql package, or name a server with --database.");
}

void programs_free(struct programs *programs)
{
    string_replace(&programs->folder, NULL);
}

bool programs_run_client(const struct db *db, long oldest, const char *const *arguments, int in,
                         int out, struct error *error)
{
    long version = db_server_version(db);
    AUTO(programs_free) struct programs client = {0};
    if (!programs_find(&client, *arguments, version, NEWEST_POSTGRESQL) &&
        !programs_find(&client, *arguments, version, oldest)) {
        error_set(error, ERROR_UNAVAILABLE, "%s of PostgreSQL %ld or later is not installed",
                  *arguments, oldest);
        return error_hint(error, "Install the package postgresql-client-%ld.", version);
    }

    /* Not on the command line, where other users could read a password. */
    AUTO(strings_free) struct strings variables = {0};
    db_add_variables(db, &variables);
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "PG", 2) != 0)
            strings_add(&variables, string_copy(*variable));
    strings_add(&variables, NULL);
    return run(client.folder, arguments, variables.items, in, out, error);
}
