#include "format/biff.h"

#include <iconv.h>
#include <stdint.h>
#include <utf8proc.h>

enum {
    HEAD_SIZE = 4,
    REPLACEMENT = 0xfffd
};

bool biff_refuse(const struct biff *biff, struct error *error)
{
    error_set(error, ERROR_DATA,
              "the workbook is damaged: the record at byte %llu of its stream is not whole",
              (unsigned long long)biff->offset);
    return error_hint(error, "Copy it again, or open it and save it as XLSX.");
}

bool biff_check(const struct biff *biff, struct error *error)
{
    return !biff->is_short || biff_refuse(biff, error);
}

bool biff_next(struct biff *biff, struct error *error)
{
    unsigned char head[HEAD_SIZE];
    biff->offset = biff->next;
    biff->size = biff->at = 0;
    biff->is_short = false;
    if (biff->offset + HEAD_SIZE > ole_size(biff->ole))
        return biff_refuse(biff, error);
    if (!ole_read(biff->ole, biff->offset, head, sizeof head, error))
        return false;
    size_t size = little_endian(head + 2, 2);
    biff->type = (unsigned)little_endian(head, 2);
    biff->next = biff->offset + HEAD_SIZE + size;
    if (biff->next > ole_size(biff->ole))
        return biff_refuse(biff, error);
    biff->size = size;
    return ole_read(biff->ole, biff->offset + HEAD_SIZE, biff->data, size, error);
}

bool biff_has_more(struct biff *biff)
{
    struct error ignored; /* the record then counts as short */
    for (unsigned char type[2]; biff->at == biff->size;)
        if (biff->is_short || biff->next + HEAD_SIZE > ole_size(biff->ole) ||
            !ole_read(biff->ole, biff->next, type, sizeof type, &ignored) ||
            little_endian(type, sizeof type) != BIFF_CONTINUE || !biff_next(biff, &ignored))
            return false;
    return true;
}

uint64_t biff_take(struct biff *biff, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        if (biff->at < biff->size || biff_has_more(biff))
            value |= (uint64_t)biff->data[biff->at++] << 8 * i;
        else
            biff->is_short = true;
    }
    return value;
}

void biff_skip(struct biff *biff, uint64_t size)
{
    for (; size && !biff->is_short; size--)
        biff_take(biff, 1);
}

/* `*high` keeps the first half of a pair until the second comes. */
static void add_unit(struct buffer *out, int32_t unit, int32_t *high)
{
    bool is_high = (unit & 0xfc00) == 0xd800;
    bool is_low = (unit & 0xfc00) == 0xdc00;
    if (*high && !is_low)
        buffer_add_text(out, "\xef\xbf\xbd");
    if (is_low)
        unit = *high ? 0x10000 + ((*high & 0x3ff) << 10) + (unit & 0x3ff) : REPLACEMENT;
    *high = is_high ? unit : 0;
    utf8proc_uint8_t bytes[4];
    if (!is_high)
        buffer_add(out, bytes, (size_t)utf8proc_encode_char(unit, bytes));
}

void biff_add_utf16(struct biff *biff, uint64_t count, struct buffer *out)
{
    for (int32_t high = 0; count && !biff->is_short; count--)
        add_unit(out, (int32_t)biff_take(biff, 2), &high);
}

/* A byte that means nothing comes through as 0xff, so that its row alone is rejected. */
void biff_add_bytes(struct biff *biff, uint64_t count, struct buffer *out)
{
    AUTO(buffer_free) struct buffer raw = {0};
    for (; count && !biff->is_short; count--)
        buffer_add_char(&raw, (char)biff_take(biff, 1));
    if (!raw.size || (!biff->code_page && !biff_use_code_page(biff, 1252)))
        return;
    char *in = raw.data;
    size_t left = raw.size;
    size_t room = 4 * left + 8;
    char *end = buffer_reserve(out, room);
    for (; iconv(biff->code_page, &in, &left, &end, &room) == (size_t)-1 && left && room;
         in++, left--, room--)
        *end++ = (char)0xff;
    /* Some converters hold a letter back, in case an accent follows. */
    iconv(biff->code_page, NULL, NULL, &end, &room);
    buffer_cut(out, (size_t)(end - out->data));
}

void biff_add_string(struct biff *biff, size_t length_size, struct buffer *out)
{
    enum {
        IS_WIDE = 1,
        HAS_PHONETICS = 4,
        HAS_RUNS = 8
    };
    uint64_t count = biff_take(biff, length_size);
    if (!biff->is_8) {
        biff_add_bytes(biff, count, out);
        return;
    }
    /* Some writers end an empty string before its flags. */
    uint64_t flags = count || biff_has_more(biff) ? biff_take(biff, 1) : 0;
    uint64_t trailer = flags & HAS_RUNS ? 4 * biff_take(biff, 2) : 0;
    trailer += flags & HAS_PHONETICS ? biff_take(biff, 4) : 0;
    for (int32_t high = 0; count && !biff->is_short; count--) {
        /* Each continuation says anew how wide its characters are. */
        if (biff->at == biff->size)
            flags = biff_take(biff, 1);
        add_unit(out, (int32_t)biff_take(biff, flags & IS_WIDE ? 2 : 1), &high);
    }
    biff_skip(biff, trailer);
}

bool biff_use_code_page(struct biff *biff, unsigned number)
{
    static const struct {
        unsigned number;
        const char *name;
    } others[] = {{367, "CP1252"},
                  {1200, "CP1252"},
                  {10000, "MACINTOSH"},
                  {10007, "MAC-CYRILLIC"},
                  {10029, "MAC-CENTRALEUROPE"},
                  {32768, "MACINTOSH"},
                  {32769, "CP1252"},
                  {65001, "UTF-8"}};
    AUTO_FREE char *name = string_format("CP%u", number);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i].number == number)
            string_replace(&name, string_copy(others[i].name));
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return false;
    if (biff->code_page)
        iconv_close(biff->code_page);
    biff->code_page = converter;
    return true;
}

void biff_free(struct biff *biff)
{
    ole_close(&biff->ole);
    if (biff->code_page)
        iconv_close(biff->code_page);
}
