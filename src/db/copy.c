#include "db/copy.h"

#include <string.h>

enum {
    PIECE = 1 << 16
};

/* Within an array a quote or backslash is escaped twice: once for the array, once for COPY. */
static void add_escaped(struct buffer *row, const char *text, size_t size, bool is_element)
{
    char *out = buffer_reserve(row, 4 * size);
    for (const char *end = text + size; text < end; text++) {
        char c = *text;
        if (is_element && (c == '"' || c == '\\')) {
            *out++ = '\\';
            *out++ = '\\';
        }
        if (c == '\\' || c == '\t' || c == '\n' || c == '\r') {
            *out++ = '\\';
            c = (char)(c == '\t' ? 't' : c == '\n' ? 'n' : c == '\r' ? 'r' : c);
        }
        *out++ = c;
    }
    buffer_cut(row, (size_t)(out - row->data));
}

void copy_add(struct buffer *row, const char *text)
{
    if (!text) {
        buffer_add(row, "\t\\N", 3);
        return;
    }
    buffer_add_char(row, '\t');
    add_escaped(row, text, strlen(text), false);
}

void copy_add_number(struct buffer *row, long number)
{
    copy_add(row, number_text(number).text);
}

void copy_begin_array(struct buffer *row)
{
    buffer_add(row, "\t{", 2);
}

void copy_add_element(struct buffer *row, const char *text, size_t size)
{
    buffer_add_text(row, row->data[row->size - 1] == '{' ? "\"" : ",\"");
    add_escaped(row, text, size, true);
    buffer_add_char(row, '"');
}

void copy_end_array(struct buffer *row)
{
    buffer_add_char(row, '}');
}

bool copy_begin(struct copy *copy, struct db *db, const char *statement, struct error *error)
{
    if (!db_copy_begin(db, statement, &copy->columns, error))
        return false;
    copy->db = db;
    return true;
}

static bool flush(struct copy *copy, struct error *error)
{
    size_t size = copy->waiting.size;
    copy->waiting.size = 0;
    return !size || db_copy_send(copy->db, copy->waiting.data, size, error);
}

bool copy_send(struct copy *copy, const struct buffer *row, struct error *error)
{
    buffer_add(&copy->waiting, row->data + 1, row->size - 1);
    buffer_add_char(&copy->waiting, '\n');
    return copy->waiting.size < PIECE || flush(copy, error);
}

bool copy_end(struct copy *copy, struct error *error)
{
    if (!flush(copy, error))
        return false;
    struct db *db = copy->db;
    copy->db = NULL;
    return db_copy_end(db, NULL, error);
}

void copy_free(struct copy *copy)
{
    struct error ignored;
    if (copy->db)
        db_copy_end(copy->db, "abandoned", &ignored);
    buffer_free(&copy->waiting);
    *copy = (struct copy){0};
}
