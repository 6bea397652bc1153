/* The records of an XLS stream [MS-XLS], in BIFF 5 and 8.
 *
 * Taking more than a record and its continuations hold gives zeros, and fails biff_check(). So a
 * record is read to its end without a test at each field, and checked once. */
#pragma once

#include <iconv.h>
#include <stdint.h>

#include "base/buffer.h"
#include "format/ole.h"

enum biff_type {
    BIFF_FORMULA = 0x06,
    BIFF_EOF = 0x0a,
    BIFF_DATE_1904 = 0x22,
    BIFF_FILE_PASS = 0x2f,
    BIFF_CONTINUE = 0x3c,
    BIFF_CODE_PAGE = 0x42,
    BIFF_WRITE_ACCESS = 0x5c,
    BIFF_BOUND_SHEET = 0x85,
    BIFF_MUL_RK = 0xbd,
    BIFF_R_STRING = 0xd6,
    BIFF_XF = 0xe0,
    BIFF_MERGE_CELLS = 0xe5,
    BIFF_SST = 0xfc,
    BIFF_LABEL_SST = 0xfd,
    BIFF_H_LINK = 0x1b8,
    BIFF_NUMBER = 0x203,
    BIFF_LABEL = 0x204,
    BIFF_BOOL_ERR = 0x205,
    BIFF_STRING = 0x207,
    BIFF_RK = 0x27e,
    BIFF_FORMAT = 0x41e,
    BIFF_BOF = 0x809,
};

struct biff {
    struct ole *ole; /* owned */
    bool is_8;
    iconv_t code_page; /* of BIFF 5's text; NULL is Windows-1252 */

    uint64_t offset; /* of the current record */
    uint64_t next;   /* may be set to any record's offset */
    unsigned type;
    size_t size;
    size_t at;
    bool is_short;
    unsigned char data[UINT16_MAX];
};

/* Fails at the stream's end too, since a sound one has said EOF before. */
bool biff_next(struct biff *biff, struct error *error);
bool biff_check(const struct biff *biff, struct error *error);
bool biff_refuse(const struct biff *biff, struct error *error);

/* An unsigned number of at most 8 bytes. */
uint64_t biff_take(struct biff *biff, size_t size);
void biff_skip(struct biff *biff, uint64_t size);

/* Whether the record or a continuation of it has more. */
bool biff_has_more(struct biff *biff);

/* These add UTF-8. A string begins with its length, in that many bytes; its formatting and phonetic
 * runs are left out. */
void biff_add_string(struct biff *biff, size_t length_size, struct buffer *out);
void biff_add_utf16(struct biff *biff, uint64_t count, struct buffer *out);
void biff_add_bytes(struct biff *biff, uint64_t count, struct buffer *out);

/* False if iconv lacks it. */
bool biff_use_code_page(struct biff *biff, unsigned number);
void biff_free(struct biff *biff);
