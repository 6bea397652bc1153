/* Rows in COPY's binary format, and a stream that sends them in large pieces. Each value carries
 * its length, so no text needs escaping; in return, it must have exactly its column's type. */
#pragma once

#include "base/buffer.h"
#include "db/db.h"

/* Each of these adds one column to a row. NULL is SQL's null, for a column of any type. */
void copy_add(struct buffer *row, const char *text); /* text, or the label of an enum */
void copy_add_jsonb(struct buffer *row, const char *json);
void copy_add_uuid(struct buffer *row, const char *hex);   /* 32 lower-case digits, or more */
void copy_add_digest(struct buffer *row, const char *hex); /* a bigint, of the first 16 of them */
void copy_add_integer(struct buffer *row, long number);
void copy_add_boolean(struct buffer *row, bool value);
void copy_add_date(struct buffer *row, int year, int month, int day);

/* A text[]: copy_begin_array(), any number of elements, then copy_end_array() with the place that
 * the first returned. */
size_t copy_begin_array(struct buffer *row);
void copy_add_element(struct buffer *row, const char *text, size_t size);
void copy_end_array(struct buffer *row, size_t start);

/* Ends an integer[] instead, whose elements came from copy_add_integer(). */
void copy_end_integer_array(struct buffer *row, size_t start);

/* Begins a row in a buffer of the caller's, which may later be added to a copy's `waiting`. */
void copy_add_row_head(struct buffer *rows, size_t columns);

struct copy {
    struct db *db;
    size_t columns;
    struct buffer waiting;
};

/* `statement` is a COPY FROM STDIN with the format binary. The server reports a bad row only at the
 * end, so all is checked before it is sent. */
bool copy_begin(struct copy *copy, struct db *db, const char *statement, struct error *error);

/* Begins a row, whose columns the caller adds to the buffer that is returned. */
struct buffer *copy_begin_row(struct copy *copy);
bool copy_end_row(struct copy *copy, struct error *error);
bool copy_end(struct copy *copy, struct error *error);

/* Abandons a COPY that has not ended, which fails the transaction. */
void copy_free(struct copy *copy);
