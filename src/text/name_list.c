/* A cell is cut at semicolons and line ends, then at "und", then at commas. A piece that lacks a
 * last name, or is only a title, borrows from its neighbour. */
#include "text/name_list.h"

#include <ctype.h>
#include <string.h>

#include "text/name.h"
#include "text/name_words.h"
#include "text/text.h"

enum {
    MOST_PIECES = 16
};

enum shape {
    SHAPE_OTHER,
    SHAPE_TITLE,    /* "Frau" */
    SHAPE_WORD,     /* "Ida" or "Lang" */
    SHAPE_GIVEN,    /* "Hans Peter", which may lack a last name */
    SHAPE_FULL,     /* "Ida Lang" */
    SHAPE_INVERTED, /* "Lang, Ida" */
};

struct piece {
    size_t from, to; /* its words */
    enum shape shape;
    bool begins_as_name; /* with a known first name, an initial or a title */
    bool has_particle;
};

struct pieces {
    const struct strings *words;
    struct piece items[MOST_PIECES];
    size_t count;
};

static bool is_given(const char *word)
{
    return name_word_is(word, WORD_FIRST_NAME) || name_word_is_initial(word);
}

/* Whether it begins what may follow a name: a year, a remark, "geb. Kurz", "jun.", a role. */
static bool is_addition(const char *word)
{
    unsigned kinds = name_word_kinds(word);
    return (!name_word_is_capitalised(word) && !(kinds & WORD_PARTICLE)) ||
           ((kinds & (WORD_SUFFIX | WORD_ROLE)) && !name_word_is_initial(word) &&
            strcmp(word, "Schreiber") != 0);
}

static struct piece piece_of(const struct strings *words, size_t from, size_t to)
{
    struct piece piece = {from, to, SHAPE_OTHER, false, false};
    size_t at = from;
    while (at < to && name_word_is(words->items[at], WORD_TITLE) &&
           (at + 1 == to || !text_has_suffix(words->items[at], ",")))
        at++;
    piece.begins_as_name = at > from || (at < to && is_given(words->items[at]));

    size_t names = 0;
    size_t given = 0;
    bool is_inverted = false;
    for (size_t i = at; i < to && !is_addition(words->items[i]); i++) {
        const char *word = words->items[i];
        if (name_word_is(word, WORD_GROUP | WORD_INSTITUTION))
            return piece;
        is_inverted |= i > at && text_has_suffix(words->items[i - 1], ",");
        piece.has_particle |= name_word_is(word, WORD_PARTICLE);
        names += !name_word_is(word, WORD_PARTICLE);
        given += is_given(word);
    }
    if (is_inverted)
        piece.shape = SHAPE_INVERTED;
    else if (names > 1)
        piece.shape = given == names ? SHAPE_GIVEN : SHAPE_FULL;
    else if (names)
        piece.shape = at > from && !given ? SHAPE_FULL : SHAPE_WORD;
    else if (at == to && at > from)
        piece.shape = SHAPE_TITLE;
    return piece;
}

static bool add_piece(struct pieces *pieces, struct piece piece)
{
    if (pieces->count < MOST_PIECES)
        pieces->items[pieces->count] = piece;
    return pieces->count++ < MOST_PIECES;
}

/* "Gräfin von Berg" or a lone "Dr.", but not "Dr. Max Kurz". */
static bool is_rank(const struct strings *words, size_t at, size_t to)
{
    size_t end = at;
    while (end < to && name_word_is(words->items[end], WORD_TITLE))
        end++;
    return end > at && (end == to || !is_given(words->items[end]));
}

/* What stands between commas, each with the additions and titles that follow it. */
static bool cut_at_commas(struct pieces *parts, size_t from, size_t to)
{
    char *const *words = parts->words->items;
    for (size_t at = from + 1; at <= to; at++) {
        if (at < to && (!text_has_suffix(words[at - 1], ",") || is_addition(words[at]) ||
                        is_rank(parts->words, at, to)))
            continue;
        if (!add_piece(parts, piece_of(parts->words, from, at)))
            return false;
        from = at;
    }
    return true;
}

static bool is_first_name(struct piece piece)
{
    return piece.begins_as_name && (piece.shape == SHAPE_WORD || piece.shape == SHAPE_GIVEN);
}

static bool is_whole_name(struct piece piece)
{
    return piece.begins_as_name && piece.shape == SHAPE_FULL;
}

/* Adds the people of words [from, to), which hold no "und". False if that is unsure. */
static bool add_people(struct pieces *people, size_t from, size_t to, bool is_list)
{
    struct pieces parts = {.words = people->words};
    if (!cut_at_commas(&parts, from, to))
        return false;
    const struct piece *part = parts.items;
    bool are_whole = true;
    bool are_first_names = is_list;
    bool are_inverted = parts.count % 2 == 0;
    for (size_t i = 0; i < parts.count; i++) {
        are_whole &= is_whole_name(part[i]);
        are_first_names &= is_first_name(part[i]) && part[i].shape == SHAPE_WORD;
        are_inverted &= i % 2 ? is_first_name(part[i]) : !is_first_name(part[i]);
    }
    if (are_whole || are_first_names || are_inverted) {
        size_t step = are_inverted ? 2 : 1;
        for (size_t i = 0; i < parts.count; i += step)
            if (!add_piece(people, piece_of(people->words, part[i].from, part[i + step - 1].to)))
                return false;
        return true;
    }

    /* "Lang, Quirin" and "von Berg, Quirin Xaver" are one. "Ida Lang, Bonn" may be anything. */
    size_t count = parts.count;
    bool is_last_name =
        part[0].shape != SHAPE_FULL || (part[0].has_particle && !part[0].begins_as_name);
    bool is_one = count < 2 ||
                  (count == 2 &&
                   (is_last_name || (!part[0].begins_as_name && part[1].shape != SHAPE_FULL))) ||
                  (count == 3 && is_last_name && !part[2].begins_as_name && part[2].has_particle);
    return is_one && add_piece(people, piece_of(people->words, from, to));
}

static char *text_of(const struct pieces *people, size_t n)
{
    return name_words_join(people->words, people->items[n].from, people->items[n].to);
}

/* The name of one who has only a first name or a title; NULL if nobody beside them can lend theirs.
 */
static char *complete(const struct pieces *people, size_t n)
{
    const struct piece *items = people->items;
    enum shape shape = items[n].shape;
    size_t lender = n;
    while (lender && items[lender].shape == shape)
        lender--;
    bool looks_back = lender < n && (items[lender].shape == SHAPE_INVERTED ||
                                     (shape == SHAPE_TITLE && n + 1 == people->count));
    while (!looks_back && (lender < n || (lender < people->count && items[lender].shape == shape)))
        lender++;
    if (lender == people->count || items[lender].shape < SHAPE_GIVEN)
        return NULL;

    AUTO_FREE char *own = text_of(people, n);
    AUTO_FREE char *other = text_of(people, lender);
    AUTO(name_free) struct name name = name_read(other);
    if (!name.last || !name.first)
        return NULL;
    if (shape == SHAPE_TITLE) {
        /* In "Herr und Frau Max Kurz" both have his name. "Herr und Frau Ida Lang" is no such form.
         */
        const char *first =
            name.first + (name_word_is(people->words->items[items[lender].from], WORD_WIFE)
                              ? strcspn(name.first, " ")
                              : 0);
        if (name_word_is(people->words->items[items[lender].from], WORD_TITLE) &&
            name_word_is(name.first, WORD_FEMALE | WORD_HUSBAND))
            first = "";
        first += *first == ' ';
        return string_format("%s %s%s%s", own, first, *first ? " " : "", name.last);
    }
    /* "Zinzendorf und Pottendorf, Erdmuthe" has no first name in front. */
    if (items[lender].shape == SHAPE_INVERTED)
        return looks_back ? string_format("%s, %s", name.last, own) : NULL;
    return string_format("%s %s", own, name.last);
}

/* "Zinzendorf und Pottendorf", "Karl von Thurn und Taxis", "Otto von und zu Berg" or "Staats- und
 * Stadtarchiv". */
static bool is_double_name(const struct strings *words, size_t and)
{
    struct piece before = piece_of(words, 0, and);
    size_t end = and+1;
    while (end < words->count && !text_has_suffix(words->items[end++], ","))
        continue;
    struct piece after = piece_of(words, and+1, end);
    if (name_word_is(words->items[and-1], WORD_PARTICLE) ||
        text_has_suffix(words->items[and-1], "-"))
        return true;
    return after.shape == SHAPE_WORD && !after.begins_as_name &&
           (before.has_particle || (before.shape == SHAPE_WORD && !before.begins_as_name));
}

static enum name_count split_words(const struct strings *words, struct strings *names)
{
    size_t and = 0;
    for (size_t i = 1; i + 1 < words->count && !and; i++)
        if (name_word_is(words->items[i], WORD_AND))
            and = i;
    if (and&&is_double_name(words, and))
        return NAMES_ONE;

    struct pieces people = {.words = words};
    for (size_t from = 0, at = 1; at <= words->count; at++) {
        if (at < words->count &&
            (at == from || at + 1 == words->count || !name_word_is(words->items[at], WORD_AND)))
            continue;
        if (!add_people(&people, from, at, at < words->count))
            return NAMES_UNSURE;
        from = at + 1;
    }
    if (people.count < 2)
        return NAMES_ONE;

    for (size_t n = 0; n < people.count; n++) {
        struct piece piece = people.items[n];
        bool is_last = n + 1 == people.count;
        char *name = NULL;
        if (piece.shape == SHAPE_TITLE || piece.shape == SHAPE_WORD ||
            (piece.shape == SHAPE_GIVEN && n && people.items[n - 1].shape == SHAPE_INVERTED))
            name = complete(&people, n);
        else if (piece.shape >= SHAPE_FULL || (piece.shape == SHAPE_GIVEN && is_last))
            name = text_of(&people, n);
        if (!name)
            return NAMES_UNSURE;
        strings_add(names, name);
    }
    return NAMES_SEVERAL;
}

/* Of text without semicolons and line ends. */
static enum name_count split_line(const char *text, struct strings *names)
{
    AUTO(strings_free) struct strings words = name_words_of(text);
    if (words.count < 3 || strchr(text, '?'))
        return NAMES_ONE;
    name_drop_others(&words);

    /* A role in front holds for them all, and a firm is one whatever it is called. */
    for (size_t i = 0; i < 3 && i + 1 < words.count; i++)
        if (text_has_suffix(words.items[i], ":"))
            name_words_remove(&words, 0, i + 1);
    AUTO(strings_free) struct strings own = {0};
    enum name_count count = split_words(&words, &own);
    if (count == NAMES_UNSURE && strcmp(name_type(&words), "PERSON") != 0)
        return NAMES_ONE;
    for (size_t i = 0; count == NAMES_SEVERAL && i < own.count; i++)
        strings_add(names, string_copy(own.items[i]));
    return count;
}

/* Cuts at these, outside parentheses. */
static struct strings cut_at(const char *text, const char *separator)
{
    struct strings parts = {0};
    int depth = 0;
    for (const char *at = text;; at++) {
        depth += (*at == '(') - (*at == ')' && depth);
        if (*at && (depth || strncmp(at, separator, strlen(separator)) != 0))
            continue;
        struct span part = span_trim((struct span){text, (size_t)(at - text)});
        if (part.size)
            strings_add(&parts, string_slice(part.text, part.size));
        if (!*at)
            return parts;
        text = at + strlen(separator);
        at = text - 1;
    }
}

/* Whether a line only goes on with the name above it. */
static bool runs_on(const char *above, const char *line)
{
    AUTO(strings_free) struct strings before = name_words_of(above);
    AUTO(strings_free) struct strings after = name_words_of(line);
    if (!before.count || !after.count)
        return true;
    const char *last = before.items[before.count - 1];
    struct piece piece = piece_of(&before, 0, before.count);
    return !name_word_is_capitalised(after.items[0]) ||
           name_word_is(last, WORD_AND | WORD_PARTICLE) ||
           (piece.shape < SHAPE_FULL && strcmp(name_type(&before), "PERSON") == 0 &&
            !name_word_is(last, WORD_UNKNOWN));
}

static struct strings cut_into_lines(const char *text)
{
    struct strings lines = cut_at(text, "\n");
    for (size_t i = 1; i < lines.count;) {
        if (!runs_on(lines.items[i - 1], lines.items[i])) {
            i++;
            continue;
        }
        string_replace(&lines.items[i - 1],
                       string_format("%s %s", lines.items[i - 1], lines.items[i]));
        name_words_remove(&lines, i, i + 1);
    }
    for (size_t i = 0; i < lines.count; i++)
        for (char *end = lines.items[i]; (end = strchr(end, '\n'));)
            *end = ' ';
    return lines;
}

/* Whether it can stand alone in a list. "Lang; Ida" is not two people. */
static bool is_entry(const char *text)
{
    AUTO(name_free) struct name name = name_read(text);
    return name.first || name.verdict == NAME_NOBODY || strcmp(name.type, "PERSON") != 0;
}

/* Spares most rows the work: "Ida Lang" and "Lang, Ida". */
static bool is_plainly_one(const char *text)
{
    size_t first = strcspn(text, " ,;/\n&+");
    if (strpbrk(text + first + (text[first] == ','), ",;/\n&+"))
        return false;
    for (const char *space = text; (space = strchr(space, ' ')); space++)
        if (islower((unsigned char)space[1]) && space[1] != 'v')
            return false;
    return true;
}

enum name_count name_list_split(const char *text, struct strings *names)
{
    if (is_plainly_one(text))
        return NAMES_ONE;

    AUTO(strings_free) struct strings entries = {0};
    AUTO(strings_free) struct strings lines = cut_into_lines(text);
    for (size_t i = 0; i < lines.count; i++) {
        AUTO(strings_free)
        struct strings parts = cut_at(lines.items[i], strchr(text, ';') ? ";" : " / ");
        for (size_t n = 0; n < parts.count; n++)
            strings_add(&entries, string_copy(parts.items[n]));
    }
    if (entries.count < 2)
        return entries.count ? split_line(entries.items[0], names) : NAMES_ONE;

    for (size_t i = 0; i < entries.count; i++)
        if (!is_entry(entries.items[i]))
            return NAMES_UNSURE;
    for (size_t i = 0; i < entries.count; i++)
        if (split_line(entries.items[i], names) != NAMES_SEVERAL)
            strings_add(names, string_copy(entries.items[i]));
    return NAMES_SEVERAL;
}
