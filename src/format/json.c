/* A JSON array of objects, JSON Lines, and the person tree. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/limits.h"
#include "format/formats.h"
#include "format/json_stream.h"

enum layout {
    LAYOUT_LINES,
    LAYOUT_ARRAY,
    LAYOUT_TREE
};
enum {
    SHEET_PERSONS,
    SHEET_RELATIONSHIPS
};

struct json_reader {
    struct reader reader;
    struct json_stream stream;
    enum layout layout;
    size_t sheet;
    bool is_first;
    bool is_done;
    json_t *person_ids; /* of a tree, by rowId */
    struct buffer text;
};

/* A list of plain values reads as "a|b"; anything deeper is kept as its JSON text. */
static void add_value(struct buffer *out, const json_t *value, bool is_in_list)
{
    if (json_is_string(value)) {
        buffer_add(out, json_string_value(value), json_string_length(value));
    } else if (json_is_real(value)) {
        buffer_add_format(out, "%.15g", json_real_value(value));
    } else if (json_is_array(value) && !is_in_list) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            buffer_add_text(out, i ? "|" : "");
            add_value(out, json_array_get(value, i), true);
        }
    } else if (value && !json_is_null(value)) {
        AUTO_FREE char *text = memory_checked(json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT));
        buffer_add_text(out, text);
    }
}

static struct span text_of(struct json_reader *json, const json_t *value)
{
    buffer_cut(&json->text, 0);
    add_value(&json->text, value, false);
    return (struct span){buffer_text(&json->text), json->text.size};
}

/* In a tree, persons go by their personId, or by their rowId when they have none. */
static void translate_tree_row(struct json_reader *json, json_t *row)
{
    if (json->sheet == SHEET_PERSONS) {
        json_t *row_id = json_object_get(row, "rowId");
        json_t *id = json_object_get(row, "personId");
        if (row_id && text_of(json, id).size) {
            /* A rowId that two persons have names neither, and its relationships are rejected. */
            json_t *known = json_object_get(json->person_ids, text_of(json, row_id).text);
            json_object_set(json->person_ids, buffer_text(&json->text),
                            !known || json_equal(known, id) ? id : json_null());
        } else if (row_id) {
            json_object_set(row, "key", row_id);
        }
        json_object_del(row, "rowId");
        return;
    }
    static const char *const ends[][2] = {{"personId", "key"}, {"relatedPersonId", "related_key"}};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        json_t *row_id = json_object_get(row, ends[i][0]);
        json_t *id = json_object_get(json->person_ids, text_of(json, row_id).text);
        id = json_is_null(id) ? NULL : id;
        if (row_id)
            json_object_set(row, ends[i][!id], id ? id : row_id);
        if (!id)
            json_object_del(row, ends[i][0]);
    }
}

static bool read_row(struct json_reader *json, struct error *error)
{
    struct record *record = &json->reader.record;
    if (json_stream_peek(&json->stream, error) == JSON_STREAM_FAILED)
        return false;
    record_begin(record, json->stream.line);
    json_auto_t *row = json_stream_value(&json->stream, error);
    if (!row)
        return false;
    if (!json_is_object(row)) {
        record->problem = _("the row is not a JSON object");
        return record_add_named(record, "value", text_of(json, row), error);
    }
    if (json->layout == LAYOUT_TREE)
        translate_tree_row(json, row);

    const char *name;
    json_t *value;
    bool holds_rows = false;
    json_object_foreach (row, name, value) {
        holds_rows |= json_is_object(json_array_get(value, 0));
        if (!record_add_named(record, name, text_of(json, value), error))
            return false;
    }
    if (holds_rows && json->is_first && json->layout == LAYOUT_LINES &&
        json_stream_peek(&json->stream, error) == JSON_STREAM_END)
        record->problem =
            _("the file is one object that wraps a list of rows; save that list alone");
    return true;
}

static bool expect_end(struct json_stream *stream, struct error *error)
{
    int c = json_stream_peek(stream, error);
    if (c >= 0)
        error_set(error, ERROR_DATA,
                  "the JSON is not well formed on line %ld: text follows its end", stream->line);
    return c == JSON_STREAM_END;
}

/* Goes through the members of the top object, up to the value of `name` or past the last. */
static enum step seek_member(struct json_stream *stream, const char *name, struct error *error)
{
    for (int c = json_stream_expect(stream, "{,}", error); c != '}';
         c = json_stream_expect(stream, ",}", error)) {
        json_auto_t *key = c ? json_stream_value(stream, error) : NULL;
        if (!key || !json_stream_expect(stream, ":", error))
            return STEP_FAILED;
        if (name && json_is_string(key) && !strcmp(json_string_value(key), name))
            return STEP_ITEM;
        if (!json_stream_skip(stream, error))
            return STEP_FAILED;
    }
    return STEP_END;
}

static enum step json_next(struct reader *reader, struct error *error)
{
    struct json_reader *json = (struct json_reader *)reader;
    struct json_stream *stream = &json->stream;
    int c = json->is_done ? JSON_STREAM_END : json_stream_peek(stream, error);
    if (c == JSON_STREAM_FAILED)
        return STEP_FAILED;
    if (json->is_done || (json->layout == LAYOUT_LINES && c == JSON_STREAM_END))
        return STEP_END;

    if (json->layout != LAYOUT_LINES && (c == ']' || !json->is_first)) {
        c = json_stream_expect(stream, ",]", error);
        json->is_done = c == ']';
        if (!c || (json->is_done && json->layout == LAYOUT_TREE &&
                   seek_member(stream, NULL, error) == STEP_FAILED))
            return STEP_FAILED;
        if (json->is_done)
            return expect_end(stream, error) ? STEP_END : STEP_FAILED;
    }
    bool is_read = read_row(json, error);
    json->is_first = false;
    return is_read ? STEP_ITEM : STEP_FAILED;
}

static bool json_start(struct reader *reader, size_t sheet, struct error *error)
{
    struct json_reader *json = (struct json_reader *)reader;
    json_stream_rewind(&json->stream);
    json->sheet = sheet;
    json->is_first = true;
    json->is_done = false;
    if (json->layout == LAYOUT_TREE) {
        enum step step = seek_member(&json->stream, reader->sheets.items[sheet], error);
        json->is_done = step == STEP_END;
        if (step != STEP_ITEM)
            return step == STEP_END;
    }
    return json->layout == LAYOUT_LINES || json_stream_expect(&json->stream, "[", error);
}

static void json_release(struct reader *reader)
{
    struct json_reader *json = (struct json_reader *)reader;
    json_stream_free(&json->stream);
    json_decref(json->person_ids);
    buffer_free(&json->text);
}

/* A tree is an object whose "persons" is a list of objects; a row's own "persons" would be names.
 */
static enum layout sniff_layout(struct json_stream *stream)
{
    struct error ignored; /* reading will meet the same fault, and report it */
    if (json_stream_peek(stream, &ignored) == '[')
        return LAYOUT_ARRAY;
    if (seek_member(stream, "persons", &ignored) != STEP_ITEM ||
        !json_stream_expect(stream, "[", &ignored))
        return LAYOUT_LINES;
    int c = json_stream_peek(stream, &ignored);
    bool is_empty_tree = c == ']' && json_stream_expect(stream, "]", &ignored) &&
                         seek_member(stream, NULL, &ignored) == STEP_END &&
                         json_stream_peek(stream, &ignored) == JSON_STREAM_END;
    return c == '{' || is_empty_tree ? LAYOUT_TREE : LAYOUT_LINES;
}

struct reader *json_reader_open(int fd, const char *encoding, struct error *error)
{
    static const struct reader_methods methods = {json_start, json_next, json_release};
    static const char *const names[] = {"JSON Lines", "JSON", "person tree JSON"};
    struct json_reader *json = memory_new(sizeof *json);
    struct reader *reader = &json->reader;
    *reader = (struct reader){.methods = &methods, .content = CONTENT_OBJECTS};
    json->stream.decoder = decoder_open(reader, fd, encoding, error);
    if (!json->stream.decoder)
        return reader_close(&reader), NULL;

    json_stream_rewind(&json->stream);
    json->layout = sniff_layout(&json->stream);
    reader->format = names[json->layout];
    struct stat status;
    if (json->layout != LAYOUT_LINES && fstat(fd, &status) == 0 &&
        status.st_size > LIMIT_JSON_DOCUMENT) {
        error_set(error, ERROR_DATA, "it is over the limit of 64 MiB for a JSON document");
        error_hint(error, "JSON Lines, with one object a line, has no limit.");
        return reader_close(&reader), NULL;
    }
    if (json->layout == LAYOUT_TREE) {
        reader->content = CONTENT_PERSON_TREE;
        strings_add(&reader->sheets, string_copy("persons"));
        strings_add(&reader->sheets, string_copy("relationships"));
        json->person_ids = memory_checked(json_object());
    }
    return reader;
}
