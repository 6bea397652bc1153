#include "format/json_stream.h"

#include <string.h>

#include "base/limits.h"

void json_stream_rewind(struct json_stream *stream)
{
    decoder_rewind(stream->decoder);
    stream->unread = (struct span){0};
    stream->line = 1;
}

static int look(struct json_stream *stream, struct error *error)
{
    enum step step =
        stream->unread.size ? STEP_ITEM : decoder_next(stream->decoder, &stream->unread, error);
    if (step != STEP_ITEM)
        return step == STEP_END ? JSON_STREAM_END : JSON_STREAM_FAILED;
    return (unsigned char)*stream->unread.text;
}

static void advance(struct json_stream *stream)
{
    stream->line += *stream->unread.text++ == '\n';
    stream->unread.size--;
}

static bool is_space(int c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

int json_stream_peek(struct json_stream *stream, struct error *error)
{
    int c;
    while (is_space(c = look(stream, error)))
        advance(stream);
    return c;
}

int json_stream_expect(struct json_stream *stream, const char *expected, struct error *error)
{
    int c = json_stream_peek(stream, error);
    if (c > 0 && strchr(expected, c)) {
        advance(stream);
        return c;
    }
    if (c != JSON_STREAM_FAILED)
        error_set(error, ERROR_DATA,
                  "the JSON is not well formed on line %ld: one of %s was expected%s", stream->line,
                  expected, c == JSON_STREAM_END ? _(", and the file ends") : "");
    return 0;
}

/* Finds the end of a value by its brackets and quotes alone; Jansson judges the rest. */
static bool cut(struct json_stream *stream, bool keep, struct error *error)
{
    if (json_stream_peek(stream, error) == JSON_STREAM_FAILED)
        return false;
    long line = stream->line;
    int depth = 0;
    size_t marks = 0;
    bool is_in_string = false;
    bool is_escaped = false;
    buffer_cut(&stream->value, 0);

    for (int c; (c = look(stream, error)) != JSON_STREAM_END; advance(stream)) {
        if (c == JSON_STREAM_FAILED)
            return false;
        if (is_in_string) {
            is_in_string = is_escaped || c != '"';
            is_escaped = !is_escaped && c == '\\';
        } else if (!depth && (is_space(c) || strchr(",:]}", c))) {
            return true;
        } else {
            is_in_string = c == '"';
            depth += (c == '[' || c == '{') - (c == ']' || c == '}');
            marks += c == ',';
        }
        if (depth > LIMIT_NESTING)
            return error_set(error, ERROR_DATA,
                             "the JSON on line %ld is nested over the limit of 256 deep",
                             stream->line);
        if (keep)
            buffer_add_char(&stream->value, (char)c);
        /* Parsed, a value takes far more room than its few bytes of text. */
        if (!record_check_row(line, stream->value.size + (keep ? 64 * marks : 0), error))
            return false;
        if (!depth && !is_in_string && (c == '}' || c == ']'))
            return advance(stream), true;
    }
    return (!depth && !is_in_string) ||
           error_set(error, ERROR_DATA, "the JSON value that begins on line %ld never ends", line);
}

/* Jansson refuses a whole number that does not fit in 64 bits. As text it keeps its digits. */
static void quote_long_numbers(struct buffer *json)
{
    struct buffer out = {0};
    bool is_in_string = false;
    for (size_t at = 0, size; at < json->size; at += size) {
        const char *rest = json->data + at;
        size = is_in_string ? 1U + (*rest == '\\' && at + 1 < json->size)
                            : strspn(rest, "-+0123456789.eE");
        bool is_long = !is_in_string && size > 18 && strspn(rest, "-0123456789") == size;
        is_in_string ^= *rest == '"';
        size += !size;
        buffer_add_text(&out, is_long ? "\"" : "");
        buffer_add(&out, rest, size);
        buffer_add_text(&out, is_long ? "\"" : "");
    }
    buffer_free(json);
    *json = out;
}

static json_t *parse(const struct buffer *json, json_error_t *fault)
{
    return json_loadb(buffer_text(json), json->size,
                      JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, fault);
}

json_t *json_stream_value(struct json_stream *stream, struct error *error)
{
    if (json_stream_peek(stream, error) == JSON_STREAM_FAILED)
        return NULL;
    long line = stream->line;
    if (!cut(stream, true, error))
        return NULL;

    json_error_t fault;
    json_t *value = parse(&stream->value, &fault);
    if (!value && json_error_code(&fault) == json_error_numeric_overflow) {
        quote_long_numbers(&stream->value);
        value = parse(&stream->value, &fault);
    }
    if (!value)
        error_set(error, ERROR_DATA, "the JSON is not well formed on line %ld: %s",
                  line + (fault.line > 1 ? fault.line - 1 : 0), fault.text);
    return value;
}

bool json_stream_skip(struct json_stream *stream, struct error *error)
{
    return cut(stream, false, error);
}

void json_stream_free(struct json_stream *stream)
{
    decoder_close(&stream->decoder);
    buffer_free(&stream->value);
}
