#include "text/name.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "text/text.h"

static const char nobodies[] =
    "unbekannt unbekannte unbekannter unknown nn unbek anonym anonymous "
    "unbekannterabsender unbekannterempfänger unbekannteperson null false";
/* "einen Amtsbruder" describes somebody, and the next letter's is somebody else. */
static const char articles[] = "ein eine einen einem einer Ein Eine Einen a an";
static const char groups[] = "familie fam geschwister family eheleute ehepaar";
static const char institutions[] =
    "co cie comp company gmbh ag kg ohg ev ltd inc llc firma fa gebr gebrüder söhne sons verlag "
    "verein "
    "amt gesellschaft ministerium universität university akademie academy institut institute "
    "buchhandlung redaktion konsistorium magistrat senat fakultät gemeinde kirche stadt regierung "
    "museum bibliothek library society stiftung behörde gymnasium sparkasse "
    "collegium kollegium sozietät";
static const char *const institution_endings[] = {
    "amt",          "verein",     "verlag",    "gesellschaft", "ministerium", "bank",
    "konsistorium", "fabrik",     "handlung",  "anstalt",      "gericht",     "schule",
    "versicherung", "verwaltung", "direktion", "gemeinde",
};
static const char particles[] = "von v van vom de del della di du da zu zur zum ten ter la le of";
static const char suffixes[] = "jr jun junior sr sen senior i ii iii iv vi vii viii ix xiv xv xvi";
static const char maiden_marks[] = "geb geborene née nee";
static const char connectors[] = "und u. and &";

/* Names that often come second in a double first name, so that "Hans Peter" may lack a last name.
 */
static const char second_names[] =
    "peter maria marie georg joachim jürgen heinz friedrich wilhelm "
    "heinrich otto ludwig august christian christoph luise louise "
    "sophie elisabeth anna lena paul karl carl josef joseph john ann "
    "anne jane";

static bool is_among(const char *word, const char *list)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    return text_is_among(squeezed, list);
}

/* The words of a name, without an editor's brackets and question marks. A remark in parentheses
 * is one word. */
static struct strings words_of(const char *text)
{
    struct strings words = {0};
    AUTO(buffer_free) struct buffer word = {0};
    int depth = 0;
    for (;; text++) {
        if (!strncmp(text, "(?)", 3))
            text += 3;
        depth += (*text == '(') - (*text == ')' && depth);
        bool ends_word = !*text || (!depth && isspace((unsigned char)*text));
        if (!ends_word && !strchr("[]?", *text))
            buffer_add_char(&word, *text);
        if (word.size && (ends_word || (*text == ',' && !depth)))
            strings_add(&words, buffer_take(&word));
        if (!*text)
            return words;
    }
}

/* Joins words [from, to), less a final comma. NULL when nothing is left. */
static char *join(const struct strings *words, size_t from, size_t to)
{
    AUTO(buffer_free) struct buffer out = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_item(&out, " ", words->items[i]);
    while (out.size && strchr(", ", out.data[out.size - 1]))
        buffer_cut(&out, out.size - 1);
    return out.size ? buffer_take(&out) : NULL;
}

static bool is_institution_word(const char *word)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    for (size_t i = 0; i < COUNT_OF(institution_endings); i++)
        if (strlen(squeezed) > strlen(institution_endings[i]) + 3 &&
            text_has_suffix(squeezed, institution_endings[i]))
            return true;
    return text_is_among(squeezed, institutions);
}

static const char *type_of(const struct strings *words)
{
    if (is_among(words->items[0], groups) || is_among(words->items[words->count - 1], "family"))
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
        if (*word != '(' && (is_bank || !strcmp(word, "&") || is_institution_word(word)))
            return "INSTITUTION";
    }
    return "PERSON";
}

/* Takes "geb. Kurz" or "(née Kurz)" off the end. */
static char *take_maiden_name(struct strings *words)
{
    size_t at = words->count - 1;
    char *maiden = NULL;
    if (at && words->items[at][0] == '(') {
        AUTO_FREE char *remark =
            string_slice(words->items[at] + 1, strcspn(words->items[at] + 1, ")"));
        AUTO(strings_free) struct strings inner = words_of(remark);
        if (inner.count > 1 && is_among(inner.items[0], maiden_marks))
            maiden = join(&inner, 1, inner.count);
    }
    while (!maiden && at > 1)
        if (is_among(words->items[--at], maiden_marks))
            maiden = join(words, at + 1, words->count);
    while (maiden && words->count > at)
        free(words->items[--words->count]);
    return maiden;
}

/* Where the last name begins in "First Last". */
static size_t last_name_start(const struct strings *words)
{
    size_t last = words->count - 1;
    while (last && (words->items[last][0] == '(' || is_among(words->items[last], suffixes)))
        last--;
    for (size_t i = 0; i < last; i++) {
        /* "V." is an initial, and "v." is not. */
        if (is_among(words->items[i], particles) && strcmp(words->items[i], "V.") != 0 &&
            (i || islower((unsigned char)words->items[i][0])))
            return i;
        if (i && text_is_among(words->items[i], connectors))
            return i - 1;
    }
    return last;
}

static void read_person(struct name *name, struct strings *words)
{
    name->maiden = take_maiden_name(words);
    size_t commas = 0;
    size_t after_comma = 0;
    for (size_t i = 0; i + 1 < words->count; i++)
        if (text_has_suffix(words->items[i], ",") && !commas++)
            after_comma = i + 1;

    /* "Ida Lang, Gräfin von Berg" is not "Last, First". */
    bool has_title = false;
    for (size_t i = after_comma; commas && i + 1 < words->count; i++)
        has_title |= is_among(words->items[i], particles) &&
                     !is_among(words->items[i + 1], "der den dem la");

    if (commas == 1 && !has_title && !is_among(words->items[after_comma], suffixes)) {
        name->last = join(words, 0, after_comma);
        name->first = join(words, after_comma, words->count);
    } else {
        struct strings head = {words->items, commas ? after_comma : words->count};
        size_t start = last_name_start(&head);
        name->first = join(words, 0, start);
        name->last = join(words, start, words->count);
    }
    if (!name->last) {
        name->last = name->first;
        name->first = NULL;
    }
}

struct name name_read(const char *text)
{
    struct name name = {.type = "PERSON"};
    AUTO_FREE char *squeezed = text_squeeze(text);
    AUTO(strings_free) struct strings words = words_of(text);
    if (!words.count || !*squeezed || text_is_among(squeezed, nobodies) ||
        (words.count > 1 && text_is_among(words.items[0], articles))) {
        name.verdict = NAME_NOBODY;
        return name;
    }

    bool has_alternative = strings_contain(&words, "oder") || strings_contain(&words, "or");
    /* A number, a formula's error or a JSON object is a cell that has gone wrong. */
    bool is_no_name =
        text_is_number(squeezed) || text_is_formula_error(text) || !strncmp(text, "{\"", 2);
    name.verdict =
        strchr(text, '?') || has_alternative || is_no_name ? NAME_DOUBTFUL : NAME_SOMEBODY;
    name.type = type_of(&words);
    if (!strcmp(name.type, "PERSON"))
        read_person(&name, &words);
    else
        name.last = join(&words, 0, words.count);
    /* Nothing but a maiden name. */
    if (!name.last)
        name.last = string_copy(text);
    return name;
}

void name_free(struct name *name)
{
    free(name->first);
    free(name->last);
    free(name->maiden);
    *name = (struct name){0};
}

static bool is_plain_name_word(const char *word)
{
    int32_t c;
    return utf8_next(word, strlen(word), &c) && utf8proc_category(c) == UTF8PROC_CATEGORY_LU &&
           !is_institution_word(word) && !is_among(word, groups) && !is_among(word, maiden_marks);
}

/* "Ida Lang; Max Kurz", but not "Lang; Ida". */
static bool split_at_semicolons(const char *text, struct strings *names)
{
    struct span part;
    for (const char *rest = text; span_next_entry(&rest, ';', &part);)
        if (!memchr(part.text, ' ', part.size) || strchr(text, '('))
            return false;
    for (const char *rest = text; span_next_entry(&rest, ';', &part);)
        strings_add(names, string_slice(part.text, part.size));
    return true;
}

bool name_split(const char *text, struct strings *names)
{
    if (strchr(text, ';'))
        return split_at_semicolons(text, names);
    if (strpbrk(text, ",?([") ||
        !(strstr(text, " u") || strstr(text, " and ") || strchr(text, '&')))
        return false;
    AUTO(strings_free) struct strings words = words_of(text);
    size_t at = 1;
    while (at < words.count && !text_is_among(words.items[at], connectors))
        at++;
    /* The second must have a first and a last name: "Zinzendorf und Pottendorf" is one. */
    if (at > 3 || at + 2 >= words.count)
        return false;
    for (size_t i = 0; i < words.count; i++) {
        bool is_inner_particle =
            i > at + 1 && i + 1 < words.count && is_among(words.items[i], particles);
        if (i != at && !is_inner_particle && !is_plain_name_word(words.items[i]))
            return false;
    }
    if (at > 1 && is_among(words.items[at - 1], second_names))
        return false;

    struct strings second = {words.items + at + 1, words.count - at - 1};
    AUTO_FREE char *first = join(&words, 0, at);
    AUTO_FREE char *shared = join(&second, last_name_start(&second), second.count);
    strings_add(names, at == 1 ? string_format("%s %s", first, shared) : string_copy(first));
    strings_add(names, join(&second, 0, second.count));
    return true;
}

/* What follows `site` in an http or https URL, or NULL. */
static const char *after_site(const char *id, const char *site)
{
    static const char *const starts[] = {"http://www.", "https://www.", "http://", "https://"};
    for (size_t i = 0; i < COUNT_OF(starts) && tolower((unsigned char)*id) == 'h'; i++)
        if (!strncasecmp(id, starts[i], strlen(starts[i])))
            return strncasecmp(id + strlen(starts[i]), site, strlen(site))
                       ? NULL
                       : id + strlen(starts[i]) + strlen(site);
    return NULL;
}

/* Nine or ten characters with a check digit last, or an older number with a hyphen before it. */
static bool is_gnd_number(const char *id)
{
    size_t digits = strspn(id, "0123456789");
    const char *rest = id + digits;
    if (*rest == '-')
        return digits && rest[1] && strchr("0123456789Xx", rest[1]) && !rest[2];
    size_t size = digits + (*rest == 'X' || *rest == 'x');
    return !id[size] && (size == 9 || size == 10);
}

bool name_add_identity(struct buffer *out, const char *id, bool may_be_bare_gnd)
{
    if (!strcmp(id, "?") || after_site(id, "correspsearch.net/unknown"))
        return false;

    const char *gnd = may_be_bare_gnd && is_gnd_number(id) ? id : after_site(id, "d-nb.info/gnd/");
    const char *viaf = after_site(id, "viaf.org/viaf/");
    const char *number = gnd ? gnd : viaf;
    if (!number) {
        buffer_add_text(out, id);
    } else if (*number) {
        buffer_add_text(out, gnd ? "gnd:" : "viaf:");
        for (; *number && !strchr("/#? ", *number); number++)
            buffer_add_char(out, (char)(*number == 'x' ? 'X' : *number));
    }
    return true;
}
