/* Runs PostgreSQL's server programs, as the owner of a cluster's folder. */
#pragma once

#include <sys/types.h>

#include "db/programs.h"

/* The cluster's folder as those programs see it: an inherited descriptor. That path is short, safe
 * in a shell command, and open to a user who may not enter the folders above it. */
#define SERVER_HOME "/proc/self/fd/3"

struct server {
    char *home;
    struct programs programs;
    uid_t user;
    gid_t group;
};

/* Finds the programs of the version that made HOME/`data`; the newest if there is none, or
 * `data` is NULL. */
bool server_find(struct server *server, const char *home, const char *data, struct error *error);
void server_free(struct server *server);

/* Runs a program on HOME/`data`, with `input` if not NULL, and its output in HOME/server.log. */
bool server_run(const struct server *server, const char *data, const char *input,
                const char *const *arguments, struct error *error);

/* Makes a cluster without a database in HOME/`data`, in place of whatever is there. */
bool server_create(const struct server *server, const char *data, struct error *error);

/* The port of the server that runs on HOME/`data`, or 0 if none does. A lock file that was copied
 * from a running server is removed. */
long server_port(const struct server *server, const char *data);

bool server_start(const struct server *server, const char *data, long port, struct error *error);

/* Does nothing if it is not running. */
bool server_stop(const struct server *server, const char *data, struct error *error);
