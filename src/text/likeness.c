#include "text/likeness.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "text/name.h"
#include "text/name_words.h"
#include "text/sound.h"
#include "text/text.h"

enum {
    MOST_GIVEN = 16,
    LONG_NAME = 7, /* letters */
    END_LETTERS = 3
};

/* Words of a name that tell nobody apart, besides titles and particles. */
static const char fillers[] = "der den dem des die das d y in bei the";

/* In a remark, these make it somebody else: "Max Kurz (Witwe)". */
static const char relatives[] = "sohn tochter vater mutter bruder schwester neffe enkel gattin "
                                "ehefrau erben son daughter father mother wife";

static void add_mark(struct portrait *portrait, const char *mark)
{
    buffer_add_item(&portrait->marks, " ", mark);
}

static void add_sound(struct strings *list, const char *word)
{
    char *sound = sound_of(word);
    if (*sound && !strings_contain(list, sound))
        strings_add(list, sound);
    else
        free(sound);
}

/* Takes a word that is no name, but may be a mark. */
static bool take_mark(struct portrait *portrait, const char *word, unsigned kinds)
{
    if (!kinds && isupper((unsigned char)*word) && strlen(word) > 3 && !strpbrk(word, "0123456789"))
        return false;
    AUTO_FREE char *squeezed = text_squeeze(word);
    if (kinds & WORD_JUNIOR)
        add_mark(portrait, "junior");
    else if (strpbrk(word, "0123456789"))
        add_mark(portrait, squeezed + strcspn(squeezed, "0123456789"));
    else if (kinds & WORD_NUMERAL)
        add_mark(portrait, squeezed);
    bool is_filler = !name_word_is_initial(word) && text_is_among(squeezed, fillers);
    return (kinds & (WORD_SUFFIX | WORD_PARTICLE | WORD_AND)) || is_filler || !*squeezed ||
           isdigit((unsigned char)*squeezed);
}

/* "(Gessner; geb. Wieland)" */
static void add_remark(struct portrait *portrait, const char *remark, bool follows_last_name)
{
    AUTO_FREE char *inner = string_copy(remark + 1);
    for (char *c = inner; (c = strpbrk(c, "();:"));)
        *c = ',';
    AUTO(strings_free) struct strings words = name_words_of(inner);
    for (size_t i = 0; i < words.count; i++) {
        AUTO_FREE char *squeezed = text_squeeze(words.items[i]);
        unsigned kinds = name_word_kinds(words.items[i]);
        bool is_younger = i && !strcmp(words.items[i - 1], "d.") && !strcmp(squeezed, "j");
        if ((kinds & WORD_JUNIOR) || is_younger)
            add_mark(portrait, "junior");
        else if (words.count == 1 &&
                 ((kinds & (WORD_WIFE | WORD_NUMERAL)) || text_is_among(squeezed, relatives) ||
                  text_is_number(squeezed)))
            add_mark(portrait, kinds & WORD_WIFE ? "wife" : squeezed);
        else if (follows_last_name && !kinds && name_word_is_capitalised(words.items[i]) &&
                 strlen(squeezed) > 2)
            add_sound(i && name_word_is(words.items[i - 1], WORD_BORN) ? &portrait->maiden
                                                                       : &portrait->former,
                      words.items[i]);
    }
}

static uint32_t beginning_of(const char *sound)
{
    return *sound ? 1U << (13U * (unsigned char)sound[0] + (unsigned char)sound[1]) % 32 : 0;
}

static void add_given(struct portrait *portrait, const char *word)
{
    for (size_t size; *(word += strspn(word, "-.,")) && portrait->given.count < MOST_GIVEN;
         word += size) {
        size = strcspn(word, "-.,");
        AUTO_FREE char *part = string_slice(word, size);
        AUTO_FREE char *letters = sound_letters_of(part);
        if (!*letters)
            continue;
        bool is_short = word[size] == '.' || !letters[1];
        char *sound = sound_of_first_name(part);
        strings_add(&portrait->given, sound);
        strings_add(&portrait->spelt, string_format("%s%s", letters, is_short ? "." : ""));
        portrait->beginnings |= is_short ? UINT32_MAX : beginning_of(sound);
    }
}

static void add_last(struct portrait *portrait, const char *word)
{
    if (word[0] && word[1] == '\'' && islower((unsigned char)*word))
        word += 2;
    for (const char *rest = word; rest;) {
        struct span part;
        span_next_entry(&rest, '-', &part);
        AUTO_FREE char *text = string_slice(part.text, part.size);
        add_sound(&portrait->last, text);
        portrait->last_letters += part.size;
    }
}

/* Whether word `i` is the "d." of "d. J." or "d. Ä.". */
static bool is_age_mark(const struct strings *words, size_t i)
{
    return i + 1 < words->count && !strcmp(words->items[i], "d.") &&
           name_word_is_initial(words->items[i + 1]);
}

static void add_names(struct portrait *portrait, const char *text, bool is_last)
{
    AUTO(strings_free) struct strings words = name_words_of(text);
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        unsigned kinds = name_word_kinds(word) & (is_last || i ? ~0U : ~(unsigned)WORD_NUMERAL);
        /* "Graf" may be the last name. */
        bool is_title =
            (kinds & WORD_TITLE) && !(is_last && !portrait->last.count && i + 1 == words.count);
        if (*word == '(') {
            add_remark(portrait, word, is_last && !portrait->is_body);
        } else if (is_age_mark(&words, i)) {
            take_mark(portrait, "", *words.items[++i] == 'J' ? WORD_JUNIOR : 0);
        } else if (is_title) {
            if ((kinds & WORD_WIFE) &&
                !(i + 1 < words.count && name_word_is(words.items[i + 1], WORD_FEMALE)))
                add_mark(portrait, "wife");
        } else if ((kinds & WORD_AND) && !is_last) {
            /* The first release made one person of "Lang, Ida u. Max". */
            add_mark(portrait, "couple");
        } else if (!take_mark(portrait, word, kinds)) {
            (is_last ? add_last : add_given)(portrait, word);
        } else if ((kinds & WORD_PARTICLE) && is_last && i + 1 < words.count) {
            AUTO_FREE char *joined = string_format("%s%s", word, words.items[i + 1]);
            if (name_word_is_capitalised(word))
                add_sound(&portrait->former, joined);
        }
    }
}

static void add_lines(struct strings *list, const char *lines)
{
    AUTO(strings_free) struct strings words = name_words_of(lines);
    for (size_t i = 0; i < words.count; i++)
        if (name_word_is_capitalised(words.items[i]) &&
            !name_word_is(words.items[i], WORD_PARTICLE))
            add_sound(list, words.items[i]);
}

/* In "Ferdinand Kurz von Senftenau" the last name begins before the particle. */
static void move_inner_last_name(struct portrait *portrait, const char *first, const char *last)
{
    const char *inner = strrchr(first, ' ');
    if (!inner || !islower((unsigned char)*last) || portrait->given.count < 2 ||
        name_word_kinds(inner + 1) || strpbrk(inner, ".(-"))
        return;
    add_sound(&portrait->former, inner + 1);
}

static bool is_plain(const char *first, const char *whole)
{
    return *first && !isupper((unsigned char)first[1]) && !strpbrk(whole, "0123456789,:.(");
}

struct portrait portrait_of(const struct person *person)
{
    struct portrait portrait = {.is_body = person->is_body,
                                .born = {person->born[0], person->born[1]},
                                .died = {person->died[0], person->died[1]}};
    const char *first = person->first;
    const char *last = person->last;
    AUTO_FREE char *whole = string_format("%s%s%s", first, *first && *last ? " " : "", last);

    /* An earlier release has read a name less well. */
    AUTO(name_free) struct name name = {0};
    if (person->is_provisional && !person->is_body && !is_plain(first, whole)) {
        name = name_read(whole);
        AUTO_FREE char *again =
            string_format("%s %s", name.first ? name.first : "", name.last ? name.last : "");
        if (name.last && strcmp(again + !name.first, whole) != 0) {
            first = name.first ? name.first : "";
            last = name.last;
        }
        if (!portrait.born[0])
            portrait.born[0] = portrait.born[1] = name.birth_year;
        if (!portrait.died[0])
            portrait.died[0] = portrait.died[1] = name.death_year;
    }

    add_names(&portrait, person->is_body ? "" : first, false);
    add_names(&portrait, person->is_body ? whole : last, true);
    if (person->is_provisional)
        move_inner_last_name(&portrait, first, last);
    add_lines(&portrait.maiden, name.maiden ? name.maiden : "");
    add_lines(&portrait.maiden, person->maiden_names);
    add_lines(&portrait.former, person->other_names);
    if (!portrait.given.count)
        portrait.beginnings = person->is_body ? UINT32_MAX : 1;
    return portrait;
}

void portrait_free(struct portrait *portrait)
{
    strings_free(&portrait->given);
    strings_free(&portrait->spelt);
    strings_free(&portrait->last);
    strings_free(&portrait->maiden);
    strings_free(&portrait->former);
    buffer_free(&portrait->marks);
}

/* FNV-1a. Archives hold these, and `accession init` makes them afresh. */
static uint32_t hash_of(uint32_t hash, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)text[i]) * 16777619U;
    return hash * 16777619U;
}

/* The same in any order. */
static uint32_t hash_of_all(uint32_t seed, const struct strings *words)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < words->count; i++)
        sum += hash_of(seed, words->items[i], strlen(words->items[i]));
    return sum;
}

static void add_key(struct portrait_keys *keys, uint32_t key)
{
    if (keys->count < PORTRAIT_MOST_KEYS)
        keys->keys[keys->count++] = (int32_t)key;
}

static bool is_long(const struct portrait *portrait)
{
    return portrait->last.count == 1 && portrait->last_letters >= LONG_NAME &&
           strlen(portrait->last.items[0]) >= 2 * (size_t)END_LETTERS;
}

struct portrait_keys portrait_keys_of(const struct portrait *portrait)
{
    struct portrait_keys keys = {0};
    uint32_t seed = hash_of(2166136261U, buffer_text(&portrait->marks), portrait->marks.size);
    if (portrait->is_body) {
        add_key(&keys, hash_of_all(seed, &portrait->last));
        return keys;
    }
    /* A slip spares one end of a long name. */
    if (is_long(portrait) && portrait->given.count) {
        const char *last = portrait->last.items[0];
        uint32_t given = hash_of_all(seed, &portrait->given);
        add_key(&keys, hash_of(given, last, END_LETTERS));
        add_key(&keys, hash_of(given + 1, last + strlen(last) - END_LETTERS, END_LETTERS));
    }
    const struct strings *lists[] = {&portrait->last, &portrait->maiden, &portrait->former};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t n = 0; n < lists[i]->count; n++)
            add_key(&keys, hash_of(seed, lists[i]->items[n], strlen(lists[i]->items[n])));
    if (portrait->given.count && portrait->last.count == 1) {
        AUTO_FREE char *first = sound_of(portrait->spelt.items[0]);
        AUTO_FREE char *last = sound_of_first_name(portrait->last.items[0]);
        keys.probe = (int32_t)hash_of(seed, first, strlen(first));
        keys.probe_beginnings = beginning_of(last) | beginning_of(portrait->last.items[0]);
    }
    return keys;
}

static size_t count_shared(const struct strings *a, const struct strings *b)
{
    size_t count = 0;
    for (size_t i = 0; i < a->count; i++)
        count += strings_contain(b, a->items[i]);
    return count;
}

static bool spans_differ(const int *a, const int *b)
{
    return a[0] && b[0] && (a[1] < b[0] || b[1] < a[0]);
}

static bool lives_differ(const struct portrait *a, const struct portrait *b)
{
    return spans_differ(a->born, b->born) || spans_differ(a->died, b->died) ||
           (a->died[0] && a->died[1] < b->born[0]) || (b->died[0] && b->died[1] < a->born[0]);
}

/* "Christian" and "Christina" differ at the end, and are no slip. */
static bool is_same_given(const struct portrait *a, size_t i, const struct portrait *b, size_t n)
{
    const char *x = a->given.items[i];
    const char *y = b->given.items[n];
    if (text_has_suffix(a->spelt.items[i], ".") || text_has_suffix(b->spelt.items[n], "."))
        return !strcmp(a->spelt.items[i], b->spelt.items[n]);
    return !strcmp(x, y) ||
           (strlen(x) >= LONG_NAME - 1 && strlen(y) >= LONG_NAME - 1 && !strncmp(x, y, 2) &&
            x[strlen(x) - 1] == y[strlen(y) - 1] && sound_is_one_slip(x, y));
}

static bool abbreviates(const char *part, const char *whole)
{
    size_t size = strlen(part) - 1;
    return part[size] == '.' &&
           (size == 1 ? sound_initial(part) == sound_initial(whole) : !strncmp(part, whole, size));
}

/* Whether each first name of `a` is one of those of `b`. */
static bool has_given_within(const struct portrait *a, const struct portrait *b, bool *is_shorter)
{
    bool is_taken[MOST_GIVEN] = {0};
    bool is_found[MOST_GIVEN] = {0};
    size_t found = 0;
    *is_shorter = a->given.count < b->given.count;
    for (int loosely = 0; loosely < 2; loosely++) {
        for (size_t i = 0; i < a->given.count; i++) {
            for (size_t n = 0; n < b->given.count && !is_found[i]; n++) {
                if (is_taken[n] || !(loosely ? abbreviates(a->spelt.items[i], b->spelt.items[n])
                                             : is_same_given(a, i, b, n)))
                    continue;
                is_taken[n] = is_found[i] = true;
                *is_shorter |= loosely;
                found++;
            }
        }
    }
    return found == a->given.count && (found || !b->given.count);
}

/* "Lang Ida" and "Ida Lang". */
static bool has_names_swapped(const struct portrait *a, const struct portrait *b)
{
    if (a->last.count != 1 || b->last.count != 1 || !a->given.count ||
        a->given.count != b->given.count)
        return false;
    AUTO(strings_free) struct strings own = {0};
    AUTO(strings_free) struct strings other = {0};
    for (size_t i = 0; i < a->given.count; i++) {
        add_sound(&own, a->spelt.items[i]);
        add_sound(&other, b->spelt.items[i]);
    }
    return strings_contain(&own, b->last.items[0]) && strings_contain(&other, a->last.items[0]) &&
           count_shared(&own, &other) + 1 == own.count;
}

static bool has_once_had_last_name(const struct portrait *a, const struct portrait *b)
{
    return count_shared(&b->last, &a->maiden) + count_shared(&b->last, &a->former) >= b->last.count;
}

static bool has_slip(const struct portrait *a, const struct portrait *b)
{
    /* One first name and seven letters are too little: "Johann Baumann" is not "Johann Naumann". */
    return is_long(a) && is_long(b) && a->given.count &&
           sound_is_one_slip(a->last.items[0], b->last.items[0]) &&
           (a->given.count > 1 || (a->last_letters > LONG_NAME || b->last_letters > LONG_NAME));
}

static bool are_same_body(const struct portrait *a, const struct portrait *b)
{
    AUTO(strings_free) struct strings words = {0};
    for (size_t i = 0; i < b->given.count; i++)
        add_sound(&words, b->spelt.items[i]);
    size_t count = count_shared(&words, &a->last) + count_shared(&b->last, &a->last);
    return count == a->last.count && count == words.count + b->last.count;
}

enum likeness portraits_compare(const struct portrait *a, const struct portrait *b)
{
    if (!a->last.count || !b->last.count ||
        strcmp(buffer_text(&a->marks), buffer_text(&b->marks)) != 0 || lives_differ(a, b))
        return LIKENESS_NONE;
    if (a->is_body || b->is_body)
        return (a->is_body ? are_same_body(a, b) : are_same_body(b, a)) ? LIKENESS_SAME
                                                                        : LIKENESS_NONE;

    size_t maiden = count_shared(&a->maiden, &b->maiden);
    if (a->maiden.count && b->maiden.count && !maiden)
        return LIKENESS_NONE;
    size_t shared = count_shared(&a->last, &b->last);
    bool has_last = shared == a->last.count || shared == b->last.count ||
                    (a->given.count &&
                     (maiden || has_once_had_last_name(a, b) || has_once_had_last_name(b, a)));
    if (!has_last && !has_slip(a, b))
        return !shared && has_names_swapped(a, b) ? LIKENESS_SAME : LIKENESS_NONE;

    bool is_shorter;
    if (has_given_within(a, b, &is_shorter))
        return !is_shorter ? LIKENESS_SAME : has_last ? LIKENESS_FIRST_IS_SHORTER : LIKENESS_NONE;
    return has_last && has_given_within(b, a, &is_shorter) ? LIKENESS_SECOND_IS_SHORTER
                                                           : LIKENESS_NONE;
}
