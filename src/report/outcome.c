#include "report/outcome.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "db/sql.h"

enum {
    REJECTIONS_LOGGED = 50
};

static struct strings strings_in(const char *json)
{
    struct strings texts = {0};
    json_auto_t *array = json_loads(json, 0, NULL);
    for (size_t i = 0; i < json_array_size(array); i++)
        strings_add(&texts, string_copy(json_string_value(json_array_get(array, i))));
    return texts;
}

static struct outcome outcome_of(const struct rows *row)
{
    size_t column = 0;
    struct outcome outcome = {.import = rows_number(row, 0, column++)};
    char **texts[] = {&outcome.file,  &outcome.kind, &outcome.started_at,
                      &outcome.error, &outcome.hint, &outcome.reading};
    long *numbers[] = {&outcome.rows,    &outcome.created,  &outcome.updated, &outcome.unchanged,
                       &outcome.deleted, &outcome.rejected, &outcome.review,  &outcome.undone_by};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = string_copy(rows_text(row, 0, column++));
    outcome.warnings = strings_in(rows_text(row, 0, column++));
    outcome.repairs = strings_in(rows_text(row, 0, column++));
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        *numbers[i] = rows_number(row, 0, column++);
    outcome.is_held = rows_truth(row, 0, column);
    return outcome;
}

bool outcome_load(struct db *db, long import, struct outcome *outcome, struct error *error)
{
    AUTO(rows_free)
    struct rows *rows =
        db_query(db, sql("report/imports.sql"), PARAMS(number_text(import).text), error);
    if (rows && !rows_count(rows)) {
        error_set(error, ERROR_DATA, "there is no import %ld", import);
        return error_hint(error, "List the imports with \"accession log\".");
    }
    if (rows) {
        outcome_free(outcome);
        *outcome = outcome_of(rows);
    }
    return rows != NULL;
}

struct visitor {
    outcome_visitor *visit;
    void *context;
};

static void visit_row(void *context, const struct rows *row)
{
    const struct visitor *visitor = context;
    AUTO(outcome_free) struct outcome outcome = outcome_of(row);
    visitor->visit(visitor->context, &outcome);
}

bool outcome_each(struct db *db, outcome_visitor *visit, void *context, struct error *error)
{
    return db_each(db, sql("report/imports.sql"), PARAMS(NULL), visit_row,
                   &(struct visitor){visit, context}, error);
}

void outcome_free(struct outcome *outcome)
{
    free(outcome->file);
    free(outcome->kind);
    free(outcome->started_at);
    free(outcome->error);
    free(outcome->hint);
    free(outcome->reading);
    strings_free(&outcome->warnings);
    strings_free(&outcome->repairs);
    *outcome = (struct outcome){0};
}

const char *outcome_word(const struct outcome *outcome)
{
    if (*outcome->error)
        return "refused";
    return outcome->is_preview ? "dry-run" : "imported";
}

static void add_text_member(struct buffer *out, const char *name, const char *text)
{
    buffer_add_format(out, ", \"%s\": ", name);
    if (*text)
        buffer_add_json(out, text);
    else
        buffer_add_text(out, "null");
}

void outcome_add_json_list(struct buffer *out, const char *name, const struct strings *texts)
{
    buffer_add_format(out, ", \"%s\": [", name);
    for (size_t i = 0; i < texts->count; i++) {
        buffer_add_text(out, i ? ", " : "");
        buffer_add_json(out, texts->items[i]);
    }
    buffer_add_char(out, ']');
}

void outcome_add_json(struct buffer *out, const struct outcome *outcome)
{
    struct number_text import = number_text(outcome->import);
    buffer_add_format(out, "\"import\": %s",
                      outcome->import && !outcome->is_preview ? import.text : "null");
    add_text_member(out, "file", outcome->file);
    add_text_member(out, "kind", outcome->kind);
    add_text_member(out, "outcome", outcome_word(outcome));
    buffer_add_format(out,
                      ", \"rows\": %ld, \"created\": %ld, \"updated\": %ld, \"unchanged\": %ld, "
                      "\"deleted\": %ld, "
                      "\"rejected\": %ld, \"review\": %ld",
                      outcome->rows, outcome->created, outcome->updated, outcome->unchanged,
                      outcome->deleted, outcome->rejected, outcome->review);
    outcome_add_json_list(out, "warnings", &outcome->warnings);
    if (*outcome->error) {
        add_text_member(out, "error", outcome->error);
        add_text_member(out, "hint", outcome->hint);
    }
}

void outcome_add_summary(struct buffer *out, const struct outcome *outcome)
{
    const struct {
        long count;
        const char *word;
    } parts[] = {{outcome->created, _("created")},
                 {outcome->updated, _("updated")},
                 {outcome->unchanged, _("unchanged")},
                 {outcome->deleted, _("deleted")},
                 {outcome->rejected, _("rejected")}};
    if (outcome->is_preview)
        buffer_add_text(out, _("Dry run"));
    else
        buffer_add_format(out, _("Import %ld"), outcome->import);
    buffer_add_format(out, ": %s (%s), %s", outcome->file, _(outcome->kind),
                      amount_of(outcome->rows, "row").text);
    for (size_t i = 0, listed = 0; i < COUNT_OF(parts); i++)
        if (parts[i].count)
            buffer_add_format(out, "%s %s %s", listed++ ? "," : ":",
                              amount_of(parts[i].count, "").text, parts[i].word);
    if (outcome->review)
        buffer_add_format(out, "; %s", amount_of(outcome->review, "question").text);
    if (outcome->warnings.count)
        buffer_add_format(out, "; %s", amount_of((long)outcome->warnings.count, "warning").text);
}

static void log_refusal(const struct outcome *outcome)
{
    struct error refusal;
    int size = (int)strcspn(outcome->error, "\n");
    error_set(&refusal, ERROR_DATA, "%.*s", size, outcome->error);
    error_wrap(&refusal,
               outcome->import ? N_("could not import \"%s\"") : N_("could not do \"%s\""),
               outcome->file);
    snprintf(refusal.detail, sizeof refusal.detail, "%s", outcome->error + size);
    error_hint(&refusal, "%s", outcome->hint);
    log_error(&refusal);
}

static void log_rejection(void *file, const struct rows *row)
{
    const char *line = rows_text(row, 0, 0);
    if (*line)
        log_warning("\"%s\", line %s: %s", (char *)file, line, rows_text(row, 0, 1));
    else
        log_warning("%s", rows_text(row, 0, 1));
}

bool outcome_log_trouble(struct db *db, const struct outcome *outcome, struct error *error)
{
    if (*outcome->error) {
        log_refusal(outcome);
        return true;
    }
    for (size_t i = 0; i < outcome->warnings.count; i++)
        log_warning("\"%s\": %s", outcome->file, outcome->warnings.items[i]);

    if (outcome->rejected &&
        !db_each(db, sql("report/rejections.sql"),
                 PARAMS(number_text(outcome->import).text, number_text(REJECTIONS_LOGGED).text),
                 log_rejection, outcome->file, error))
        return false;
    if (outcome->rejected > REJECTIONS_LOGGED && !outcome->is_preview)
        log_warning("\"%s\": \"accession show %ld\" lists all %s", outcome->file, outcome->import,
                    amount_of(outcome->rejected, "rejected row").text);
    return true;
}
