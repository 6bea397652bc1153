#include "db/copy.h"

#include <arpa/inet.h>
#include <assert.h>
#include <stdint.h>
#include <string.h>

enum {
    PIECE = 1 << 16,
    NO_VALUE = -1,
    INTEGER_OID = 23,
    TEXT_OID = 25,
    UUID_SIZE = 16,
    JSONB_VERSION = 1,
};

/* An array as it is sent, before its elements. */
struct array_head {
    uint32_t size, dimensions, has_nulls, element_type, count, first_index;
};

static void add_int32(struct buffer *row, long number)
{
    uint32_t word = htonl((uint32_t)number);
    buffer_add(row, &word, sizeof word);
}

static void add_int16(struct buffer *row, long number)
{
    uint16_t word = htons((uint16_t)number);
    buffer_add(row, &word, sizeof word);
}

static void add_value(struct buffer *row, const void *bytes, size_t size)
{
    add_int32(row, (long)size);
    buffer_add(row, bytes, size);
}

void copy_add(struct buffer *row, const char *text)
{
    if (text)
        add_value(row, text, strlen(text));
    else
        add_int32(row, NO_VALUE);
}

void copy_add_jsonb(struct buffer *row, const char *json)
{
    add_int32(row, json ? (long)strlen(json) + 1 : NO_VALUE);
    if (json) {
        buffer_add_char(row, JSONB_VERSION);
        buffer_add_text(row, json);
    }
}

static int nibble(char digit)
{
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static void add_hex(struct buffer *row, const char *hex, size_t size)
{
    unsigned char bytes[UUID_SIZE];
    assert(size <= sizeof bytes);
    for (size_t i = 0; i < size; i++, hex += 2) {
        hex += *hex == '-';
        bytes[i] = (unsigned char)(nibble(hex[0]) << 4 | nibble(hex[1]));
    }
    add_value(row, bytes, size);
}

void copy_add_uuid(struct buffer *row, const char *hex)
{
    if (hex)
        add_hex(row, hex, UUID_SIZE);
    else
        add_int32(row, NO_VALUE);
}

void copy_add_digest(struct buffer *row, const char *hex)
{
    add_hex(row, hex, sizeof(int64_t));
}

void copy_add_integer(struct buffer *row, long number)
{
    add_int32(row, 4);
    add_int32(row, number);
}

void copy_add_boolean(struct buffer *row, bool value)
{
    add_value(row, &(char){(char)value}, 1);
}

/* In years that begin in March, the leap day comes last and the months repeat a 153-day pattern. */
static long days_of(long year, int month, int day)
{
    year -= month < 3;
    return 365 * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 +
           day;
}

void copy_add_date(struct buffer *row, int year, int month, int day)
{
    assert(month >= 1 && month <= 12 && day >= 1 && day <= 31);
    copy_add_integer(row, days_of(year, month, day) - days_of(2000, 1, 1));
}

size_t copy_begin_array(struct buffer *row)
{
    buffer_add(row, &(struct array_head){0}, sizeof(struct array_head));
    return row->size - sizeof(struct array_head);
}

void copy_add_element(struct buffer *row, const char *text, size_t size)
{
    add_value(row, text, size);
}

static void end_array(struct buffer *row, size_t start, uint32_t element_type)
{
    assert(start + sizeof(struct array_head) <= row->size);
    uint32_t count = 0;
    for (size_t at = start + sizeof(struct array_head); at < row->size; count++) {
        uint32_t size;
        memcpy(&size, row->data + at, sizeof size);
        at += sizeof size + ntohl(size);
    }
    struct array_head head = {.size = htonl((uint32_t)(row->size - start - sizeof head.size)),
                              .dimensions = htonl(1),
                              .element_type = htonl(element_type),
                              .count = htonl(count),
                              .first_index = htonl(1)};
    memcpy(row->data + start, &head, sizeof head);
}

void copy_end_array(struct buffer *row, size_t start)
{
    end_array(row, start, TEXT_OID);
}

void copy_end_integer_array(struct buffer *row, size_t start)
{
    end_array(row, start, INTEGER_OID);
}

void copy_add_row_head(struct buffer *rows, size_t columns)
{
    add_int16(rows, (long)columns);
}

bool copy_begin(struct copy *copy, struct db *db, const char *statement, struct error *error)
{
    assert(!copy->db && !copy->waiting.size);
    if (!db_copy_begin(db, statement, &copy->columns, error))
        return false;
    copy->db = db;
    static const char signature[] = "PGCOPY\n\377\r\n";
    buffer_add(&copy->waiting, signature, sizeof signature);
    add_int32(&copy->waiting, 0); /* flags */
    add_int32(&copy->waiting, 0); /* size of the header's extension */
    return true;
}

static bool flush(struct copy *copy, struct error *error)
{
    size_t size = copy->waiting.size;
    copy->waiting.size = 0;
    return db_copy_send(copy->db, copy->waiting.data, size, error);
}

struct buffer *copy_begin_row(struct copy *copy)
{
    assert(copy->db);
    copy_add_row_head(&copy->waiting, copy->columns);
    return &copy->waiting;
}

bool copy_end_row(struct copy *copy, struct error *error)
{
    return copy->waiting.size < PIECE || flush(copy, error);
}

bool copy_end(struct copy *copy, struct error *error)
{
    add_int16(&copy->waiting, NO_VALUE);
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
