#include "format/ansel.h"

#include <stdint.h>
#include <utf8proc.h>

#include "base/utf8.h"

enum {
    FIRST_LETTER = 0xa0,
    FIRST_ACCENT = 0xe0
};

/* With the additions of GEDCOM and MARC 21. */
/* clang-format off */
static const uint16_t characters[] = {
    0,      0x0141, 0x00d8, 0x0110, 0x00de, 0x00c6, 0x0152, 0x02b9, /* a0 */
    0x00b7, 0x266d, 0x00ae, 0x00b1, 0x01a0, 0x01af, 0x02bc, 0,
    0x02bb, 0x0142, 0x00f8, 0x0111, 0x00fe, 0x00e6, 0x0153, 0x02ba, /* b0 */
    0x0131, 0x00a3, 0x00f0, 0,      0x01a1, 0x01b0, 0x25a1, 0x25a0,
    0x00b0, 0x2113, 0x2117, 0x00a9, 0x266f, 0x00bf, 0x00a1, 0x00df, /* c0 */
    0x20ac, 0,      0,      0,      0,      0x0065, 0x006f, 0x00df,
    0,      0,      0,      0,      0,      0,      0,      0,      /* d0 */
    0,      0,      0,      0,      0,      0,      0,      0,
    0x0309, 0x0300, 0x0301, 0x0302, 0x0303, 0x0304, 0x0306, 0x0307, /* e0 */
    0x0308, 0x030c, 0x030a, 0xfe20, 0xfe21, 0x0315, 0x030b, 0x0310,
    0x0327, 0x0328, 0x0323, 0x0324, 0x0325, 0x0333, 0x0332, 0x0326, /* f0 */
    0x031c, 0x032e, 0xfe22, 0xfe23, 0x0338, 0,      0x0313, 0,
};
/* clang-format on */

static void add_character(struct buffer *out, int32_t byte)
{
    utf8proc_uint8_t bytes[4];
    int32_t character =
        byte >= FIRST_LETTER && byte <= UINT8_MAX ? characters[byte - FIRST_LETTER] : 0;
    if (character)
        buffer_add(out, bytes, (size_t)utf8proc_encode_char(character, bytes));
    else
        buffer_add_char(out, (char)(byte > INT8_MAX ? UINT8_MAX : byte));
}

/* An accent comes before its letter, and in Unicode after it. */
void ansel_mend(struct buffer *text)
{
    if (!text->size || utf8_ascii_run(text->data, text->size) == text->size)
        return;
    struct buffer out = {0};
    AUTO(buffer_free) struct buffer accents = {0};
    for (size_t at = 0, size; at < text->size; at += size ? size : 1) {
        int32_t byte = UINT8_MAX;
        size = utf8_next(text->data + at, text->size - at, &byte);
        add_character(byte >= FIRST_ACCENT ? &accents : &out, byte);
        if (byte < FIRST_ACCENT || at + size == text->size) {
            buffer_add(&out, buffer_text(&accents), accents.size);
            buffer_cut(&accents, 0);
        }
    }
    buffer_free(text);
    *text = out;
}
