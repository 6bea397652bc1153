/* The private PostgreSQL cluster in ARCHIVE/postgres, for an archive with no database configured.
 * It listens on a Unix socket in that folder alone, which is closed to other users. */
#pragma once

#include "db/db.h"

struct server;

/* It only names the socket. */
enum {
    CLUSTER_PORT = 5432
};

/* Removes the PG* variables, which are meant for other servers. Call it before any thread starts.
 */
void cluster_clear_environment(void);

bool cluster_exists(const char *archive);

/* Connects, having created and started the cluster if need be. The server outlives the process. */
struct db *cluster_connect(const char *archive, struct error *error);

/* The URI of an existing cluster. The caller frees it. */
char *cluster_url(const char *archive, long port, struct error *error);

/* Finds the cluster's programs, and keeps others from starting it until `*lock` is closed. */
bool cluster_take_charge(const char *archive, struct server *server, int *lock,
                         struct error *error);

/* Stops the server; `*was_running` says whether there was one. */
bool cluster_stop(const char *archive, bool *was_running, struct error *error);
