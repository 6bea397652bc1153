#include "base/utf8.h"

#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

size_t utf8_next(const char *text, size_t size, int32_t *character)
{
    if (size && (unsigned char)*text < 0x80) {
        *character = (unsigned char)*text;
        return 1;
    }
    utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)size, character);
    return length > 0 ? (size_t)length : 0;
}

size_t utf8_ascii_run(const char *text, size_t size)
{
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        /* Taking one from each byte sets the high bit of a NUL. */
        if ((word | (word - 0x0101010101010101)) & 0x8080808080808080)
            break;
    }
    while (at < size && (signed char)text[at] > 0)
        at++;
    return at;
}

bool utf8_is_valid(const char *text, size_t size)
{
    int32_t character;
    for (size_t at = 0, length; at < size; at += length)
        if (!(length = utf8_next(text + at, size - at, &character)))
            return false;
    return true;
}

void utf8_mend(char *text)
{
    int32_t character;
    for (size_t at = 0, size = strlen(text); at < size;) {
        size_t length = utf8_next(text + at, size - at, &character);
        if (!length)
            text[at++] = '?';
        at += length;
    }
}

size_t utf8_prefix(const char *text, size_t most)
{
    size_t size = strnlen(text, most);
    while (size && ((unsigned char)text[size] & 0xc0) == 0x80)
        size--;
    return size;
}

static bool is_control(int32_t c)
{
    return c < ' ' || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069);
}

void utf8_add_printable(struct buffer *out, const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        int32_t c;
        size_t length = utf8_next(text, (size_t)(end - text), &c);
        if (!length)
            buffer_add_format(out, "\\x%02x", (unsigned char)*text++);
        else if (c == '\n' || c == '\t')
            buffer_add_text(out, c == '\n' ? "\\n" : "\\t");
        else if (is_control(c))
            buffer_add_format(out, "\\u%04x", (unsigned)c);
        else
            buffer_add(out, text, length);
        text += length;
    }
}

size_t utf8_width(const char *text)
{
    size_t width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        int32_t c;
        size_t length = utf8_next(text, (size_t)(end - text), &c);
        width += length ? (size_t)utf8proc_charwidth(c) : 1;
        text += length ? length : 1;
    }
    return width;
}
