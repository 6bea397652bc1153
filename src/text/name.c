#include "text/name.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "text/ditto.h"
#include "text/name_words.h"
#include "text/text.h"

#define DIGITS "0123456789"

/* "einen Amtsbruder" describes somebody, and the next letter's is somebody else. */
static const char articles[] = "ein eine einen einem einer Ein Eine Einen a an";

static bool is_among(const char *word, const char *list)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    return text_is_among(squeezed, list);
}

static bool ends_in_comma(const char *word)
{
    return text_has_suffix(word, ",");
}

const char *name_type(const struct strings *words)
{
    if (name_word_is(words->items[0], WORD_GROUP) ||
        is_among(words->items[words->count - 1], "family"))
        return "GROUP";
    /* "Rat zu Erfurt" is a council, and "Rat Lang" a councillor. */
    if (words->count > 2 && is_among(words->items[0], "rat rath") &&
        is_among(words->items[1], "zu der in"))
        return "INSTITUTION";
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        bool is_bank = i && !strcmp(word, "Bank") &&
                       (text_has_suffix(words->items[i - 1], "sche") ||
                        text_has_suffix(words->items[i - 1], "ner"));
        if (*word != '(' && (is_bank || !strcmp(word, "&") || name_word_is(word, WORD_INSTITUTION)))
            return "INSTITUTION";
    }
    return "PERSON";
}

void name_drop_others(struct strings *words)
{
    size_t last = words->count - 1;
    if (words->count > 2 && name_word_is(words->items[last - 1], WORD_AND) &&
        name_word_is(words->items[last], WORD_OTHERS))
        name_words_remove(words, last - 1, last + 1);
    else if (words->count > 1 && name_word_is(words->items[last], WORD_ET_AL) &&
             !name_word_is_capitalised(words->items[last]))
        name_words_remove(words, last, last + 1);
}

/* "Author (aut): Lang, Ida", "Lang, Ida, author" or "Ida Lang (Verfasserin)". */
static void drop_roles(struct strings *words)
{
    for (size_t i = 0; i < 3 && i + 1 < words->count; i++)
        if (text_has_suffix(words->items[i], ":") &&
            (name_word_is(words->items[0], WORD_ROLE) || name_word_is(words->items[i], WORD_ROLE)))
            name_words_remove(words, 0, i + 1);
    /* "Ida Schreiber" and "Ida Sender" have none. */
    for (size_t last = words->count - 1; last > 1 && name_word_is(words->items[last], WORD_ROLE);
         last--) {
        bool follows_name = *words->items[last] == '(';
        for (size_t i = 0; i < last; i++)
            follows_name |= ends_in_comma(words->items[i]) || strpbrk(words->items[i], DIGITS);
        if (!follows_name)
            return;
        name_words_remove(words, last, last + 1);
    }
}

/* Reads "1801-1870", "(1801–)", "*1801 †1870" or "gest. 1870". A year that is about so is left out.
 * Fails on anything else, such as a lone year. */
static bool read_life(const char *text, struct name *name)
{
    int years[2] = {0};
    size_t count = 0;
    bool is_death = false;
    bool is_marked = false;
    bool is_about = false;
    for (size_t size; *(text += strspn(text, " ().,;")); text += size) {
        size =
            isdigit((unsigned char)*text) ? strspn(text, DIGITS) : strcspn(text, DIGITS " ().,;");
        AUTO_FREE char *word = string_slice(text, size);
        unsigned kinds = name_word_kinds(word);
        if (isdigit((unsigned char)*word)) {
            if (size != 4 || years[is_death] || ++count > 2)
                return false;
            years[is_death] = is_about ? 0 : (int)strtol(word, NULL, 10);
            is_about = false;
        } else if ((kinds & WORD_DIED) || text_is_among(word, "- – — ‒ † + d -ca -um")) {
            is_death = is_marked = true;
            is_about |= kinds & WORD_ABOUT;
        } else if ((kinds & WORD_BORN) || text_is_among(word, "* b")) {
            is_marked = true;
        } else if (kinds & WORD_ABOUT) {
            is_about = true;
        } else {
            return false;
        }
    }
    if (!count || !is_marked || (years[1] && years[1] < years[0]) || years[0] > 2200 ||
        years[1] > 2200)
        return false;
    name->birth_year = years[0];
    name->death_year = years[1];
    return true;
}

static void take_life(struct name *name, struct strings *words)
{
    for (size_t from = 1; from < words->count; from++) {
        for (size_t to = from + 6 < words->count ? from + 6 : words->count; to > from; to--) {
            AUTO_FREE char *text =
                strpbrk(words->items[to - 1], DIGITS "-") ? name_words_join(words, from, to) : NULL;
            if (text && read_life(text, name)) {
                name_words_remove(words, from, to);
                return;
            }
        }
    }
}

/* Takes "geb. Kurz" or "(née Kurz)" off the end. */
static char *take_maiden_name(struct strings *words)
{
    size_t at = words->count - 1;
    char *maiden = NULL;
    if (at && words->items[at][0] == '(') {
        AUTO_FREE char *remark =
            string_slice(words->items[at] + 1, strcspn(words->items[at] + 1, ")"));
        AUTO(strings_free) struct strings inner = name_words_of(remark);
        if (inner.count > 1 && name_word_is(inner.items[0], WORD_BORN))
            maiden = name_words_join(&inner, 1, inner.count);
    }
    /* "Max Born" was not. */
    while (!maiden && at > 1)
        if (name_word_is(words->items[--at], WORD_BORN) && *words->items[at] != 'B')
            maiden = name_words_join(words, at + 1, words->count);
    if (maiden)
        name_words_remove(words, at, words->count);
    return maiden;
}

/* Where the last name begins in "First Last". */
static size_t last_name_start(const struct strings *words)
{
    size_t last = words->count - 1;
    while (last && (words->items[last][0] == '(' || name_word_is(words->items[last], WORD_SUFFIX)))
        last--;
    if (last > 1 && !strcmp(words->items[last - 1], "d.") &&
        name_word_is_initial(words->items[last]))
        last -= 2;
    for (size_t i = 0; i < last; i++) {
        unsigned kinds = name_word_kinds(words->items[i]);
        if ((kinds & WORD_PARTICLE) && (i || islower((unsigned char)words->items[i][0])))
            return i;
        if (i && (kinds & WORD_AND))
            return i - 1;
    }
    return last;
}

/* "LANG", but not the initials "JRR". */
static bool is_in_capitals(const char *word)
{
    return strlen(word) > 2 && strpbrk(word, "AEIOUY\xc3") && name_word_is_capitalised(word) &&
           !strpbrk(word, "abcdefghijklmnopqrstuvwxyz." DIGITS) &&
           !name_word_is(word, WORD_NUMERAL);
}

/* Where the first name begins in "LANG Ida" or "von BERG Otto"; 0 in any other name. */
static size_t after_capitals(const struct strings *words)
{
    size_t end = 0;
    size_t at = 0;
    for (; at < words->count; at++)
        if (is_in_capitals(words->items[at]))
            end = at + 1;
        else if (!name_word_is(words->items[at], WORD_PARTICLE))
            break;
    /* "IDA Lang" is only a slip of the hand. */
    if (at < words->count && name_word_is(words->items[0], WORD_FIRST_NAME) &&
        !name_word_is(words->items[at], WORD_FIRST_NAME))
        return 0;
    return end && end == at && at < words->count && name_word_is_capitalised(words->items[at]) &&
                   !name_word_is(words->items[at], WORD_SUFFIX) &&
                   (strpbrk(words->items[at], "abcdefghijklmnopqrstuvwxyz") ||
                    name_word_is_initial(words->items[at]))
               ? end
               : 0;
}

/* Takes the titles off the front, and from the end behind a comma, unless less than a first and a
 * last name would be left. Returns the one that says "wife", which the caller frees. */
static char *take_titles(struct strings *words)
{
    char *wife = NULL;
    size_t kept = 0;
    bool is_title[16] = {0};
    size_t first_comma = 0;
    while (first_comma < words->count && !ends_in_comma(words->items[first_comma]))
        first_comma++;
    for (size_t i = 0; i < words->count && words->count <= COUNT_OF(is_title); i++) {
        /* "Graf, Ida" has none, and in "Ida Lang, Gräfin von Berg" it is part of the name. */
        bool begins_part = !i || is_title[i - 1] || ends_in_comma(words->items[i - 1]);
        is_title[i] = begins_part && i != first_comma &&
                      name_word_is(words->items[i], WORD_TITLE) &&
                      !(i > first_comma && i + 1 < words->count &&
                        name_word_is(words->items[i + 1], WORD_PARTICLE));
        kept += !is_title[i] && *words->items[i] != '(' &&
                !name_word_is(words->items[i], WORD_PARTICLE | WORD_SUFFIX);
    }
    for (size_t i = words->count; kept > 1 && i--;) {
        if (is_title[i] && name_word_is(words->items[i], WORD_WIFE))
            string_replace(&wife, name_words_join(words, i, i + 1));
        if (is_title[i])
            name_words_remove(words, i, i + 1);
    }
    return wife;
}

/* Takes the "jun." off "Kurz, Max, jun.", for the last name. The caller frees it. */
static char *take_suffix(struct strings *words)
{
    size_t last = words->count - 1;
    bool has_comma = false;
    for (size_t i = 0; i < last; i++)
        has_comma |= ends_in_comma(words->items[i]);
    if (last < 2 || !has_comma || !name_word_is(words->items[last], WORD_JUNIOR | WORD_SENIOR))
        return NULL;
    char *suffix = name_words_join(words, last, last + 1);
    name_words_remove(words, last, last + 1);
    return suffix;
}

static void read_first_and_last(struct name *name, const struct strings *words)
{
    size_t commas = 0;
    size_t after_comma = 0;
    for (size_t i = 0; i + 1 < words->count; i++)
        if (ends_in_comma(words->items[i]) && !commas++)
            after_comma = i + 1;

    /* "Ida Lang, Gräfin von Berg" is not "Last, First". */
    bool has_title = false;
    for (size_t i = after_comma; commas && i + 1 < words->count; i++)
        has_title |= name_word_is(words->items[i], WORD_PARTICLE) &&
                     !is_among(words->items[i + 1], "der den dem la");

    size_t first = commas ? after_comma : after_capitals(words);
    if (first && commas < 2 && !has_title &&
        (name_word_is_initial(words->items[first]) ||
         !name_word_is(words->items[first], WORD_SUFFIX))) {
        name->last = name_words_join(words, 0, first);
        name->first = name_words_join(words, first, words->count);
    } else {
        struct strings head = {words->items, commas ? after_comma : words->count};
        size_t start = last_name_start(&head);
        name->first = name_words_join(words, 0, start);
        name->last = name_words_join(words, start, words->count);
    }
    if (!name->last) {
        name->last = name->first;
        name->first = NULL;
    }
}

static bool is_womans(const char *first_names)
{
    AUTO_FREE char *first = string_slice(first_names, strcspn(first_names, " "));
    return name_word_is(first, WORD_FEMALE);
}

static void read_person(struct name *name, struct strings *words)
{
    take_life(name, words);
    name->maiden = take_maiden_name(words);
    AUTO_FREE char *wife = take_titles(words);
    AUTO_FREE char *suffix = take_suffix(words);
    read_first_and_last(name, words);
    if (suffix && name->last)
        string_replace(&name->last, string_format("%s %s", name->last, suffix));
    if (wife && !(name->first && is_womans(name->first)))
        string_replace(&name->first,
                       name->first ? string_format("%s %s", wife, name->first) : string_copy(wife));
}

static bool is_nobody(const struct strings *words)
{
    AUTO_FREE char *whole = name_words_join(words, 0, words->count);
    AUTO_FREE char *squeezed = text_squeeze(whole ? whole : "");
    return !*squeezed || name_word_is(squeezed, WORD_NOBODY) ||
           name_word_is(words->items[0], WORD_UNKNOWN) ||
           (words->count > 1 && text_is_among(words->items[0], articles));
}

static bool is_doubtful(const char *text, const struct strings *words, const struct name *name)
{
    /* A doubt about a year is none about who it is. */
    for (const char *mark = text; (mark = strchr(mark, '?')); mark++)
        if (mark == text || !strchr(DIGITS "-", mark[-1]) ||
            !(name->birth_year || name->death_year))
            return true;
    /* A number, a formula's error or a JSON object is a cell that has gone wrong. */
    AUTO_FREE char *squeezed = text_squeeze(text);
    return strings_contain(words, "oder") || strings_contain(words, "or") ||
           text_is_number(squeezed) || text_is_formula_error(text) || !strncmp(text, "{\"", 2);
}

struct name name_read(const char *text)
{
    struct name name = {.type = "PERSON"};
    if (ditto_is_mark(text))
        return (struct name){NAME_DOUBTFUL, name.type, .last = string_copy(text)};
    AUTO(strings_free) struct strings words = name_words_of(text);
    if (words.count) {
        drop_roles(&words);
        name_drop_others(&words);
    }
    if (is_nobody(&words) && !text_is_formula_error(text)) {
        name.verdict = NAME_NOBODY;
        return name;
    }

    name.type = name_type(&words);
    if (!strcmp(name.type, "PERSON"))
        read_person(&name, &words);
    else
        name.last = name_words_join(&words, 0, words.count);
    /* Nothing but a maiden name. */
    if (!name.last)
        name.last = string_copy(text);
    name.verdict = is_doubtful(text, &words, &name) ? NAME_DOUBTFUL : NAME_SOMEBODY;
    return name;
}

void name_free(struct name *name)
{
    free(name->first);
    free(name->last);
    free(name->maiden);
    *name = (struct name){0};
}
