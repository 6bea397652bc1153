#include "format/encoding.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

#include "base/files.h"
#include "base/stop.h"
#include "base/utf8.h"

/* In order of preference. Each knows the letters that are usual in the languages written in it. */
static const struct {
    const char *name;
    const char *usual;
    const char *rare;
} code_pages[] = {
    {"WINDOWS-1252", "äöüßé", "èàçñáíóúâêôîûëïåøæãõùìòœ"},
    {"CP850", "äöüßé", "èàçñáíóúâêôîûëïå"},
    {"MACINTOSH", "äöüßé", "èàçñáíóúâêôîûëïåø"},
    {"WINDOWS-1250", "äöüßé", "áíóúýčěřšžůłąęśżźćńőűňťď"},
    {"ISO-8859-2", "äöüßé", "áíóúýčěřšžůłąęśżźćńőűňťď"},
    {"WINDOWS-1251", "", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяії"},
};

/* How a byte above ASCII sits among its neighbours. */
enum neighbours {
    AFTER_LOWER = 1,
    AFTER_LETTER = 2,
    BEFORE_LETTER = 4,
    AMONG_HIGH = 8, /* the third in a row */
    BEFORE_LOWER = 16,
    NEIGHBOURHOODS = 32,
};

struct census {
    size_t sequences; /* well-formed UTF-8 beyond ASCII */
    size_t strays;
    size_t seen[128][NEIGHBOURHOODS];
};

static bool is_ascii_letter(unsigned char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static void count_stray(struct census *census, const unsigned char *bytes, size_t at, size_t size)
{
    unsigned char before = at ? bytes[at - 1] : ' ';
    unsigned char after = at + 1 < size ? bytes[at + 1] : ' ';
    unsigned where = (after >= 'a' && after <= 'z' ? BEFORE_LOWER : 0) |
                     (before >= 'a' && before <= 'z' ? AFTER_LOWER : 0) |
                     (is_ascii_letter(before) ? AFTER_LETTER : 0) |
                     (is_ascii_letter(after) ? BEFORE_LETTER : 0) |
                     (at > 1 && before >= 0x80 && bytes[at - 2] >= 0x80 ? AMONG_HIGH : 0);
    census->strays++;
    census->seen[bytes[at] - 0x80][where]++;
}

static bool take_census(int fd, struct census *census, struct error *error)
{
    unsigned char chunk[1 << 16];
    size_t size;
    for (off_t offset = 0;;) {
        if (!stop_check(error) || !file_read(fd, offset, chunk, sizeof chunk, &size, error))
            return false;
        /* A sequence may straddle two chunks, so the next begins a little early. */
        size_t end = size == sizeof chunk ? size - 4 : size;
        size_t at = 0;
        while (at < end && (at += utf8_ascii_run((char *)chunk + at, end - at)) < end) {
            int32_t c;
            /* Windows' ß before a closing quote or an ellipsis is UTF-8 too, for a letter of N'Ko.
             */
            size_t length = chunk[at] == 0xdf ? 0 : utf8_next((char *)chunk + at, size - at, &c);
            if (!length)
                count_stray(census, chunk, at++, size);
            census->sequences += length > 1;
            at += length;
        }
        if (size < sizeof chunk)
            return true;
        offset += (off_t)at;
    }
}

static bool has_character(const char *list, int32_t c)
{
    utf8proc_uint8_t bytes[5] = {0};
    utf8proc_encode_char(c, bytes);
    return strstr(list, (char *)bytes) != NULL;
}

/* How much a character in that place looks like something a person wrote. */
static int plausibility(size_t page, int32_t c, unsigned where)
{
    bool is_in_word = (where & AFTER_LETTER) && (where & BEFORE_LETTER);
    int32_t lower = utf8proc_tolower(c);
    bool is_usual = has_character(code_pages[page].usual, lower);
    if (is_usual || has_character(code_pages[page].rare, lower)) {
        bool is_at_latin = where & (AFTER_LETTER | BEFORE_LETTER);
        if (lower != c && ((where & AFTER_LOWER) || (is_in_word && (where & BEFORE_LOWER))))
            return -3;
        if (c >= 0x400)
            return is_at_latin ? -3 : 3;
        if (where & AMONG_HIGH)
            return -1;
        if (!is_at_latin)
            return 0;
        return is_usual ? 3 : 2;
    }
    if (has_character("’–\xc2\xad\xc2\xa0´", c))
        return is_in_word ? 1 : 2;
    if (has_character("„‚", c)) /* these open a quotation */
        return where & AFTER_LETTER ? -2 : 3;
    if (has_character("“”‘«»…—€§°£½¼¾†×·•©", c))
        return is_in_word ? -2 : 2;
    return c >= 0x80 && c < 0xa0 ? -20 : -2;
}

static long score(size_t page, const struct census *census)
{
    iconv_t converter = iconv_open("UTF-8", code_pages[page].name);
    if ((intptr_t)converter == -1)
        return -(1L << 60);
    long total = 0;
    for (size_t i = 0; i < COUNT_OF(census->seen); i++) {
        char byte = (char)(0x80 + i);
        char text[4];
        char *in = &byte;
        char *out = text;
        size_t left = 1;
        size_t room = sizeof text;
        int32_t c = 0x80; /* an undefined byte counts as a control character */
        if (iconv(converter, &in, &left, &out, &room) != (size_t)-1)
            utf8_next(text, sizeof text - room, &c);
        for (unsigned where = 0; where < NEIGHBOURHOODS; where++)
            if (census->seen[i][where])
                total += (long)census->seen[i][where] * plausibility(page, c, where);
    }
    iconv_close(converter);
    return total;
}

static const char *guess_code_page(const struct census *census)
{
    size_t best = 0;
    long best_score = score(0, census);
    for (size_t page = 1; page < COUNT_OF(code_pages); page++) {
        long own = score(page, census);
        if (own > best_score) {
            best = page;
            best_score = own;
        }
    }
    return code_pages[best].name;
}

/* UTF-16 without a BOM shows as a NUL in every other byte. */
static const char *guess_utf16(const char *head, size_t size)
{
    size_t nuls[2] = {0};
    for (size_t i = 0; i < size; i++)
        nuls[i % 2] += !head[i];
    if (nuls[1] > size / 8 && nuls[0] < nuls[1] / 8 + 1)
        return "UTF-16LE";
    return nuls[0] > size / 8 && nuls[1] < nuls[0] / 8 + 1 ? "UTF-16BE" : NULL;
}

bool encoding_detect(int fd, const char *given, struct encoding *encoding, struct error *error)
{
    static const struct {
        const char *bytes;
        struct encoding encoding;
    } marks[] = {
        {"\xef\xbb\xbf", {"UTF-8", 3, false}},    {"\xff\xfe\0\0", {"UTF-32LE", 4, false}},
        {"\0\0\xfe\xff", {"UTF-32BE", 4, false}}, {"\xff\xfe", {"UTF-16LE", 2, false}},
        {"\xfe\xff", {"UTF-16BE", 2, false}},
    };
    char head[4096];
    size_t size;
    if (!file_read(fd, 0, head, sizeof head, &size, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        *encoding = marks[i].encoding;
        if (size >= encoding->bom_size && !memcmp(head, marks[i].bytes, encoding->bom_size))
            return true;
    }

    *encoding = (struct encoding){given ? given : guess_utf16(head, size), 0, !given};
    if (encoding->name)
        return true;

    AUTO_FREE struct census *census = memory_new(sizeof *census);
    if (!take_census(fd, census, error))
        return false;
    /* Legacy text is well-formed UTF-8 only by rare accident. So a file with much of it is UTF-8
     * with some foreign rows, which are rejected rather than garbling all the others. */
    if (census->sequences * 8 >= census->strays)
        *encoding = (struct encoding){"UTF-8", 0, false};
    else
        encoding->name = guess_code_page(census);
    return true;
}

bool encoding_check(const char *name, struct error *error)
{
    iconv_t converter = *name ? iconv_open("UTF-8", name) : NULL;
    if (!converter || (intptr_t)converter == -1) {
        error_set(error, ERROR_USAGE, "there is no encoding \"%s\"", name);
        return error_hint(error, "\"iconv --list\" shows the names, such as WINDOWS-1252.");
    }
    iconv_close(converter);
    return true;
}
