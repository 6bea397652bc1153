/* Cuts a JSON text into values small enough to hand to Jansson one at a time, which keeps memory
 * flat and gives each row its line. */
#pragma once

#include <jansson.h>

#include "format/decoder.h"

enum {
    JSON_STREAM_END = -1,
    JSON_STREAM_FAILED = -2
};

struct json_stream {
    struct decoder *decoder; /* owned */
    struct span unread;
    long line;
    struct buffer value;
};

void json_stream_rewind(struct json_stream *stream);

/* The next character that is not white space, without taking it; or one of the two above. */
int json_stream_peek(struct json_stream *stream, struct error *error);

/* Takes the next character, which must be one of `expected`, and returns it; else fails with 0. */
int json_stream_expect(struct json_stream *stream, const char *expected, struct error *error);

/* Parses the next value. The caller owns it. */
json_t *json_stream_value(struct json_stream *stream, struct error *error);

/* Passes over the next value, of any size. */
bool json_stream_skip(struct json_stream *stream, struct error *error);

void json_stream_free(struct json_stream *stream);
