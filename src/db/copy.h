/* Rows in COPY's text format, and a stream that sends them in large pieces. */
#pragma once

#include "base/buffer.h"
#include "db/db.h"

/* Each of these adds one column to a row, with a tab before it. NULL is SQL's null. */
void copy_add(struct buffer *row, const char *text);
void copy_add_number(struct buffer *row, long number);

/* An array of text: copy_begin_array(), any number of elements, copy_end_array(). */
void copy_begin_array(struct buffer *row);
void copy_add_element(struct buffer *row, const char *text, size_t size);
void copy_end_array(struct buffer *row);

struct copy {
    struct db *db;
    size_t columns;
    struct buffer waiting;
};

/* The server reports a bad row only at the end, so all is checked before it is sent. */
bool copy_begin(struct copy *copy, struct db *db, const char *statement, struct error *error);
bool copy_send(struct copy *copy, const struct buffer *row, struct error *error);
bool copy_end(struct copy *copy, struct error *error);

/* Abandons a COPY that has not ended, which fails the transaction. */
void copy_free(struct copy *copy);
