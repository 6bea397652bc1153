/* A date is one point, a point with an open end, or two points around a separator. In a
 * range, each point borrows what it lacks from the other. */
#include "text/date.h"

#include <string.h>
#include <strings.h>

#include "base/language.h"
#include "text/date_point.h"

struct date date_doubted(enum date_doubt doubt)
{
    return (struct date){.doubt = doubt};
}

/* The year that "46" or "6" means after 1945. */
static int year_after(int year, const struct point *number)
{
    int unit = number->is_one_digit ? 10 : 100;
    int later = year - year % unit + number->bare % unit;
    return later < year && unit == 100 && year % 100 >= 90 ? later + 100 : later;
}

/* Gives the second point of "1945/46", "1533 Januar 6/7", "3 May 1850-2" or "March 4-6, 1921" what
 * it lacks. */
static bool complete_end(const struct point *from, struct point *to)
{
    if (to->bare && from->ends_in_year) {
        *to = (struct point){year_after(from->year, to), from->month, .day = from->day};
    } else if (to->bare && from->day) {
        *to = (struct point){.year = from->year, .month = from->month, .day = to->bare};
    } else if (!from->year && from->day && !from->has_numeric_month && to->has_numeric_month &&
               !to->day) {
        *to = (struct point){.year = to->year, .month = from->month, .day = to->month};
    } else if (!to->year) {
        to->year = from->year;
    }
    return !to->bare;
}

/* Gives the first point of "10./11.I.1917" or "Mai/Juni 1895" what it lacks. */
static bool complete_start(struct point *from, const struct point *to)
{
    if (from->bare && to->years == 100)
        *from = (struct point){.year = from->bare * 100 - 99, .years = 100};
    else if (from->bare && to->day)
        *from = (struct point){.month = to->month, .day = from->bare};
    else if (from->bare && to->has_numeric_month && from->is_dotted)
        *from = (struct point){.month = from->bare};
    else if (from->part && !from->month && !from->season && !from->year)
        from->month = to->month;

    if (!from->year)
        from->year = to->year - (to->month && from->month > to->month) -
                     (to->season && from->season > to->season);
    return !from->bare;
}

/* Until 1752 the English year began on 25 March, and "23 February 1668/9" is a day of 1669. */
static bool is_dual_year(const struct point *from, const struct point *to)
{
    return from->ends_in_year && from->year < 1753 && to->year == from->year + 1 && from->month &&
           from->month * 100 + from->day < 325;
}

static struct date read_range(struct phrase left, const struct token *separator,
                              struct phrase right, const struct date_context *context)
{
    struct point from;
    struct point to;
    if (!point_read(left, context, &from) || !point_read(right, context, &to))
        return date_doubted(DOUBT_UNREADABLE);
    /* "21-4 May" ends on the 24th, but "30-1 May" may have begun in April. */
    if (from.bare > 10 && from.bare < 28 && to.is_one_digit && !to.has_numeric_month &&
        to.day > from.bare % 10 && separator->type == TOKEN_HYPHEN)
        to.day += from.bare - from.bare % 10;
    if (!complete_end(&from, &to) || !complete_start(&from, &to))
        return date_doubted(DOUBT_UNREADABLE);
    if (separator->type == TOKEN_SLASH && right.count == 1 && is_dual_year(&from, &to)) {
        from.year++;
        return point_span(&from);
    }

    struct date start = point_span(&from);
    struct date end = point_span(&to);
    if (start.doubt || end.doubt)
        return end.doubt ? end : start;
    /* "Winter 1907/08" and "Silvester 1907/08" name one turn of the year, and so does "Neujahr". */
    if (end.precision == PRECISION_YEAR && to.year == from.year + 1) {
        if (from.season == 12 || (from.feast && from.feast->month == 12))
            return start;
        from.year++;
        if (from.feast && from.feast->month == 1)
            return point_span(&from);
    }
    if (day_compare(start.start, end.end) > 0)
        return date_doubted(DOUBT_BACKWARDS);
    return (struct date){.start = start.start, .end = end.end, .precision = PRECISION_RANGE};
}

static struct phrase slice(struct phrase phrase, size_t from, size_t to)
{
    return (struct phrase){phrase.tokens + from, to - from};
}

static bool is_one_of(const struct token *token, const char *types)
{
    return strchr(types, (int)token->type) != NULL;
}

/* "[1785,1786,1790]": from the first to the last, if all between are dates too. */
static struct date read_list(struct phrase phrase, const struct date_context *context)
{
    struct date all = {.precision = PRECISION_RANGE};
    for (size_t from = 0, to = 0; from < phrase.count; from = ++to) {
        while (to < phrase.count && !is_one_of(&phrase.tokens[to], ",&"))
            to++;
        struct point point;
        if (!point_read(slice(phrase, from, to), context, &point))
            return date_doubted(DOUBT_UNREADABLE);
        struct date one = point_span(&point);
        if (one.doubt)
            return date_doubted(DOUBT_UNREADABLE);
        if (!from || day_compare(one.start, all.start) < 0)
            all.start = one.start;
        if (day_compare(one.end, all.end) > 0)
            all.end = one.end;
    }
    return all.end.year ? all : date_doubted(DOUBT_UNREADABLE);
}

static struct date read_closed(struct phrase phrase, const struct date_context *context)
{
    struct point point;
    if (point_read(phrase, context, &point)) {
        struct date date = point_span(&point);
        date.proves = point.proves;
        return date;
    }

    /* Words bind more loosely than slashes, and those more loosely than hyphens. */
    static const char *const separators[] = {"u<", "&", "/", "-"};
    struct date best = read_list(phrase, context);
    for (size_t level = 0; level < COUNT_OF(separators) && best.doubt; level++) {
        for (size_t at = 1; at + 1 < phrase.count; at++) {
            if (!is_one_of(&phrase.tokens[at], separators[level]))
                continue;
            struct date date = read_range(slice(phrase, 0, at), &phrase.tokens[at],
                                          slice(phrase, at + 1, phrase.count), context);
            if (!date.doubt && !best.doubt)
                return date_doubted(DOUBT_AMBIGUOUS);
            if (!date.doubt || best.doubt == DOUBT_UNREADABLE)
                best = date;
        }
    }
    return best;
}

static struct date read_phrase(struct phrase phrase, const struct date_context *context)
{
    bool is_open_before = false;
    bool is_open_after = false;
    for (; phrase.count && is_one_of(phrase.tokens, "<>u/-,");
         phrase = slice(phrase, 1, phrase.count)) {
        is_open_before |= is_one_of(phrase.tokens, "<u/-");
        is_open_after |= is_one_of(phrase.tokens, ">");
    }
    for (; phrase.count && is_one_of(&phrase.tokens[phrase.count - 1], "u/-,()"); phrase.count--) {
        is_open_before |= is_one_of(&phrase.tokens[phrase.count - 1], "(");
        is_open_after |= is_one_of(&phrase.tokens[phrase.count - 1], "u/-)");
    }
    /* "nach 1900 und vor 1910" and "ab 1900 bis 1910" name both ends after all. */
    for (size_t at = 0; at < phrase.count; at++)
        if (is_one_of(&phrase.tokens[at], "<u"))
            is_open_after = false;

    struct date date = read_closed(phrase, context);
    if (date.doubt || (!is_open_before && !is_open_after))
        return date;
    if (is_open_before && is_open_after)
        return date_doubted(DOUBT_UNREADABLE);
    *(is_open_before ? &date.start : &date.end) = (struct day){0};
    date.precision = PRECISION_RANGE;
    return date;
}

/* "und vor" and ", vor" are one separator. */
static void join_separators(struct date_words *words)
{
    size_t kept = 0;
    for (size_t i = 0; i < words->count; i++)
        if (i + 1 == words->count || words->tokens[i + 1].type != TOKEN_BEFORE ||
            !is_one_of(&words->tokens[i], "&,"))
            words->tokens[kept++] = words->tokens[i];
    words->count = kept;
}

static bool has_year(const struct date_words *words, size_t from, size_t to)
{
    while (from < to && words->tokens[from].type != TOKEN_YEAR)
        from++;
    return from < to;
}

/* A bound within a date counts for all of it: "1546 Mai nach 3". In "12.3. [vor 1870]" it leaves
 * the year open, so that the day says nothing. */
static void front_bound(struct date_words *words)
{
    size_t at = 0;
    while (at < words->count && !is_one_of(&words->tokens[at], "<>u&/-"))
        at++;
    if (!at || at + 1 >= words->count || !is_one_of(&words->tokens[at], "<>"))
        return;
    struct token bound = words->tokens[at];
    if (words->tokens[0].type == TOKEN_YEAR && !has_year(words, at, words->count)) {
        memmove(words->tokens + 1, words->tokens, at * sizeof bound);
        words->tokens[0] = bound;
    } else if (at + 2 == words->count && !has_year(words, 0, at) && has_year(words, at, at + 2)) {
        words->tokens[1] = words->tokens[at + 1];
        words->tokens[0] = bound;
        words->count = 2;
    }
}

struct date date_parse(const char *text, const struct date_context *context)
{
    struct date_words words;
    if (!date_words_read(text, &words))
        return date_doubted(DOUBT_UNREADABLE);
    if (words.says_undated)
        return date_doubted(DOUBT_NONE);
    front_bound(&words);
    join_separators(&words);

    struct date date = read_phrase((struct phrase){words.tokens, words.count}, context);
    if (date.doubt)
        return date;
    if (day_compare(date.start.year ? date.start : date.end, context->today) > 0 ||
        date.end.year > context->today.year + 10)
        return date_doubted(DOUBT_FUTURE);
    if (words.is_approximate && date.precision != PRECISION_RANGE)
        date.precision = PRECISION_APPROX;
    return date;
}

bool date_needs_context(const struct date *date)
{
    return date->doubt == DOUBT_ORDER || date->doubt == DOUBT_CENTURY;
}

void date_honour(struct date *date, enum precision precision)
{
    struct day start = date->start;
    if (date->precision == PRECISION_UNKNOWN || date->precision == precision)
        return;

    struct date wider = *date;
    if (precision == PRECISION_MONTH)
        wider = span_of_months(start.year, start.month, 1, precision);
    else if (precision == PRECISION_YEAR)
        wider = span_of_months(start.year, 1, 12, precision);
    else if (precision == PRECISION_SEASON && start.month < 3)
        wider = span_of_months(start.year - 1, 12, 3, precision);
    else if (precision == PRECISION_SEASON)
        wider = span_of_months(start.year, start.month / 3 * 3, 3, precision);

    if (start.year > 1 && date->end.year && day_compare(wider.end, date->end) >= 0) {
        date->start = wider.start;
        date->end = wider.end;
    }
    date->precision = precision;
}

const char *date_doubt_text(enum date_doubt doubt)
{
    static const char *const texts[] = {
        [DOUBT_UNREADABLE] = N_("is not in a form that can be read"),
        [DOUBT_IMPOSSIBLE] = N_("is not in the calendar"),
        [DOUBT_BACKWARDS] = N_("ends before it begins"),
        [DOUBT_FUTURE] = N_("lies in the future"),
        [DOUBT_NO_YEAR] = N_("has no year"),
        [DOUBT_ORDER] = N_("could begin with the day or the month"),
        [DOUBT_CENTURY] = N_("has no century"),
        [DOUBT_AMBIGUOUS] = N_("can be read in more than one way"),
        [DOUBT_TYPED_YEAR] = N_(
            "is far from its column's others, and may be a year that was typed into a date cell"),
    };
    return texts[doubt];
}

static const char *const precision_names[] = {"UNKNOWN", "DAY",   "MONTH", "SEASON",
                                              "YEAR",    "RANGE", "APPROX"};

const char *precision_name(enum precision precision)
{
    return precision_names[precision];
}

bool precision_parse(const char *text, enum precision *precision)
{
    for (size_t i = 0; i < COUNT_OF(precision_names); i++) {
        if (!strcasecmp(text, precision_names[i])) {
            *precision = (enum precision)i;
            return true;
        }
    }
    return false;
}
