#include "stage/stage.h"

#include <assert.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/utf8.h"
#include "stage/stagers.h"
#include "stage/staging.h"
#include "text/damage.h"

void stage_reject(struct stage *stage, const char *format, ...)
{
    struct buffer *problem = &stage->table->row.problem;
    if (problem->size)
        return;
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, _(format), arguments);
    va_end(arguments);
    utf8_mend(text);
    buffer_add_text(problem, text);
}

size_t tag_depth(const char *paths)
{
    size_t deepest = 1;
    for (size_t depth = 1; paths && *paths; paths++) {
        if (*paths == '|')
            depth = 1;
        else if (*paths == '/' && ++depth > deepest)
            deepest = depth;
    }
    return deepest;
}

bool stage_check_length(struct stage *stage, enum field field, size_t size)
{
    if (size > LIMIT_KEY)
        stage_reject(stage,
                     "the %s has a value over the limit of 1,000 bytes for keys, names and tags",
                     field_name(field));
    return size <= LIMIT_KEY;
}

void stage_check_result(struct stage *stage, enum field field, const char *value)
{
    if (text_is_formula_error(value))
        stage_reject(stage, "the %s is %s, the error of a formula", field_name(field), value);
    else if (id_has_lost_digits(value))
        stage_reject(stage, "the %s %.60s has lost digits; format its column as text",
                     field_name(field), value);
}

const char *stage_require(struct stage *stage, enum field field)
{
    const char *value = stage->values[field];
    if (!is_filled(value))
        stage_reject(stage, "the row has no %s", field_name(field));
    else
        stage_check_result(stage, field, value);
    return value && stage_check_length(stage, field, strlen(value)) ? value : "";
}

void stage_text(struct stage *stage, enum field field)
{
    copy_add(&stage->columns, stage->table->row.meant[field]);
}

void stage_newer_text(struct stage *stage, enum field field)
{
    stage_begin_uncounted(stage);
    stage_text(stage, field);
    if (stage->values[field]) {
        copy_add(&stage->content, field_name(field));
        copy_add(&stage->content, stage->values[field]);
    }
    stage_end_uncounted(stage);
}

void stage_texts(struct stage *stage)
{
    for (enum field field = FIELD_EXTRA;
         (field = field_next_text(field, stage->table->kind)) < FIELD_COUNT;)
        (field <= FIELD_LAST_OF_FIRST_RELEASE ? stage_text : stage_newer_text)(stage, field);
}

void stage_begin_uncounted(struct stage *stage)
{
    assert(stage->counted <= stage->columns.size);
    buffer_add(&stage->content, buffer_text(&stage->columns) + stage->counted,
               stage->columns.size - stage->counted);
}

void stage_end_uncounted(struct stage *stage)
{
    stage->counted = stage->columns.size;
}

long stage_position(struct stage *stage, enum field field)
{
    const char *text = stage_require(stage, field);
    char *rest;
    long number = strtol(text, &rest, 10);
    /* Some programs write whole numbers as 3.0. */
    if (!strcmp(rest, ".0") || !strcmp(rest, ",0") || !strcmp(rest, "."))
        rest += strlen(rest);
    if (*rest || number < 1 || number > INT32_MAX)
        stage_reject(stage, "the %s \"%.60s\" is not a whole number from 1 up", field_name(field),
                     text);
    copy_add_integer(&stage->columns, number);
    return number;
}

void stage_extra(struct stage *stage)
{
    const struct table *table = stage->table;
    struct buffer *json = &stage->scratch;
    buffer_cut(json, 0);
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[table->by_header[i]];
        if (column->field != FIELD_EXTRA || !column->is_given ||
            (!column->has_header && !column->text.size))
            continue;
        buffer_add_char(json, json->size ? ',' : '{');
        buffer_add_json(json, column_extra_name(column));
        buffer_add_char(json, ':');
        if (column->text.size)
            buffer_add_json(json, column->text.data);
        else
            buffer_add_text(json, "null");
    }
    if (json->size)
        buffer_add_char(json, '}');
    copy_add_jsonb(&stage->columns, json->size ? json->data : NULL);
}

void stage_choice(struct stage *stage, enum field field, const char *choices, const char *fallback)
{
    const char *value = stage->values[field];
    if (!is_filled(value)) {
        copy_add(&stage->columns, value ? fallback : NULL);
        return;
    }
    AUTO_FREE char *squeezed = text_squeeze(value);
    const char *rest = choices;
    for (struct span entry; span_next_entry(&rest, ',', &entry);) {
        AUTO_FREE char *choice = string_slice(entry.text, entry.size);
        AUTO_FREE char *plain = text_squeeze(choice);
        if (!strcmp(plain, squeezed)) {
            copy_add(&stage->columns, choice);
            return;
        }
    }
    stage_reject(stage, "the %s \"%.60s\" is none of %s", field_name(field), value, choices);
}

int stage_truth(struct stage *stage, enum field field)
{
    if (!is_filled(stage->values[field]))
        return stage->values[field] ? 0 : -1;
    AUTO_FREE char *word = text_lower(stage->values[field]);
    bool is_true = text_is_among(word, "true t yes y 1 x wahr ja j");
    if (!is_true && !text_is_among(word, "false f no n 0 falsch nein"))
        stage_reject(stage, "the %s \"%.60s\" is neither true nor false", field_name(field),
                     stage->values[field]);
    return is_true;
}

void stage_action(struct stage *stage, const char *allowed)
{
    static const char *const actions[] = {"delete", "merge", "rename"};
    const char *value = stage->values[FIELD_ACTION];
    if (!is_filled(value))
        return;
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        if (!strcasecmp(value, actions[i]) &&
            (stage->is_command || text_is_among(actions[i], allowed)))
            stage->action = actions[i];

    if (!stage->action)
        stage_reject(stage, "the action \"%.60s\" is not %s", value, _(allowed));
    else if (!stage->may_correct)
        stage_reject(stage, "the inbox takes rows that %s only with the setting allow_deletes on",
                     stage->action);
}

bool stage_row(struct stage *stage)
{
    struct buffer *buffers[] = {&stage->key, &stage->key_scope, &stage->columns, &stage->content,
                                &stage->lists};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_cut(buffers[i], 0);
    stage->counted = 0;
    stage->action = NULL;
    stage->is_key_an_id = false;
    stage->has_lost_id = false;
    if (!stage->table->row.problem.size)
        stager_of(stage->table->kind)->stage_row(stage);
    else if (stage->table->kind == KIND_DOCUMENTS)
        stage_key(stage, FIELD_INDEX);
    stage_begin_uncounted(stage);
    return !stage->has_failed;
}

static bool is_suspect(const struct stage *stage)
{
    const struct table *table = stage->table;
    for (size_t i = 0; i < table->column_count; i++)
        if (text_may_be_damaged(buffer_text(&table->columns[i].text)))
            return true;
    return stage->has_lost_id || table->has_suspect_header;
}

static bool send_row(struct stage *stage, struct staging *staging, struct error *error)
{
    const struct row *row = &stage->table->row;
    if (!stage_row(stage))
        return false;
    if (stage->survey == ORDERS_WANTED && !(stage_survey_dates(stage, error) && stage_row(stage)))
        return false;

    /* Over the fields as they are staged, so that neither dialect nor column order matters. */
    hash_add(stage->hash, buffer_text(&stage->content), stage->content.size);
    if (stage->action)
        hash_add(stage->hash, stage->action, strlen(stage->action));
    struct digest fingerprint = hash_finish(stage->hash);

    struct staged_common common = {.row = row->number,
                                   .line = row->line,
                                   .fingerprint = fingerprint.hex,
                                   .action = stage->action,
                                   .is_key_an_id = stage->is_key_an_id,
                                   .collection =
                                       stage->key_scope.size ? stage->key_scope.data : NULL,
                                   .is_suspect = is_suspect(stage),
                                   .as_exported = row->values[FIELD_AS_EXPORTED]};
    const char *origin = stage->table->reader->origin;
    AUTO_FREE char *problem =
        row->problem.size && origin ? string_format("\"%s\": %s", origin, row->problem.data) : NULL;
    if (row->problem.size)
        common.problem = problem ? problem : row->problem.data;
    /* A rejected letter keeps its key, so that once mended it cannot overwrite a twin. */
    if (!common.problem || stage->table->kind == KIND_DOCUMENTS)
        common.key = buffer_text(&stage->key);
    return staging_add(staging, &common, &stage->columns, error);
}

bool stage_table(struct stage *stage, struct db *db, void (*progress)(double fraction),
                 struct error *error)
{
    struct table *table = stage->table;
    AUTO(staging_free) struct staging staging = {0};
    if (!staging_begin(&staging, db, table->kind, error))
        return false;

    stage->values = table->row.values;
    stage->words = &staging.words;
    stage->error = error;
    stage->hash = hash_new();
    stage->dates = (struct date_context){.today = day_today()};
    enum step step;
    while ((step = table_next(table, error)) == STEP_ITEM && send_row(stage, &staging, error))
        if (progress && table->row.number % 1024 == 0)
            progress(table->reader->progress);
    stage_free(stage);
    return step == STEP_END && staging_end(&staging, error);
}

void stage_free(struct stage *stage)
{
    hash_free(&stage->hash);
    buffer_free(&stage->content);
    buffer_free(&stage->lists);
    buffer_free(&stage->key);
    buffer_free(&stage->key_scope);
    buffer_free(&stage->columns);
    buffer_free(&stage->scratch);
}
