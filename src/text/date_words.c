#include "text/date_words.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "text/date_vocabulary.h"
#include "text/text.h"

enum {
    LONGEST_TEXT = 200,
    LONGEST_PHRASE = 4
};

static bool push(struct date_words *words, enum token_type type, int value, size_t digits)
{
    if (words->count == COUNT_OF(words->tokens))
        return false;
    words->tokens[words->count++] = (struct token){type, value, .digits = digits};
    return true;
}

/* ASCII letters, and the two-byte letters of Latin-1. */
static size_t word_size(const char *text)
{
    size_t size = 0;
    while (isalpha((unsigned char)text[size]) || (unsigned char)text[size] == 0xc3)
        size += (unsigned char)text[size] == 0xc3 ? 2 : 1;
    return size;
}

/* The readers below return where they stopped, or NULL. A feast may have several words, as "New
 * Year's Eve" has; the longest that fits is meant. */
static const char *read_feast(struct date_words *words, const char *text)
{
    AUTO(buffer_free) struct buffer joined = {0};
    const char *end = NULL;
    int found = 0;
    for (size_t size; (size = word_size(text)); text += strspn(text, " '")) {
        buffer_add(&joined, text, size);
        text += size;
        for (int i = 0; feasts[i].words; i++) {
            if (text_is_among(joined.data, feasts[i].words)) {
                found = i;
                end = text;
            }
        }
    }
    return end && push(words, TOKEN_FEAST, found, 0) ? end : NULL;
}

/* "2. Hälfte" is one word. */
static bool add_fraction(struct date_words *words, int parts)
{
    struct token *nth = words->count ? &words->tokens[words->count - 1] : NULL;
    if (!nth || nth->type != TOKEN_NUMBER || nth->value < 1 || nth->value > parts)
        return false;
    *nth = (struct token){TOKEN_PART, nth->value, .parts = parts};
    return true;
}

static bool add_word(struct date_words *words, const struct date_word *word)
{
    switch (word->type) {
    case WORD_FILLER:
        return true;
    case WORD_WEEKDAY:
        return words->has_weekday = true;
    case WORD_APPROXIMATE:
        return words->is_approximate = true;
    case WORD_UNDATED:
        return words->is_approximate = !words->count;
    case WORD_FRACTION:
        return add_fraction(words, word->value);
    case TOKEN_BEFORE:
    case TOKEN_AFTER:
        /* "Sonntag nach Ostern" is one day, and no open range. */
        return (words->count || !words->has_weekday) &&
               push(words, (enum token_type)word->type, 0, 0);
    default:
        return push(words, (enum token_type)word->type, word->value, 0);
    }
}

/* "Spätsommer" and "Maihälfte". */
static bool add_compound(struct date_words *words, const char *text, size_t size)
{
    for (size_t at = 3; at < size; at++) {
        AUTO_FREE char *head = string_slice(text, at);
        AUTO_FREE char *tail = string_slice(text + at, size - at);
        const struct date_word *first = date_word_find(head);
        const struct date_word *second = first ? date_word_find(tail) : NULL;
        if (second && first->type == TOKEN_PART && second->type == TOKEN_SEASON)
            return add_word(words, first) && add_word(words, second);
        if (second && first->type == TOKEN_MONTH && second->type == WORD_FRACTION)
            return add_word(words, second) && add_word(words, first);
    }
    return false;
}

/* Takes the longest phrase that fits. */
static const char *read_word(struct date_words *words, const char *text)
{
    AUTO(buffer_free) struct buffer phrase = {0};
    const struct date_word *found = NULL;
    const char *end = NULL;
    const char *at = text;
    for (size_t size, count = 0; count < LONGEST_PHRASE && (size = word_size(at)); count++) {
        if (count)
            buffer_add_char(&phrase, '_');
        buffer_add(&phrase, at, size);
        AUTO_FREE char *prefix = at[size] == '-' ? string_format("%s-", phrase.data) : NULL;
        const struct date_word *word = prefix ? date_word_find(prefix) : NULL;
        size += word != NULL;
        if (word || (word = date_word_find(phrase.data))) {
            found = word;
            end = at + size;
        }
        at += size + strspn(at + size, " .'()");
    }
    if (found)
        return add_word(words, found) ? end : NULL;
    end = read_feast(words, text);
    return end || !add_compound(words, text, word_size(text)) ? end : text + word_size(text);
}

/* "10:15", "10:15:00.5Z", "10:15+01:00" or "10:15 Uhr", which must end the date. */
static const char *skip_time(const char *text)
{
    text += strspn(text, "0123456789:.");
    if (*text == '+' || *text == '-')
        text += 1 + strspn(text + 1, "0123456789:");
    text += strspn(text, " ");
    return !*text || text_is_among(text, "z uhr am pm utc") ? text + strlen(text) : NULL;
}

static const char *read_number(struct date_words *words, const char *text)
{
    size_t digits = strspn(text, "0123456789");
    if (digits > 8)
        return NULL;
    int value = (int)strtol(text, NULL, 10);
    text += digits;
    if (*text == ':' && digits <= 2 && words->count && isdigit((unsigned char)text[1]))
        return skip_time(text);

    size_t size = word_size(text);
    char suffix[8] = "";
    if (size < sizeof suffix)
        memcpy(suffix, text, size);

    if (digits == 4 && value % 10 == 0 && text_is_among(suffix, "er ern s"))
        return push(words, TOKEN_DECADE, value, 4) ? text + size : NULL;
    if (digits == 3 && (text_is_among(suffix, "x u") || *text == '?'))
        return push(words, TOKEN_DECADE, value * 10, 4) ? text + 1 : NULL;
    if (digits == 2 && text_is_among(suffix, "xx uu"))
        return push(words, TOKEN_DECADE, value * 100, 2) ? text + size : NULL;
    if (digits == 1 && !strcmp(suffix, "x"))
        return push(words, TOKEN_TENS, value * 10, 2) ? text + size : NULL;
    /* "8ber" is October, once the eighth month. */
    if (value >= 7 && value <= 10 && text_is_among(suffix, "br bre ber bris"))
        return push(words, TOKEN_MONTH, value + 2, 0) ? text + size : NULL;
    if (digits <= 2 && text_is_among(suffix, "st nd rd th d te ten ter t ste sten er re e ème de"))
        text += size;

    if (digits <= 2)
        return push(words, TOKEN_NUMBER, value, digits) ? text : NULL;
    if (digits == 4 || digits == 8)
        return push(words, digits == 4 ? TOKEN_YEAR : TOKEN_COMPACT, value, digits) ? text : NULL;
    return NULL;
}

static const char *read_mark(struct date_words *words, const char *text)
{
    if (!strncmp(text, "..", 2))
        return push(words, TOKEN_UNTIL, 0, 0) ? text + strspn(text, ".") : NULL;
    if (!strncmp(text, "??", 2) || !strncmp(text, "__", 2) ||
        (!strncmp(text, "?.", 2) && !words->count))
        return push(words, TOKEN_GAP, 0, 0) ? text + strspn(text, "?_") : NULL;

    int32_t c;
    size_t length = utf8_next(text, strnlen(text, 4), &c);
    if (c >= 0x2010 && c <= 0x2015) /* a typographer's dash is never part of an ISO date */
        return push(words, TOKEN_HYPHEN, c >= 0x2013, 0) ? text + length : NULL;
    if (c == '-' || c == '/' || c == ',' || c == ';')
        return push(words, c == ';' ? TOKEN_COMMA : (enum token_type)c, 0, 0) ? text + 1 : NULL;

    if ((c == '.' || (c == ':' && text[1] == ' ')) && words->count)
        words->tokens[words->count - 1].has_dot = true;
    else if (c < 0x80 && strchr("?~%", c))
        words->is_approximate = true;
    else if (!(c < 0x80 && strchr(" \t\n.(){}'!", c)) && c != 0xa0 && c != 0xb0 && c != 0xba &&
             c != 0x2009 && c != 0x202f)
        return NULL;
    return text + length;
}

/* Takes an editor's brackets out, since they may stand within a word: "185[0]", "Dec.[ember]".
 * Notes for each byte that is left whether they held it. Returns whether there were any. */
static bool drop_brackets(char *text, bool *is_supplied)
{
    size_t kept = 0;
    size_t at = 0;
    for (bool is_within = false; text[at]; at++) {
        bool ends_abbreviation = text[at] == '.' && text[at + 1] == '[' && kept &&
                                 isalpha((unsigned char)text[kept - 1]) &&
                                 isalpha((unsigned char)text[at + 2]);
        if (text[at] == '[' || text[at] == ']') {
            is_within = text[at] == '[';
        } else if (!ends_abbreviation) {
            is_supplied[kept] = is_within;
            text[kept++] = text[at];
        }
    }
    text[kept] = '\0';
    return kept < at;
}

bool date_words_read(const char *text, struct date_words *words)
{
    *words = (struct date_words){0};
    AUTO_FREE char *lower = strnlen(text, LONGEST_TEXT) < LONGEST_TEXT ? text_lower(text) : NULL;
    if (!lower || strlen(lower) >= LONGEST_TEXT)
        return false;
    AUTO_FREE char *squeezed = strpbrk(text, "123456789") ? NULL : text_squeeze(text);
    if (squeezed && date_word_says_undated(squeezed))
        return words->says_undated = true;

    bool is_supplied[LONGEST_TEXT] = {0};
    words->is_approximate = drop_brackets(lower, is_supplied);
    /* "-0044" is a year before Christ, and no open range. */
    if (!strncmp(lower, "-0", 2) && strspn(lower + 1, "0123456789") > 2)
        return false;
    for (const char *at = lower, *next; *at; at = next) {
        size_t first = words->count;
        if (isdigit((unsigned char)*at))
            next = read_number(words, at);
        else
            next = word_size(at) ? read_word(words, at) : read_mark(words, at);
        if (!next)
            return false;
        if (first < words->count)
            words->tokens[first].is_supplied = is_supplied[at - lower];
    }
    return true;
}
