/* A connection to PostgreSQL. Values are always bound, never pasted into a statement. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "base/error.h"

struct db;
struct rows;

/* Parameters as text, where NULL is SQL's null. */
struct params {
    const char *const *values;
    int count;
};

#define PARAMS(...)                                                                                \
    ((struct params){(const char *const[]){__VA_ARGS__},                                           \
                     (int)(sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))})
#define NO_PARAMS ((struct params){0})

/* A number as a parameter: PARAMS(number_text(7).text). */
struct number_text {
    char text[24];
};
struct number_text number_text(long long number);

/* A connection string, a URI or a database's name, as libpq takes them. */
struct db *db_open(const char *conninfo, struct error *error);
void db_close(struct db **address);

/* The major version. */
long db_server_version(const struct db *db);

/* Adds the PG* variables, as "NAME=value", with which another program reaches the same database. */
void db_add_variables(const struct db *db, struct strings *variables);

/* Finds out whether an idle connection has died, which shows only when it is used. */
bool db_is_alive(struct db *db);

/* Asks the server to end the statement that any connection of this process is running.
 * Safe from any thread. */
void db_cancel_all(void);

/* Runs any number of statements. */
bool db_run(struct db *db, const char *script, struct error *error);

/* Runs one statement. The caller frees the rows. */
struct rows *db_query(struct db *db, const char *statement, struct params params,
                      struct error *error);

/* As db_query(), for its first cell, or "" if there is none. The caller frees it. */
char *db_value(struct db *db, const char *statement, struct params params, struct error *error);

/* As db_query(), for a statement whose rows do not matter. */
bool db_do(struct db *db, const char *statement, struct params params, struct error *error);

/* Calls `visit` for each row as it arrives, as row 0 of `row`, so that memory stays flat.
 * `visit` must not use the connection. */
typedef void row_visitor(void *context, const struct rows *row);
bool db_each(struct db *db, const char *statement, struct params params, row_visitor *visit,
             void *context, struct error *error);

/* Fails also when the server answers a commit by rolling back. */
bool db_commit(struct db *db, struct error *error);

/* Ends a transaction or a COPY if there is one, and ignores a connection that is gone. */
void db_rollback(struct db *db);

size_t rows_count(const struct rows *rows);
size_t rows_width(const struct rows *rows);
const char *rows_name(const struct rows *rows, size_t column);

/* Null reads as "", 0 and false. */
const char *rows_text(const struct rows *rows, size_t row, size_t column);
long rows_number(const struct rows *rows, size_t row, size_t column);
bool rows_truth(const struct rows *rows, size_t row, size_t column);
void rows_free(struct rows **rows);

/* The raw side of COPY FROM STDIN; see copy.h. db_copy_end() with a `failure` abandons it. */
bool db_copy_begin(struct db *db, const char *statement, size_t *columns, struct error *error);
bool db_copy_send(struct db *db, const char *bytes, size_t size, struct error *error);
bool db_copy_end(struct db *db, const char *failure, struct error *error);
