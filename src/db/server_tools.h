/* Finds and runs PostgreSQL's own programs, as the owner of a cluster's folder. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* The cluster's folder as those programs see it: an inherited descriptor. That path is short, safe
 * in a shell command, and open to a user who may not enter the folders above it. */
#define SERVER_HOME "/proc/self/fd/3"

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

struct server {
    char *home;
    char *tools;
    uid_t user;
    gid_t group;
};

/* Finds the programs of the version that made HOME/data, or else the newest. The variable
 * PGBIN names those for a new cluster, or for one whose version is not installed. PATH is not used.
 */
bool server_find(struct server *server, const char *home, struct error *error);
void server_free(struct server *server);

/* Runs a program on HOME/`data`, with `input` if not NULL, and its output in HOME/server.log.
 * With `status`, any exit status is a result; without, only 0 is. */
bool server_run(const struct server *server, const char *data, const char *input,
                const char *const *arguments, int *status, struct error *error);
