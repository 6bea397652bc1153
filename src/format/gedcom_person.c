#include "format/gedcom_person.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The facts that are kept as extra under a word. Any other is kept under its tag. */
static const char *const fact_names[][2] = {
    {"ADOP", "adoption"},     {"BAPM", "baptism"},     {"BIRT", "other births"},
    {"BURI", "burial"},       {"CENS", "census"},      {"CHR", "christening"},
    {"CONF", "confirmation"}, {"CREM", "cremation"},   {"DEAT", "other deaths"},
    {"DSCR", "description"},  {"EDUC", "education"},   {"EMIG", "emigration"},
    {"EVEN", "events"},       {"FACT", "facts"},       {"GRAD", "graduation"},
    {"IMMI", "immigration"},  {"NATI", "nationality"}, {"OCCU", "occupation"},
    {"RELI", "religion"},     {"RESI", "residence"},   {"RETI", "retirement"},
    {"SEX", "sex"},           {"TITL", "title"},       {"WILL", "will"},
};

bool gedcom_is_bookkeeping(const char *tag)
{
    return text_is_among(
        tag, "HEAD SUBM SUBN CHAN CREA FAMC FAMS RIN RFN UID _UID _UPD _GUID _FSFTID _COLOR");
}

struct person {
    struct gathered *cells;
    const struct gedcom_lines *lines;
    const struct gedcom_index *index;
    struct reader *reader;
};

/* The caller frees it. "@N.N." and "@P.N." stand for a name that is not known. */
static char *tidied(const char *text, size_t size)
{
    struct span span = span_trim((struct span){text, size});
    return string_slice(span.text, span.size && *span.text == '@' ? 0 : span.size);
}

struct gedcom_name {
    char *first;
    char *last;
    char *suffix;
};

static void gedcom_name_free(struct gedcom_name *name)
{
    free(name->first);
    free(name->last);
    free(name->suffix);
}

/* "Dr. Ida /Lang/ jun.", or "/Li/ Wei". What the line lacks, its parts may have. */
static struct gedcom_name name_at(const struct gedcom_lines *lines, size_t at)
{
    const char *text = buffer_text(&lines->lines[at].value);
    const char *title = gedcom_child(lines, at, "NPFX");
    if (*title && !strncmp(text, title, strlen(title)) && text[strlen(title)] == ' ')
        text += strlen(title);
    const char *last = text + strcspn(text, "/");
    const char *first = text;
    size_t first_size = (size_t)(last - text);
    last += *last != '\0';
    const char *rest = last + strcspn(last, "/");
    struct gedcom_name name = {tidied(first, first_size), tidied(last, (size_t)(rest - last)),
                               tidied(rest + (*rest != '\0'), strlen(rest + (*rest != '\0')))};
    const char *given = gedcom_child(lines, at, "GIVN");
    const char *surname = gedcom_child(lines, at, "SURN");
    if (!*name.first && !*given && !*gedcom_child(lines, at, "NSFX")) {
        string_replace(&name.first, name.suffix);
        name.suffix = string_copy("");
    }
    if (*given && (!*name.first || !strchr(text, '/')))
        string_replace(&name.first, tidied(given, strlen(given)));
    if (!*name.last)
        string_replace(&name.last, tidied(surname, strlen(surname)));
    return name;
}

static void add_last_name(struct gathered *cells, const char *list, const char *name,
                          const char *own)
{
    const char *rest = buffer_text(gathered_cell(cells, list));
    for (struct span entry; span_next_entry(&rest, '|', &entry);)
        if (entry.size == strlen(name) && !strncmp(entry.text, name, entry.size))
            return;
    if (strcmp(name, own) != 0)
        gathered_add(cells, list, "|", name);
}

static bool is_of_type(const struct gedcom_lines *lines, size_t at, const char *types)
{
    const char *type = gedcom_child(lines, at, "TYPE");
    for (struct span one; span_next_entry(&types, ' ', &one);)
        if (!strncasecmp(type, one.text, one.size))
            return true;
    return false;
}

/* The married name that a NAME gives, or "". Programs have it alone or as a whole name. */
static char *married_name_at(const struct gedcom_lines *lines, size_t at)
{
    const char *text = gedcom_child(lines, at, "_MARNM");
    if (is_of_type(lines, at, "married")) {
        AUTO(gedcom_name_free) struct gedcom_name name = name_at(lines, at);
        return string_copy(name.last);
    }
    text = strchr(text, '/') ? strchr(text, '/') + 1 : text;
    return tidied(text, strcspn(text, "/"));
}

/* A tree names a woman as she was born, and her letters as she was married. So the last married
 * name is the last name, and the one that she was born with her maiden name. */
static void gather_names(const struct person *person)
{
    enum {
        MOST_NAMES = 100
    };
    const struct gedcom_lines *lines = person->lines;
    struct gathered *cells = person->cells;
    size_t places[MOST_NAMES];
    size_t count = 0;
    AUTO_FREE char *own = NULL;
    for (size_t at = 1; at < lines->count && count < MOST_NAMES; at = gedcom_after(lines, at)) {
        if (strcmp(lines->lines[at].tag, "NAME") != 0)
            continue;
        places[count++] = at;
        AUTO_FREE char *married = married_name_at(lines, at);
        if (*married)
            string_replace(&own, string_copy(married));
    }
    bool is_married = own != NULL;
    for (size_t n = 0; n < count; n++) {
        size_t at = places[n];
        AUTO(gedcom_name_free) struct gedcom_name name = name_at(lines, at);
        AUTO_FREE char *married = married_name_at(lines, at);
        own = own ? own : string_copy(name.last);
        bool is_birth_name = is_of_type(lines, at, "birth maiden") ||
                             (!n && is_married && !is_of_type(lines, at, "married"));
        add_last_name(cells, is_birth_name ? "maiden_name" : "other_names", name.last, own);
        add_last_name(cells, "other_names", married, own);
        if (!n)
            gathered_add(cells, "first_name", "", name.first);
        else if (strcmp(name.first, buffer_text(gathered_cell(cells, "first_name"))) != 0)
            gathered_add_extra(cells, "other first names", name.first);
        gathered_add_extra(cells, "title", gedcom_child(lines, at, "NPFX"));
        gathered_add_extra(cells, "name suffix", name.suffix);
        /* As an alias it would make every "Oma" of any list this person. */
        gathered_add_extra(cells, "nickname", gedcom_child(lines, at, "NICK"));
    }
    gathered_add(cells, "last_name", "", own);
}

/* The grammar of dates reads GEDCOM's keywords itself, but for its calendars and phrases. */
static void gather_date(struct gathered *cells, const char *field, const char *written)
{
    static const char *const other_calendars[] = {"@#D",       "JULIAN ", "HEBREW ",
                                                  "FRENCH_R ", "B.C.",    " BCE"};
    static const char *const own_calendar[] = {"@#DGREGORIAN@", "GREGORIAN ", "INT "};
    AUTO_FREE char *plain = string_slice(written, strcspn(written, "("));
    for (size_t i = 0; i < COUNT_OF(own_calendar); i++)
        for (char *at; (at = strstr(plain, own_calendar[i]));)
            memset(at, ' ', strlen(own_calendar[i]));
    bool is_foreign = *written == '(';
    for (size_t i = 0; i < COUNT_OF(other_calendars); i++)
        is_foreign |= strstr(plain, other_calendars[i]) != NULL;

    AUTO_FREE char *iso = string_format("%s_iso", field);
    gathered_add(cells, field, "", written);
    /* "n.d." is no date, and no question either. */
    if (is_foreign || strcmp(plain, written) != 0)
        gathered_add(cells, iso, "", is_foreign ? "n.d." : plain);
}

static void gather_note(const struct person *person, size_t at)
{
    const char *text = buffer_text(&person->lines->lines[at].value);
    AUTO_FREE char *shared = *text == '@' ? gedcom_index_note(person->index, text) : NULL;
    gathered_add(person->cells, "notes", "\n\n", shared ? shared : text);
}

static bool is_pointer(const char *value)
{
    return *value == '@' && value[1] != '#' && text_has_suffix(value, "@");
}

/* Adds what stands at `at` and below to `text`, less the `taken` tags. Notes go to the person's. */
static void describe(const struct person *person, size_t at, const char *taken, struct buffer *text)
{
    const struct gedcom_lines *lines = person->lines;
    for (size_t end = gedcom_after(lines, at); at < end;) {
        const struct gedcom_line *line = &lines->lines[at];
        const char *value = buffer_text(&line->value);
        bool is_whole = true;
        if (text_is_among(line->tag, "NOTE SNOTE"))
            gather_note(person, at);
        else if (text_is_among(line->tag, "SOUR OBJE ASSO ALIA") ||
                 (is_pointer(value) && !gedcom_is_bookkeeping(line->tag)))
            reader_pass_over(person->reader, line->tag);
        else
            is_whole = gedcom_is_bookkeeping(line->tag);
        if (!is_whole && *value && !text_is_among(line->tag, taken))
            buffer_add_item(text, ", ", value);
        at = is_whole ? gedcom_after(lines, at) : at + 1;
    }
}

static const char *name_of_fact(const char *tag)
{
    for (size_t i = 0; i < COUNT_OF(fact_names); i++)
        if (!strcmp(tag, fact_names[i][0]))
            return fact_names[i][1];
    return tag;
}

bool gedcom_person_gather(struct gathered *cells, const struct gedcom_lines *lines,
                          const struct gedcom_index *index, struct reader *reader,
                          struct error *error)
{
    /* All are given, so that what a later version of the tree drops is cleared. */
    static const char *const fields[] = {"first_name",  "last_name",   "maiden_name",
                                         "other_names", "birth_date",  "birth_place",
                                         "death_date",  "death_place", "notes"};
    static const char *const events[][4] = {
        {"BIRT", "birth_date", "birth_place", "about the birth"},
        {"DEAT", "death_date", "death_place", "about the death"}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        gathered_cell(cells, fields[i]);
    struct person person = {cells, lines, index, reader};
    gather_names(&person);

    bool has_met[COUNT_OF(events)] = {false};
    for (size_t at = 1; at < lines->count; at = gedcom_after(lines, at)) {
        const char *tag = lines->lines[at].tag;
        size_t event = !strcmp(tag, events[1][0]);
        AUTO(buffer_free) struct buffer text = {0};
        if (!strcmp(tag, events[event][0]) && !has_met[event]) {
            has_met[event] = true;
            gather_date(cells, events[event][1], gedcom_child(lines, at, "DATE"));
            gathered_add(cells, events[event][2], "", gedcom_child(lines, at, "PLAC"));
            describe(&person, at, "BIRT DEAT DATE PLAC LATI LONG", &text);
            tag = events[event][3];
        } else if (!strcmp(tag, "NAME")) {
            describe(&person, at, "NAME TYPE GIVN SURN SPFX NPFX NSFX NICK _MARNM", &text);
            tag = "about the name";
        } else {
            describe(&person, at, "LATI LONG", &text);
        }
        gathered_add_extra(cells, name_of_fact(tag), text.data);
        if (!gathered_check(cells, lines->lines->number, error))
            return false;
    }
    return true;
}
