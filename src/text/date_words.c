#include "text/date_words.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "text/text.h"

const struct feast feasts[] = {
    {"neujahr neujahrstag newyear newyearsday", 1, 1, 1},
    {"dreikönig dreikönigstag epiphanias epiphany", 1, 6, 1},
    {"lichtmess lichtmeß candlemas", 2, 2, 1},
    {"johanni johannis johannistag", 6, 24, 1},
    {"michaelis michaeli michaelmas", 9, 29, 1},
    {"allerheiligen", 11, 1, 1},
    {"martini martinstag martinmas", 11, 11, 1},
    {"nikolaus nikolaustag", 12, 6, 1},
    {"heiligabend heiligerabend christmaseve", 12, 24, 1},
    {"weihnachten weihnacht christmas xmas", 12, 24, 3},
    {"christmasday", 12, 25, 1},
    {"silvester sylvester newyearseve", 12, 31, 1},
    {"aschermittwoch ashwednesday", 0, -46, 1},
    {"palmsonntag palmarum palmsunday", 0, -7, 1},
    {"gründonnerstag maundythursday", 0, -3, 1},
    {"karfreitag charfreitag goodfriday", 0, -2, 1},
    {"karsamstag", 0, -1, 1},
    {"ostern ostersonntag easter eastersunday", 0, 0, 1},
    {"ostermontag eastermonday", 0, 1, 1},
    {"himmelfahrt christihimmelfahrt ascension ascensionday", 0, 39, 1},
    {"pfingsten pfingstsonntag pentecost whitsun whitsunday", 0, 49, 1},
    {"pfingstmontag whitmonday", 0, 50, 1},
    {"trinitatis trinitysunday", 0, 56, 1},
    {"fronleichnam corpuschristi", 0, 60, 1},
    {0},
};

static const struct {
    enum token_type type;
    int value;
    const char *words;
} vocabulary[] = {
    {TOKEN_MONTH, 1, "i januar jänner jan jän january januarii januarius janvier"},
    {TOKEN_MONTH, 2, "ii februar feber feb febr february februarii februarius février"},
    {TOKEN_MONTH, 3, "iii märz maerz mrz mär mar march martii martius mars"},
    {TOKEN_MONTH, 4, "iv april apr aprilis avril"},
    {TOKEN_MONTH, 5, "v mai may maii maji maius"},
    {TOKEN_MONTH, 6, "vi juni jun june juny junii junius juin"},
    {TOKEN_MONTH, 7, "vii juli jul july julii julius juillet"},
    {TOKEN_MONTH, 8, "viii august aug augusti augustus août"},
    {TOKEN_MONTH, 9, "ix september sep sept septbr septembris septembre"},
    {TOKEN_MONTH, 10, "x oktober okt oct october oktbr octbr octobris octobre"},
    {TOKEN_MONTH, 11, "xi november nov novbr novembris novembre"},
    {TOKEN_MONTH, 12, "xii dezember dez dec december dezbr decbr decembris décembre"},
    {TOKEN_SEASON, 3, "frühling frühjahr spring"},
    {TOKEN_SEASON, 6, "sommer summer"},
    {TOKEN_SEASON, 9, "herbst autumn fall"},
    {TOKEN_SEASON, 12, "winter"},
    {TOKEN_PART, 1, "anfang anf beginn early beginning"},
    {TOKEN_PART, 2, "mitte mid middle"},
    {TOKEN_PART, 3, "ende late end"},
    {TOKEN_CENTURY, 0, "jh jhd jhdt jahrh jahrhundert jahrhunderts century"},
    {TOKEN_BEFORE, 0, "vor before ante spätestens"},
    {TOKEN_AFTER, 0, "nach after post ab seit since frühestens"},
    {TOKEN_UNTIL, 0, "bis to until till"},
    {TOKEN_AND, 0, "und u and oder od or"},
    {TOKEN_GAP, 0, "xx uu"},
};

static const char approximations[] =
    "um ca circa c etwa ungefähr gegen wohl vermutlich wahrscheinlich "
    "vielleicht evtl kurz about around approx approximately probably "
    "perhaps abt shortly";

static const char fillers[] =
    "am den dem der des d im in vom von zwischen jahr jahre jahres anno the of on from between";

static const char weekdays[] =
    "montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag mo di mi do fr sa so "
    "monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun";

static const char undated[] = "od oj sd sa nd na ohnedatum ohnejahr undatiert undat unbekannt "
                              "unknown undated nodate sinedato ka xxxx xxxxxxxx 0000 00000000";

static bool push(struct date_words *words, enum token_type type, int value, size_t digits)
{
    if (words->count == COUNT_OF(words->tokens))
        return false;
    words->tokens[words->count++] = (struct token){type, value, digits, false};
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

static const char *read_word(struct date_words *words, const char *text)
{
    size_t size = word_size(text);
    AUTO_FREE char *word = string_slice(text, size);
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        enum token_type type = vocabulary[i].type;
        if (!text_is_among(word, vocabulary[i].words))
            continue;
        /* "Sonntag nach Ostern" is one day, and no open range. */
        if (words->has_weekday && !words->count && (type == TOKEN_BEFORE || type == TOKEN_AFTER))
            return NULL;
        return push(words, type, vocabulary[i].value, 0) ? text + size : NULL;
    }
    if (text_is_among(word, approximations))
        words->is_approximate = true;
    else if (text_is_among(word, weekdays))
        words->has_weekday = true;
    else if (!text_is_among(word, fillers))
        return read_feast(words, text);
    return text + size;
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
    if (*text == ':' && digits <= 2 && words->count)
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
    if (digits <= 2 && text_is_among(suffix, "st nd rd th te ten ter t"))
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
    if (c == '-' || c == '/' || c == ',')
        return push(words, (enum token_type)c, 0, 0) ? text + 1 : NULL;

    if (c == '.' && words->count)
        words->tokens[words->count - 1].has_dot = true;
    else if (c < 0x80 && strchr("?~%[]", c))
        words->is_approximate = true;
    else if (!(c < 0x80 && strchr(" \t\n.(){}'", c)) && c != 0xa0 && c != 0x2009 && c != 0x202f)
        return NULL;
    return text + length;
}

static bool says_undated(const char *text)
{
    AUTO_FREE char *squeezed = text_squeeze(text);
    return !*squeezed || text_is_among(squeezed, undated);
}

bool date_words_read(const char *text, struct date_words *words)
{
    *words = (struct date_words){0};
    if (strnlen(text, 200) == 200)
        return false;
    if (!strpbrk(text, "123456789") && says_undated(text))
        return words->says_undated = true;

    AUTO_FREE char *lower = text_lower(text);
    /* Bounds include their own date, so "not before" is "after". */
    const char *at = lower;
    static const char *const negations[] = {"nicht vor ", "not before ", "nicht nach ",
                                            "not after "};
    for (size_t i = 0; i < COUNT_OF(negations); i++)
        if (!strncmp(lower, negations[i], strlen(negations[i])) &&
            push(words, i < 2 ? TOKEN_AFTER : TOKEN_BEFORE, 0, 0))
            at += strlen(negations[i]);
    while (*at) {
        if (isdigit((unsigned char)*at))
            at = read_number(words, at);
        else
            at = word_size(at) ? read_word(words, at) : read_mark(words, at);
        if (!at)
            return false;
    }
    return true;
}
