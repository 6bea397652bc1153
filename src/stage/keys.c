/* What identifies a row: a key of the archive, a number within one catalogue, or its content. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"
#include "stage/stage.h"
#include "text/identity.h"

enum {
    LONGEST_PART = 300
};

/* An edition may be a whole citation. A long one is cut, and told from others by its hash. */
static void add_part(struct buffer *key, const char *part)
{
    size_t size = utf8_prefix(part, LONGEST_PART);
    buffer_add(key, part, size);
    if (part[size])
        buffer_add_format(key, "…%.12s", hash_text(part).hex);
}

static const char *collection_of_row(const struct stage *stage)
{
    const char *own = stage->values[FIELD_COLLECTION];
    return is_filled(own) ? own : stage->collection;
}

static const char *extra_named(const struct table *table, const char *name)
{
    size_t size = strlen(name);
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[i];
        if (column->field == FIELD_EXTRA && column->text.size &&
            !strncasecmp(column->header, name, size) &&
            !column->header[size + strspn(column->header + size, " .:")])
            return column->text.data;
    }
    return NULL;
}

void stage_scope_fragment(const struct stage *stage, struct buffer *out, const char *id)
{
    if (*id == '#')
        add_part(out, collection_of_row(stage));
}

static void add_numbered(struct stage *stage, struct buffer *key, enum field field)
{
    const char *number = stage->values[field];
    stage_check_result(stage, field, number);
    const char *edition = NULL;
    if (stage->table->kind == KIND_DOCUMENTS && !(edition = extra_named(stage->table, "edition")))
        edition = extra_named(stage->table, "source");
    add_part(key, collection_of_row(stage));
    if (edition) {
        buffer_add_char(key, ':');
        add_part(key, edition);
    }
    buffer_add_char(key, ':');
    add_part(key, number);
}

static void hash_cell(struct hash *hash, const char *name, const char *text)
{
    hash_add(hash, name, strlen(name) + 1);
    hash_add(hash, text, strlen(text) + 1);
}

static const char *as_first_read(const struct column *column)
{
    return buffer_text(column->has_plain ? &column->plain : &column->text);
}

/* Of the filled cells as the first release read them, so that neither a new empty column nor a
 * better reading turns an old row into a new one. */
static void add_content(struct stage *stage)
{
    const struct table *table = stage->table;
    const char *values[FIELD_COUNT];
    memcpy(values, stage->values, sizeof values);
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[i];
        if (column->is_newly_read ||
            (column->has_plain && values[column->field] == column->text.data))
            values[column->field] = column->is_newly_read ? NULL : as_first_read(column);
    }
    for (enum field field = FIELD_TAG_PATH; field < FIELD_COUNT; field++)
        if (is_filled(values[field]))
            hash_cell(stage->hash, field_name(field), values[field]);
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[table->by_header[i]];
        if ((column->field == FIELD_EXTRA || column->is_newly_read) && !column->is_link &&
            *as_first_read(column))
            hash_cell(stage->hash, column->header, as_first_read(column));
    }
    buffer_add_format(&stage->key, SEPARATOR "%.16s" SEPARATOR "%.32s",
                      hash_text(collection_of_row(stage)).hex, hash_finish(stage->hash).hex);
}

static bool is_uuid(const char *text)
{
    for (const char *form = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"; *form; form++, text++)
        if (*form == '-' ? *text != '-' : !isxdigit((unsigned char)*text))
            return false;
    return !*text;
}

/* "ida" under "id" names a person anywhere, but "1" or "2a" only within its own register. */
static bool is_person_numbered(const struct stage *stage, enum field field, enum field numbered)
{
    const char *number = stage->values[numbered];
    return !is_filled(stage->values[field]) && is_filled(number) &&
           (isdigit((unsigned char)*number) ||
            stage->table->reader->content == CONTENT_PERSON_TREE);
}

void stage_add_person_id(struct stage *stage, struct buffer *out, enum field field,
                         enum field numbered)
{
    bool has_own = is_filled(stage->values[field]) || !is_filled(stage->values[numbered]);
    if (is_person_numbered(stage, field, numbered))
        add_numbered(stage, out, numbered);
    else
        identity_add(out, stage_require(stage, has_own ? field : numbered), false);
    if (!out->size)
        stage_reject(stage, "the %s stands for an unknown person", field_name(field));
}

void stage_key(struct stage *stage, enum field field)
{
    const struct table *table = stage->table;
    bool has_own = is_filled(stage->values[field]);
    bool has_number = is_filled(stage->values[FIELD_KEY]);
    bool may_lack_key = !stage->action &&
                        (field == FIELD_INDEX || (field == FIELD_PERSON_ID && !table->has[field]));

    bool is_keyless = !has_own && !has_number && may_lack_key;
    bool is_numbered = field == FIELD_PERSON_ID ? is_person_numbered(stage, field, FIELD_KEY)
                                                : !has_own && has_number;
    if (is_keyless || is_numbered)
        add_part(&stage->key_scope, collection_of_row(stage));
    if (is_keyless) {
        add_content(stage);
        return;
    }
    if (field == FIELD_PERSON_ID)
        stage_add_person_id(stage, &stage->key, field, FIELD_KEY);
    else if (is_numbered)
        add_numbered(stage, &stage->key, FIELD_KEY);
    else
        buffer_add_text(&stage->key, stage_require(stage, field));

    if (strstr(buffer_text(&stage->key), SEPARATOR))
        stage_reject(stage, "the key holds a control character");
    stage->is_key_an_id =
        stage_truth(stage, FIELD_KEY_IS_ID) == 1 && is_uuid(buffer_text(&stage->key));
}
