#include "text/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/language.h"
#include "base/utf8.h"

/* Below this, every character is its own NFC and combines with nothing before it. */
enum {
    FIRST_COMBINING = 0x300
};

struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

static bool is_blank(int32_t c)
{
    if (c < 0x80)
        return c == ' ' || (c >= '\t' && c <= '\r');
    utf8proc_category_t category = utf8proc_category(c);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP || c == 0x85 || c == 0x200b || c == 0xfeff;
}

static bool is_visible_ascii(char c)
{
    return (signed char)c > ' ';
}

struct span span_trim(struct span span)
{
    if (span.size && is_visible_ascii(span.text[0]) && is_visible_ascii(span.text[span.size - 1]))
        return span;
    int32_t c;
    size_t length;
    while (span.size && (length = utf8_next(span.text, span.size, &c)) && is_blank(c)) {
        span.text += length;
        span.size -= length;
    }
    while (span.size) {
        size_t last = span.size - 1;
        while (last && span.size - last < 4 && ((unsigned char)span.text[last] & 0xc0) == 0x80)
            last--;
        if (utf8_next(span.text + last, span.size - last, &c) != span.size - last || !is_blank(c))
            break;
        span.size = last;
    }
    return span;
}

bool span_next_entry(const char **list, char separator, struct span *entry)
{
    if (!*list)
        return false;
    const char *end = strchrnul(*list, separator);
    *entry = span_trim((struct span){*list, (size_t)(end - *list)});
    *list = *end ? end + 1 : NULL;
    return true;
}

static void add_with_lf(struct buffer *out, struct span span)
{
    for (const char *cr; (cr = memchr(span.text, '\r', span.size));) {
        size_t before = (size_t)(cr - span.text);
        buffer_add(out, span.text, before);
        if (before + 1 == span.size || cr[1] != '\n')
            buffer_add_char(out, '\n');
        span = (struct span){cr + 1, span.size - before - 1};
    }
    buffer_add(out, span.text, span.size);
}

const char *text_add_clean(struct buffer *out, struct span raw)
{
    raw = span_trim(raw);
    bool may_compose = false;
    for (size_t at = 0; (at += utf8_ascii_run(raw.text + at, raw.size - at)) < raw.size;) {
        int32_t c;
        size_t length = utf8_next(raw.text + at, raw.size - at, &c);
        if (!length)
            return _("is not valid UTF-8, as the rest of the file is");
        if (!c)
            return _("holds a NUL byte");
        may_compose |= c >= FIRST_COMBINING;
        at += length;
    }

    utf8proc_uint8_t *composed = NULL;
    if (may_compose) {
        utf8proc_ssize_t size =
            utf8proc_map((const utf8proc_uint8_t *)raw.text, (utf8proc_ssize_t)raw.size, &composed,
                         UTF8PROC_STABLE | UTF8PROC_COMPOSE);
        raw = (struct span){memory_checked(composed), (size_t)size};
    }
    add_with_lf(out, raw);
    free(composed);
    return NULL;
}

void text_unify_spaces(struct buffer *text, bool keeps_lines)
{
    size_t kept = 0;
    int32_t c;
    for (size_t at = 0, length;
         at < text->size && (length = utf8_next(text->data + at, text->size - at, &c));
         at += length) {
        if (!is_blank(c))
            for (size_t i = 0; i < length; i++)
                text->data[kept++] = text->data[at + i];
        else if (kept && text->data[kept - 1] != ' ' && text->data[kept - 1] != '\n')
            text->data[kept++] = ' ';
        if (c == '\n' && keeps_lines && kept)
            text->data[kept - 1] = '\n';
    }
    buffer_cut(text, kept);
}

static bool is_letter_or_digit(int32_t c)
{
    utf8proc_category_t category = utf8proc_category(c);
    return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
           category == UTF8PROC_CATEGORY_ND;
}

static char *lower(const char *text, bool squeeze)
{
    struct buffer out = {0};
    int32_t c;
    for (size_t size = strlen(text), length; (length = utf8_next(text, size, &c)); size -= length) {
        utf8proc_uint8_t bytes[4];
        if (c < 0x80 && (!squeeze || isalnum(c)))
            buffer_add_char(&out, (char)tolower(c));
        else if (!squeeze || is_letter_or_digit(c))
            buffer_add(&out, bytes, (size_t)utf8proc_encode_char(utf8proc_tolower(c), bytes));
        text += length;
    }
    return buffer_take(&out);
}

char *text_lower(const char *text)
{
    return lower(text, false);
}

char *text_squeeze(const char *text)
{
    return lower(text, true);
}

static char *from_windows(const char *name)
{
    AUTO_FREE char *bytes = string_copy(name);
    size_t left = strlen(name);
    size_t room = 3 * left;
    char *text = memory_new(room + 1);
    char *in = bytes;
    char *out = text;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    bool is_open = (intptr_t)converter != -1;
    /* The code page leaves five bytes undefined. */
    while (left && (!is_open || iconv(converter, &in, &left, &out, &room) == (size_t)-1)) {
        *out++ = (char)((signed char)*in > 0 ? *in : '?');
        in++, left--, room--;
    }
    if (is_open)
        iconv_close(converter);
    return text;
}

char *text_from_file_name(const char *name)
{
    AUTO_FREE char *decoded =
        utf8_is_valid(name, strlen(name)) ? string_copy(name) : from_windows(name);
    struct buffer out = {0};
    text_add_clean(&out, span_of(decoded));
    return buffer_take(&out);
}

bool text_is_among(const char *word, const char *list)
{
    size_t size = strlen(word);
    if (!size || strchr(word, ' '))
        return false;
    for (const char *at = list; (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (!at[size] || at[size] == ' '))
            return true;
    return false;
}

bool text_is_formula_error(const char *text)
{
    return *text == '#' &&
           text_is_among(
               text, "#N/A #NV #REF! #BEZUG! #VALUE! #WERT! #NAME? #DIV/0! #NULL! #NUM! #ZAHL!");
}

bool text_has_suffix(const char *text, const char *suffix)
{
    size_t size = strlen(text);
    size_t suffix_size = strlen(suffix);
    return size >= suffix_size && !strcasecmp(text + size - suffix_size, suffix);
}

bool text_is_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}
