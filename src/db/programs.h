/* Finds the installed PostgreSQL programs, and runs the clients among them.
 *
 * They are looked for where Debian's and PostgreSQL's own packages put them, and in the folder that
 * the variable PGBIN names. PATH is not used. */
#pragma once

#include "db/db.h"

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum {
    OLDEST_POSTGRESQL = 15,
    NEWEST_POSTGRESQL = 40 /* that is looked for */
};

struct programs {
    char *folder;
    long version;
};

/* Finds the program `name` in the first version that has it, going from `first` up or down to
 * `last`. */
bool programs_find(struct programs *found, const char *name, long first, long last);

/* The server programs for a new cluster: PGBIN's, or else the newest. */
bool programs_find_newest(struct programs *found, struct error *error);
void programs_free(struct programs *programs);

/* Runs a client against the database of `db`, as this user, with `in` and `out` as its input and
 * output unless they are -1. It is of the server's version or a later one, or failing that of
 * `oldest` or a later one. */
bool programs_run_client(const struct db *db, long oldest, const char *const *arguments, int in,
                         int out, struct error *error);
