#include "import/importer.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/files.h"
#include "db/schema.h"
#include "db/sql.h"
#include "format/formats.h"
#include "import/answered_columns.h"
#include "import/doubles.h"
#include "import/letters.h"
#include "import/load.h"
#include "import/receipt.h"
#include "import/scans.h"
#include "table/kind.h"
#include "table/reading.h"
#include "text/text.h"

enum {
    RACE_ATTEMPTS = 4,
    HELD_CHANGES = 101 /* one more than a report lists */
};

struct job {
    const struct importer *importer;
    bool (*work)(struct job *job, struct error *error);
    const char *title;
    struct input *inputs; /* none for a request */
    size_t count;
    const char *const *cells;
    long undone;

    /* What the work found out, also if it failed. */
    const char *kind;
    char *reading;
    struct digest digest;
    char *accident;     /* why the inbox holds the file, if it does, */
    char *held_changes; /* and what it would change, as JSON */
};

static bool work_on_rows(struct job *job, struct table *table, bool is_open, struct error *error)
{
    struct load load = {job->importer, job->title, .is_command = job->cells != NULL};
    job->kind = kind_traits(table->kind)->name;
    bool is_loaded = is_open && load_table(&load, table, error);
    if (!job->cells)
        string_replace(&job->reading, reading_describe(table, job->title));
    return is_loaded;
}

static bool work_on_table(struct job *job, struct error *error)
{
    struct input *input = job->inputs;
    if (input->flaw)
        return error_set(error, ERROR_DATA, "%s", input->flaw);
    AUTO_CLOSE int fd = input_open(input, error);
    if (fd < 0 || !input_digest(input, fd, &job->digest, error))
        return false;
    AUTO(strings_free) struct strings answered = {0};
    if (!answered_columns_read(job->importer->db, &answered, error))
        return false;
    struct settings settings = *job->importer->settings;
    settings.answered_columns = answered;
    AUTO(table_close) struct table table = {0};
    AUTO_FREE char *stem = path_stem(job->title);
    bool is_open = table_open(&table, fd, input->format, &settings, input->sheet, error);
    if (is_open)
        table.reader->file_stem = stem;
    return work_on_rows(job, &table, is_open, error);
}

/* A file whose row is rejected has failed. */
static void note_flaw(void *context, const struct rows *rejection)
{
    const struct job *job = context;
    size_t row = (size_t)rows_number(rejection, 0, 0);
    assert(row >= 1 && row <= job->count);
    string_replace(&job->inputs[row - 1].flaw, string_copy(rows_text(rejection, 0, 1)));
}

static bool work_on_letters(struct job *job, struct error *error)
{
    AUTO(table_close) struct table table = {0};
    return letters_digest(job->inputs, job->count, &job->digest, error) &&
           work_on_rows(job, &table,
                        table_open_reader(&table, letters_reader_open(job->inputs, job->count),
                                          job->importer->settings, error),
                        error) &&
           db_each(job->importer->db,
                   "select row_no, cause from accession.rejections where import_id = "
                   "accession.current_import()",
                   NO_PARAMS, note_flaw, job, error);
}

static bool check_unchanged(const struct job *job, struct error *error)
{
    for (size_t i = 0; i < job->count; i++)
        if (!job->inputs[i].flaw && !input_check_unchanged(&job->inputs[i], error))
            return false;
    return true;
}

/* The disk writes the scans while the database merges them. What a scanner was still writing must
 * not get a name in the store. */
static bool work_on_scans(struct job *job, struct error *error)
{
    const struct importer *importer = job->importer;
    AUTO(store_end) struct store_batch batch = {0};
    job->kind = kind_traits(KIND_SCANS)->name;
    return (importer->is_preview ||
            store_begin(&batch, importer->settings->archive, job->count, error)) &&
           scans_stage(importer, &batch, job->inputs, job->count, error) &&
           load_staged_scans(&(struct load){importer, job->title, false}, error) &&
           check_unchanged(job, error) && (importer->is_preview || store_commit(&batch, error));
}

static bool work_on_cells(struct job *job, struct error *error)
{
    /* What the settings say of files has no bearing on a command. */
    struct settings plain = {0};
    AUTO(table_close) struct table table = {0};
    return work_on_rows(job, &table,
                        table_open_reader(&table, cells_reader_open(job->cells), &plain, error),
                        error);
}

static bool work_on_undo(struct job *job, struct error *error)
{
    job->kind = "undo";
    return db_do(job->importer->db, "call accession.undo($1)",
                 PARAMS(number_text(job->undone).text), error);
}

static bool begin(const struct job *job, struct error *error)
{
    const struct importer *importer = job->importer;
    const struct settings *settings = importer->settings;
    struct db *db = importer->db;
    return (importer->is_preview || (db_run(db, "begin", error) && schema_take_turn(db, error))) &&
           db_do(db, "call accession.open_import($1, $2)",
                 PARAMS(job->title, number_text(llround(settings->lock_timeout * 1000)).text),
                 error) &&
           db_run(db, "savepoint work", error);
}

/* Always fails. The changes are read now, since they are about to be rolled back. */
static bool refuse_accident(struct job *job, const char *accident, struct error *error)
{
    const char *hint = _("With strict, a likely accident is refused.");
    if (job->importer->is_inbox) {
        AUTO_FREE char *query = string_format("select coalesce(jsonb_agg(c), '[]') from (%s) c",
                                              sql("report/changes.sql"));
        struct db *db = job->importer->db;
        struct number_text most = number_text(HELD_CHANGES);
        AUTO(rows_free)
        struct rows *import = db_query(db, "select accession.current_import()", NO_PARAMS, error);
        AUTO(rows_free)
        struct rows *changes =
            import
                ? db_query(db, query, PARAMS(rows_text(import, 0, 0), most.text, most.text), error)
                : NULL;
        if (!changes)
            return false;
        string_replace(&job->accident, string_copy(accident));
        string_replace(&job->held_changes, string_copy(rows_text(changes, 0, 0)));
        hint = _("If it is meant, answer \"take\" to its question in review.xlsx. Otherwise there "
                 "is nothing to do.");
    }
    error_set(error, ERROR_DATA, "%s", accident);
    return error_hint(error, "%s", hint);
}

static bool do_work(struct job *job, struct error *error)
{
    struct db *db = job->importer->db;
    if (!db_run(db, "call accession.begin_work()", error) || !job->work(job, error) ||
        (!job->undone && !doubles_find(db, error)))
        return false;
    AUTO(rows_free)
    struct rows *first = db_query(db, "select * from accession.finish_import($1, $2, $3)",
                                  PARAMS(job->kind, job->reading, job->digest.hex), error);
    if (!first)
        return false;

    const char *cause = rows_text(first, 0, 1);
    if (*cause && !job->count)
        return error_set(error, ERROR_DATA, "%s", cause);
    if (*cause && job->importer->settings->strict) {
        error_set(error, ERROR_DATA, "%s%s", rows_text(first, 0, 0), cause);
        return error_hint(error, "With strict, one rejected row refuses the whole file.");
    }
    const char *accident = rows_text(first, 0, 2);
    if (*accident && (job->importer->is_inbox || job->importer->settings->strict))
        return refuse_accident(job, accident, error);
    return true;
}

/* The daemon waits for what may pass; a one-shot run has nothing to wait for. */
static bool is_refusal(const struct importer *importer, enum error_class class)
{
    return class == ERROR_DATA || class == ERROR_INTERNAL || class == ERROR_RACE ||
           (!importer->is_inbox && (class == ERROR_BUSY || class == ERROR_UNREADABLE));
}

/* Leaves the import's log entry written, as imported or as refused with `*refusal`. */
static bool attempt(struct job *job, struct error *refusal, struct error *error)
{
    const struct importer *importer = job->importer;
    struct db *db = importer->db;
    for (int attempts = 1;; attempts++) {
        bool is_done = do_work(job, refusal);
        /* A file that is still being written is neither imported nor blamed. */
        if ((is_done || refusal->class == ERROR_DATA) && !check_unchanged(job, refusal))
            is_done = false;
        if (is_done) {
            refusal->class = ERROR_NONE;
            return true;
        }
        if (!is_refusal(importer, refusal->class)) {
            *error = *refusal;
            return false;
        }
        if (!db_run(db, "rollback to work", error))
            return false;
        if (refusal->class != ERROR_RACE || attempts == RACE_ATTEMPTS)
            break;
    }
    AUTO_FREE char *cause =
        string_format("%s%s%s", refusal->message, *refusal->detail ? "\n" : "", refusal->detail);
    return db_do(db, "call accession.refuse_import($1, $2, $3, $4, $5)",
                 PARAMS(job->kind, job->reading, job->digest.hex, cause, refusal->hint), error) &&
           (!job->accident || db_do(db, "call accession.hold_file($1, $2)",
                                    PARAMS(job->accident, job->held_changes), error));
}

static bool run(struct job *job, struct outcome *outcome, struct error *error)
{
    const struct importer *importer = job->importer;
    struct db *db = importer->db;
    struct error refusal = {0};
    bool is_done = begin(job, error) && attempt(job, &refusal, error) &&
                   outcome_load(db, 0, outcome, error) && db_run(db, "release work", error);
    string_replace(&job->reading, NULL);
    string_replace(&job->accident, NULL);
    string_replace(&job->held_changes, NULL);
    if (importer->is_preview) {
        outcome->is_preview = true;
        return is_done;
    }

    /* A refused file is accounted for in the log. A refused request is not worth an entry. */
    if (is_done && refusal.class && !job->count)
        outcome->import = 0;
    else if (is_done)
        is_done = (!importer->is_inbox || receipts_write(db, job->inputs, job->count,
                                                         refusal.class != ERROR_NONE, error)) &&
                  db_do(db, "select pg_notify('accession_import', $1)",
                        PARAMS(number_text(outcome->import).text), error) &&
                  db_commit(db, error);
    db_rollback(db);
    return is_done;
}

bool importer_begin_preview(struct importer *importer, struct error *error)
{
    assert(!importer->is_inbox);
    importer->is_preview = true;
    return db_run(importer->db, "begin", error) && schema_take_turn(importer->db, error);
}

void importer_end_preview(struct importer *importer)
{
    db_rollback(importer->db);
    importer->is_preview = false;
}

bool importer_load(const struct importer *importer, struct input *inputs, size_t count,
                   struct outcome *outcome, struct error *error)
{
    bool are_scans = inputs->kind == KIND_SCANS;
    assert(count == 1 || (count && (are_scans || inputs->is_letter)));
    struct amount many =
        are_scans ? amount_of((long)count, "scan") : amount_of((long)count, "letter");
    AUTO_FREE char *title = text_from_file_name(count > 1 ? many.text : inputs->name);
    struct job job = {importer, work_on_table, title, inputs, .count = count};
    if (are_scans || count > 1)
        job.work = are_scans ? work_on_scans : work_on_letters;
    return run(&job, outcome, error);
}

bool importer_correct(const struct importer *importer, const char *title, const char *const *cells,
                      struct outcome *outcome, struct error *error)
{
    AUTO_FREE char *clean = text_from_file_name(title);
    return run(&(struct job){importer, work_on_cells, clean, .cells = cells}, outcome, error);
}

bool importer_undo(const struct importer *importer, long import, struct outcome *outcome,
                   struct error *error)
{
    AUTO_FREE char *title = string_format("undo %ld", import);
    return run(&(struct job){importer, work_on_undo, title, .undone = import}, outcome, error);
}
