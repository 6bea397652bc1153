#include "text/page.h"

#include <ctype.h>
#include <string.h>

#include "text/text.h"

#define SEPARATORS "_- "
#define DIGITS "0123456789"

enum meaning {
    FRONT,
    BACK,
    ENVELOPE,
    PAGE, /* stands before a number */
    NONE
};

/* In lower case. A single letter counts only if it is written so: "V" is somebody's initial. */
static const char *const words[NONE] = {
    [FRONT] = "r recto front vorderseite vorne vorn vs",
    [BACK] = "v verso back reverse rückseite rueckseite ruckseite hinten rs",
    [ENVELOPE] = "umschlag briefumschlag kuvert couvert envelope",
    [PAGE] = "p s page pg seite bl blatt fol",
};

static enum meaning meaning_of(const char *word, size_t size)
{
    AUTO_FREE char *written = string_slice(word, size);
    AUTO_FREE char *lower = size > 1 ? text_lower(written) : string_copy(written);
    enum meaning meaning = FRONT;
    while (meaning < NONE && !(size && text_is_among(lower, words[meaning])))
        meaning++;
    return size && text_is_among(written, "P S") ? PAGE : meaning;
}

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) || (signed char)c < 0;
}

static bool is_digit(char c)
{
    return isdigit((unsigned char)c);
}

static bool is_separator(char c)
{
    return c && strchr(SEPARATORS, c);
}

/* Where the run of such characters begins that ends at `end`. */
static size_t run_start(const char *text, size_t end, bool (*belongs)(char))
{
    while (end && belongs(text[end - 1]))
        end--;
    return end;
}

struct mark {
    size_t start; /* 0 for none: a mark follows something */
    bool is_numbered;
};

static size_t copy_number_start(const char *stem, size_t end)
{
    size_t digits = run_start(stem, end - 1, is_digit);
    bool is_one = stem[end - 1] == ')' && digits && stem[digits - 1] == '(' && digits < end - 1 &&
                  end - 1 - digits < 4;
    return is_one ? run_start(stem, digits - 1, is_separator) : 0;
}

/* Of "_2", "_Seite_2" or "p002", which ends at `end`. A year is no page's number. */
static size_t number_start(const char *stem, size_t end)
{
    size_t digits = run_start(stem, end, is_digit);
    if (digits == end || end - digits > (stem[digits] == '0' ? 5U : 3U))
        return 0;
    size_t gap = run_start(stem, digits, is_separator);
    size_t word_end = gap && stem[gap - 1] == '.' ? gap - 1 : gap;
    size_t word = run_start(stem, word_end, is_letter);
    size_t before = run_start(stem, word, is_separator);
    if (before && meaning_of(stem + word, word_end - word) == PAGE &&
        (word_end - word > 1 || gap == digits || word_end < gap))
        return before;
    return gap < digits ? gap : 0;
}

static struct mark last_mark(const char *stem, size_t end)
{
    size_t word = run_start(stem, end, is_letter);
    if (word == end) {
        size_t copy = end ? copy_number_start(stem, end) : 0;
        return copy ? (struct mark){copy, false} : (struct mark){number_start(stem, end), true};
    }
    enum meaning meaning = meaning_of(stem + word, end - word);
    size_t gap = run_start(stem, word, is_separator);
    if (meaning > ENVELOPE)
        return (struct mark){0};
    /* In "_2r" the two are one mark. "Q-2r" may as well be a shelf mark. */
    if (gap == word && end - word == 1)
        return (struct mark){number_start(stem, word), true};
    return (struct mark){gap, false};
}

size_t page_mark_start(const char *stem)
{
    size_t start = last_mark(stem, strlen(stem)).start;
    return start ? start : strlen(stem);
}

void page_add_roots(const char *stem, struct strings *roots)
{
    bool has_number = false;
    for (struct mark mark = last_mark(stem, strlen(stem));
         mark.start && !(mark.is_numbered && has_number); mark = last_mark(stem, mark.start)) {
        strings_add(roots, string_slice(stem, mark.start));
        has_number |= mark.is_numbered;
    }
}

/* Its parts are words and numbers, each after a space. A number has its length before it, and a
 * side begins with a sign that sorts before any length. */
char *page_sort_key(const char *stem, const char *name)
{
    struct buffer key = {0};
    buffer_add_char(&key, '0');
    for (size_t size; *stem; stem += size) {
        if (is_digit(*stem)) {
            stem += strspn(stem, "0");
            size = strspn(stem, DIGITS);
            buffer_add_format(&key, " %03zu%.*s", size, (int)size, stem);
            continue;
        }
        for (size = 0; is_letter(stem[size]);)
            size++;
        enum meaning meaning = meaning_of(stem, size);
        AUTO_FREE char *word = string_slice(stem, size);
        AUTO_FREE char *lower = text_lower(word);
        if (!size)
            size = 1;
        else if (meaning == ENVELOPE)
            key.data[0] = '1';
        else if (meaning == NONE || (meaning == PAGE && key.size == 1 && size == 1))
            buffer_add_format(&key, " %s", lower);
        else if (meaning != PAGE)
            buffer_add_format(&key, " !%d", meaning);
    }
    buffer_add_format(&key, "\t%s", name);
    return buffer_take(&key);
}
