#include "db/db.h"

#include <assert.h>
#include <libpq-fe.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/stop.h"
#include "db/conninfo.h"
#include "db/sql.h"

struct db {
    PGconn *connection;
    PGcancel *cancel;
    bool is_copying;
    struct db *next;
};

static pthread_mutex_t open_lock = PTHREAD_MUTEX_INITIALIZER;
static struct db *open_connections;

struct number_text number_text(long long number)
{
    struct number_text result;
    snprintf(result.text, sizeof result.text, "%lld", number);
    return result;
}

static enum error_class class_of(const char *state)
{
    static const struct {
        const char *prefix;
        enum error_class class;
    } classes[] = {
        {"55P03", ERROR_BUSY},        /* lock_timeout */
        {"23505", ERROR_RACE},        /* someone made the same key, */
        {"23503", ERROR_RACE},        /* or deleted what a row refers to */
        {"40", ERROR_RACE},           /* deadlock */
        {"22", ERROR_DATA},           /* a value that cannot be stored */
        {"23", ERROR_DATA},           /* a constraint, perhaps another program's */
        {"54", ERROR_DATA},           /* too large */
        {"P0", ERROR_DATA},           /* raised by our own routines */
        {"42501", ERROR_UNFIT},       /* the role lacks a right */
        {"25006", ERROR_UNAVAILABLE}, /* a standby */
        {"08", ERROR_UNAVAILABLE},    {"53", ERROR_UNAVAILABLE}, {"57", ERROR_UNAVAILABLE},
        {"58", ERROR_UNAVAILABLE},    {"XX", ERROR_UNAVAILABLE},
    };
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (!strncmp(state, classes[i].prefix, strlen(classes[i].prefix)))
            return classes[i].class;
    return ERROR_INTERNAL;
}

static bool fail_connection(const PGconn *connection, const char *what, struct error *error)
{
    const char *message = PQerrorMessage(connection);
    return stop_check(error) && error_set(error, ERROR_UNAVAILABLE, "%s: %.*s", _(what),
                                          (int)strcspn(message, "\n"), message);
}

static bool fail(struct db *db, const PGresult *result, struct error *error)
{
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (!state || stop_is_requested())
        return fail_connection(db->connection, N_("lost the connection to the database"), error);

    enum error_class class = class_of(state);
    const char *detail = PQresultErrorField(
        result, class == ERROR_INTERNAL ? PG_DIAG_CONTEXT : PG_DIAG_MESSAGE_DETAIL);
    const char *hint = PQresultErrorField(result, PG_DIAG_MESSAGE_HINT);
    if (class == ERROR_BUSY) {
        error_set(error, class,
                  "conflict with an edit in progress: a row stayed locked past lock_timeout");
        return error_hint(error, "Nothing was changed. Try again when the editor has saved.");
    }
    error_set(error, class, "%s%s", *state == 'P' ? "" : _("the database says: "),
              PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
    snprintf(error->detail, sizeof error->detail, "%s", detail ? detail : "");
    return error_hint(error, "%s", hint ? hint : "");
}

/* Takes over `result`, and returns it if it is a success. */
static PGresult *checked(struct db *db, PGresult *result, struct error *error)
{
    ExecStatusType status = PQresultStatus(result);
    if (status != PGRES_FATAL_ERROR && status != PGRES_BAD_RESPONSE)
        return result;
    fail(db, result, error);
    PQclear(result);
    return NULL;
}

static bool succeeded(struct db *db, PGresult *result, struct error *error)
{
    result = checked(db, result, error);
    PQclear(result);
    return result != NULL;
}

static void ignore_notice(void *context, const PGresult *notice)
{
    (void)context;
    (void)notice;
}

static PGconn *connect_for(const char *conninfo, const char *target)
{
    /* What comes before dbname is a default, which the string may override. */
    const char *const keys[] = {"fallback_application_name",
                                "connect_timeout",
                                "keepalives_idle",
                                "target_session_attrs",
                                "dbname",
                                "client_encoding",
                                NULL};
    const char *const values[] = {
        "accession", getenv("PGCONNECT_TIMEOUT") ? NULL : "10", "60", target, conninfo, "UTF8",
        NULL};
    return memory_checked(PQconnectdbParams(keys, values, true));
}

static bool reports_on(const PGconn *connection, const char *parameter)
{
    const char *value = PQparameterStatus(connection, parameter);
    return value && !strcmp(value, "on");
}

/* Only a connection knows all the hosts, since they may come from a service file or a variable. */
static bool is_standby_among_several(PGconn *connection)
{
    if (!reports_on(connection, "in_hot_standby") &&
        !reports_on(connection, "default_transaction_read_only"))
        return false;
    bool are_several = false;
    PQconninfoOption *options = memory_checked(PQconninfo(connection));
    for (const PQconninfoOption *option = options; option->keyword; option++)
        are_several |=
            !strncmp(option->keyword, "host", 4) && option->val && strchr(option->val, ',');
    PQconninfoFree(options);
    return are_several;
}

struct db *db_open(const char *conninfo, struct error *error)
{
    if (!conninfo_check(conninfo, error))
        return NULL;
    struct db *db = memory_new(sizeof *db);
    db->connection = connect_for(conninfo, NULL);
    if (is_standby_among_several(db->connection)) {
        PQfinish(db->connection);
        db->connection = connect_for(conninfo, "read-write");
    }
    PQsetNoticeReceiver(db->connection, ignore_notice, NULL);
    if (PQstatus(db->connection) != CONNECTION_OK) {
        fail_connection(db->connection, N_("could not connect to the database"), error);
        return db_close(&db), NULL;
    }

    db->cancel = PQgetCancel(db->connection);
    pthread_mutex_lock(&open_lock);
    db->next = open_connections;
    open_connections = db;
    pthread_mutex_unlock(&open_lock);
    if (!db_run(db, sql("schema/session.sql"), error) ||
        !db_do(db, "select set_config('accession.language', $1, false)",
               PARAMS(language_current()->code), error))
        db_close(&db);
    return db;
}

void db_close(struct db **address)
{
    struct db *db = *address;
    if (!db)
        return;
    pthread_mutex_lock(&open_lock);
    for (struct db **link = &open_connections; *link; link = &(*link)->next) {
        if (*link == db) {
            *link = db->next;
            break;
        }
    }
    pthread_mutex_unlock(&open_lock);
    PQfreeCancel(db->cancel);
    PQfinish(db->connection);
    free(db);
    *address = NULL;
}

long db_server_version(const struct db *db)
{
    return PQserverVersion(db->connection) / 10000;
}

void db_add_variables(const struct db *db, struct strings *variables)
{
    /* Of several hosts, the one that was chosen. */
    PGconn *connection = db->connection;
    const char *const chosen[][2] = {{"PGHOST", PQhost(connection)},
                                     {"PGHOSTADDR", PQhostaddr(connection)},
                                     {"PGPORT", PQport(connection)},
                                     {"PGPASSWORD", PQpass(connection)},
                                     {"PGSERVICE", NULL}};
    PQconninfoOption *options = memory_checked(PQconninfo(connection));
    for (const PQconninfoOption *option = options; option->keyword; option++) {
        const char *value = option->val;
        for (size_t i = 0; option->envvar && i < COUNT_OF(chosen); i++)
            value = strcmp(option->envvar, chosen[i][0]) ? value : chosen[i][1];
        if (option->envvar && value && *value)
            strings_add(variables, string_format("%s=%s", option->envvar, value));
    }
    PQconninfoFree(options);
}

bool db_is_alive(struct db *db)
{
    struct error ignored;
    return db_run(db, "", &ignored);
}

void db_cancel_all(void)
{
    char ignored[256];
    pthread_mutex_lock(&open_lock);
    for (const struct db *db = open_connections; db; db = db->next)
        PQcancel(db->cancel, ignored, sizeof ignored);
    pthread_mutex_unlock(&open_lock);
}

bool db_run(struct db *db, const char *script, struct error *error)
{
    assert(!db->is_copying);
    return stop_check(error) && succeeded(db, PQexec(db->connection, script), error);
}

struct rows *db_query(struct db *db, const char *statement, struct params params,
                      struct error *error)
{
    assert(!db->is_copying);
    if (!stop_check(error))
        return NULL;
    return (struct rows *)checked(
        db,
        PQexecParams(db->connection, statement, params.count, NULL, params.values, NULL, NULL, 0),
        error);
}

char *db_value(struct db *db, const char *statement, struct params params, struct error *error)
{
    AUTO(rows_free) struct rows *rows = db_query(db, statement, params, error);
    return rows ? string_copy(rows_count(rows) ? rows_text(rows, 0, 0) : "") : NULL;
}

bool db_do(struct db *db, const char *statement, struct params params, struct error *error)
{
    AUTO(rows_free) struct rows *rows = db_query(db, statement, params, error);
    return rows != NULL;
}

/* Reads results to their end, which leaves the connection usable whatever they were. */
static bool drain(struct db *db, row_visitor *visit, void *context, struct error *error)
{
    bool is_good = true;
    for (PGresult *result; (result = PQgetResult(db->connection)); PQclear(result)) {
        if (is_good && PQresultStatus(result) == PGRES_FATAL_ERROR)
            is_good = fail(db, result, error);
        else if (PQresultStatus(result) == PGRES_SINGLE_TUPLE && visit)
            visit(context, (const struct rows *)result);
        else if (PQresultStatus(result) == PGRES_COPY_IN) /* its end could not be sent */
            return PQclear(result), fail(db, NULL, error);
    }
    return is_good;
}

bool db_each(struct db *db, const char *statement, struct params params, row_visitor *visit,
             void *context, struct error *error)
{
    if (!PQsendQueryParams(db->connection, statement, params.count, NULL, params.values, NULL, NULL,
                           0))
        return fail(db, NULL, error);
    PQsetSingleRowMode(db->connection);
    return drain(db, visit, context, error);
}

bool db_commit(struct db *db, struct error *error)
{
    PGresult *result = checked(db, PQexec(db->connection, "commit"), error);
    bool is_committed = result && !strcmp(PQcmdStatus(result), "COMMIT");
    if (result && !is_committed)
        error_set(error, ERROR_INTERNAL, "the transaction was rolled back");
    PQclear(result);
    return is_committed;
}

void db_rollback(struct db *db)
{
    struct error ignored;
    if (db->is_copying)
        db_copy_end(db, "abandoned", &ignored);
    PGTransactionStatusType status = PQtransactionStatus(db->connection);
    if (status == PQTRANS_INTRANS || status == PQTRANS_INERROR)
        PQclear(PQexec(db->connection, "rollback"));
}

bool db_copy_begin(struct db *db, const char *statement, size_t *columns, struct error *error)
{
    PGresult *result = checked(db, PQexec(db->connection, statement), error);
    db->is_copying = result != NULL;
    *columns = (size_t)PQnfields(result);
    PQclear(result);
    return db->is_copying;
}

bool db_copy_send(struct db *db, const char *bytes, size_t size, struct error *error)
{
    assert(db->is_copying && size <= INT_MAX);
    return PQputCopyData(db->connection, bytes, (int)size) == 1 || fail(db, NULL, error);
}

bool db_copy_end(struct db *db, const char *failure, struct error *error)
{
    db->is_copying = false;
    PQputCopyEnd(db->connection, failure);
    return drain(db, NULL, NULL, error) &&
           (PQstatus(db->connection) == CONNECTION_OK || fail(db, NULL, error));
}

size_t rows_count(const struct rows *rows)
{
    return (size_t)PQntuples((const PGresult *)rows);
}

size_t rows_width(const struct rows *rows)
{
    return (size_t)PQnfields((const PGresult *)rows);
}

const char *rows_name(const struct rows *rows, size_t column)
{
    return PQfname((const PGresult *)rows, (int)column);
}

const char *rows_text(const struct rows *rows, size_t row, size_t column)
{
    return PQgetvalue((const PGresult *)rows, (int)row, (int)column);
}

long rows_number(const struct rows *rows, size_t row, size_t column)
{
    return strtol(rows_text(rows, row, column), NULL, 10);
}

bool rows_truth(const struct rows *rows, size_t row, size_t column)
{
    return *rows_text(rows, row, column) == 't';
}

void rows_free(struct rows **rows)
{
    PQclear((PGresult *)*rows);
    *rows = NULL;
}
