#include "db/schema.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "db/sql.h"

/* The key is "accessio" in ASCII. Advisory locks are per database. */
static const char take_lock[] = "select pg_advisory_xact_lock(7017561928407214447)";

static const char record[] =
    "insert into accession.migrations (version, name, checksum) values ($1, $2, $3) "
    "on conflict (version) do update set checksum = $3, applied_at = now()";

/* Where the routines are, in the order in which they are installed: first the types and lists that
 * others name, and last what is generated from the others. A file goes by its longest match. */
static const char *const routine_places[] = {
    "merge/fields.sql",
    "import/work_tables.sql",
    "questions/questions.sql",
    "import/",
    "merge/",
    "rules/",
    "scans/",
    "questions/",
    "corrections/",
    "exports/",
    "kinds/",
    "report/labels.sql",
    "questions/dispatch.sql",
};

struct state {
    bool is_archive;
    long version;
    bool has_routines;
};

static bool is_in(const struct sql_file *file, const char *folder)
{
    return !strncmp(file->name, folder, strlen(folder));
}

/* Migrations are numbered from 1, in the order of their names. NULL past the last. */
static const struct sql_file *migration(long version)
{
    for (const struct sql_file *file = sql_files; file->name; file++)
        if (is_in(file, "migrations/") && !--version)
            return file;
    return NULL;
}

/* The file's entry in `routine_places`, or NULL if it holds no routines. */
static const char *place_of(const struct sql_file *file)
{
    const char *best = NULL;
    for (size_t i = 0; i < COUNT_OF(routine_places); i++)
        if (is_in(file, routine_places[i]) && (!best || strlen(routine_places[i]) > strlen(best)))
            best = routine_places[i];
    /* A kind's export is a query. */
    return strstr(file->name, "/export.sql") ? NULL : best;
}

static struct digest routines_checksum(void)
{
    AUTO(hash_free) struct hash *hash = hash_new();
    for (const struct sql_file *file = sql_files; file->name; file++)
        if (place_of(file))
            hash_add(hash, file->text, strlen(file->text));
    return hash_finish(hash);
}

static bool survey(struct db *db, struct state *state, struct error *error)
{
    AUTO(rows_free) struct rows *rows = db_query(db, sql("schema/survey.sql"), NO_PARAMS, error);
    if (!rows)
        return false;
    if (!rows_truth(rows, 0, 0))
        return error_set(error, ERROR_UNFIT,
                         "the database is PostgreSQL %s, and 15 or later is needed",
                         rows_text(rows, 0, 1));
    if (strcmp(rows_text(rows, 0, 2), "UTF8") != 0) {
        error_set(error, ERROR_UNFIT, "the database's encoding is %s, and UTF8 is needed",
                  rows_text(rows, 0, 2));
        return error_hint(error,
                          "Create one with: createdb --encoding=UTF8 --template=template0 NAME");
    }
    if (!rows_truth(rows, 0, 3))
        return error_set(error, ERROR_UNFIT,
                         "the database has no ICU collations, which are needed to ignore case");

    *state = (struct state){.is_archive = rows_truth(rows, 0, 4)};
    if (!state->is_archive && *rows_text(rows, 0, 5)) {
        error_set(error, ERROR_UNFIT, "the database has tables that are somebody else's: %s",
                  rows_text(rows, 0, 5));
        return error_hint(error, "Nothing was changed. Give the archive a database of its own.");
    }
    return true;
}

static bool read_state(struct db *db, struct state *state, struct error *error)
{
    if (!survey(db, state, error))
        return false;
    if (!state->is_archive)
        return true;

    AUTO(rows_free)
    struct rows *rows =
        db_query(db, "select version, checksum from accession.migrations order by version",
                 NO_PARAMS, error);
    for (size_t i = 0; rows && i < rows_count(rows); i++) {
        state->version = rows_number(rows, i, 0);
        const char *checksum = rows_text(rows, i, 1);
        const struct sql_file *file = migration(state->version);
        if (!state->version) {
            state->has_routines = !strcmp(checksum, routines_checksum().hex);
        } else if (!file) {
            error_set(error, ERROR_UNFIT,
                      "the database's schema (version %ld) is newer than this program",
                      state->version);
            return error_hint(error, "Nothing was changed. Upgrade accession.");
        } else if (strcmp(checksum, hash_text(file->text).hex) != 0) {
            return error_set(error, ERROR_UNFIT,
                             "the database was made with another text of %s: the checksums differ",
                             file->name);
        }
    }
    return rows != NULL;
}

static bool is_current(const struct state *state)
{
    return state->has_routines && !migration(state->version + 1);
}

static bool upgrade(struct db *db, const struct state *state, struct error *error)
{
    if (!db_run(db, sql(state->is_archive ? "schema/drop_routines.sql" : "schema/bootstrap.sql"),
                error))
        return false;

    const struct sql_file *file;
    for (long version = state->version + 1; (file = migration(version)); version++)
        if (!db_run(db, file->text, error) ||
            !db_do(db, record,
                   PARAMS(number_text(version).text, file->name, hash_text(file->text).hex), error))
            return error_wrap(error, "could not apply %s", file->name);

    /* Routines call each other in both directions, and use tables that each import makes. */
    if (!db_run(db, "set local check_function_bodies = off", error))
        return false;
    for (size_t i = 0; i < COUNT_OF(routine_places); i++)
        for (file = sql_files; file->name; file++)
            if (place_of(file) == routine_places[i] && !db_run(db, file->text, error))
                return error_wrap(error, "could not install %s", file->name);
    return db_do(db, record, PARAMS("0", "routines", routines_checksum().hex), error);
}

bool schema_take_turn(struct db *db, struct error *error)
{
    struct state state = {0};
    if (!db_run(db, take_lock, error) || !read_state(db, &state, error))
        return false;
    if (is_current(&state) || upgrade(db, &state, error))
        return true;
    /* Whatever went wrong, it is not the fault of the file that was to be imported. */
    if (error->class != ERROR_UNAVAILABLE && error->class != ERROR_STOPPED)
        error->class = ERROR_UNFIT;
    return false;
}

bool schema_ensure(struct db *db, bool may_create, struct error *error)
{
    struct state state = {0};
    if (!read_state(db, &state, error))
        return false;
    if (is_current(&state))
        return true;
    if (!state.is_archive && !may_create) {
        error_set(error, ERROR_DATA, "the database holds no archive yet");
        return error_hint(error, "Make one with \"accession init\", or by importing a file.");
    }
    bool is_done =
        db_run(db, "begin", error) && schema_take_turn(db, error) && db_commit(db, error);
    db_rollback(db);
    return is_done;
}
