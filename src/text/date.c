/* A date is one point, a point with an open end, or two points around a separator. A point is
 * recognised by its shape; in a range, each point borrows what it lacks from the other. */
#include "text/date.h"

#include <string.h>

#include "text/date_words.h"
#include "text/text.h"

struct phrase {
    const struct token *tokens;
    size_t count;
};

struct point {
    int year, month, day;
    int bare; /* a lone number, to which only the other end of a range gives a meaning */
    int season, part, years;
    const struct feast *feast;
    bool has_numeric_month;
    bool is_dotted;
    enum date_doubt doubt;
    enum date_order proves;
};

struct date date_doubted(enum date_doubt doubt)
{
    return (struct date){.doubt = doubt};
}

static void set_year(struct point *point, const struct token *token,
                     const struct date_context *context)
{
    struct year_window window = context->two_digit_years;
    if (token->digits == 4) {
        point->year = token->value;
    } else {
        point->year = window.first + (token->value - window.first % 100 + 100) % 100;
        if (token->digits != 2 || !window.first || point->year > window.last)
            point->doubt = DOUBT_CENTURY;
    }
    if (!point->year && !point->doubt)
        point->doubt = DOUBT_IMPOSSIBLE;
}

/* With dots the day comes first. With slashes or hyphens it depends on who wrote it. */
static void set_day_and_month(struct point *point, int a, int b, bool is_dotted,
                              enum date_order order)
{
    if (is_dotted || a == b)
        order = DATE_ORDER_DMY;
    else if ((a > 12) != (b > 12))
        order = point->proves = a > 12 ? DATE_ORDER_DMY : DATE_ORDER_MDY;
    else if (!order)
        point->doubt = a > 12 ? DOUBT_IMPOSSIBLE : DOUBT_ORDER;
    point->day = order == DATE_ORDER_MDY ? b : a;
    point->month = order == DATE_ORDER_MDY ? a : b;
    if (point->day && !point->month && !is_dotted)
        point->doubt = DOUBT_IMPOSSIBLE;
}

/* "1921-03", but also "1945/46" and "1914-18", which are left to be read as ranges. */
static bool set_year_and_number(struct point *point, const struct token *number, char separator)
{
    int span = number->value - point->year % 100;
    if (separator == '-' && number->value >= 21 && number->value <= 24) {
        /* A season in EDTF, unless "1920-21" is as likely to be two years. */
        point->season = 3 * (number->value - 20);
        point->doubt = span > 0 && span <= 3 ? DOUBT_AMBIGUOUS : point->doubt;
        return true;
    }
    if (number->digits == 2 && separator != '.' && span > 0 &&
        (number->value > 12 || separator != '-') &&
        (number->value > 12 || span == 1 || separator == '_'))
        return false;
    if (number->digits == 2 && separator == '/' && span == -99)
        return false;
    point->month = number->value;
    /* A spreadsheet drops the last digit of the number 1839.10. */
    if (separator == '.' && number->digits == 1 && number->value == 1 && !number->has_dot)
        point->doubt = DOUBT_AMBIGUOUS;
    return true;
}

/* Each shape with the role of each of its words: year, month, day, or something of their own. */
static const struct {
    const char *shape;
    const char *roles;
} shapes[] = {
    {"Y", "y"},
    {"Ynn", "ymd"},
    {"Ynx", "ym-"},
    {"Yxx", "y--"},
    {"Yx", "y-"},
    {"Yxn", "y--"},
    {"nMY", "dmy"},
    {"MnY", "mdy"},
    {"YMn", "ymd"},
    {"YnM", "ydm"},
    {"MY", "my"},
    {"YM", "ym"},
    {"nY", "my"},
    {"xnY", "-my"},
    {"xMY", "-my"},
    {"xxY", "--y"},
    {"nxY", "--y"},
    {"xY", "-y"},
    {"nMn", "dmy"},
    {"Mnn", "mdy"},
    {"nnY", "??y"},
    {"nnn", "??y"},
    {"Yn", "y?"},
    {"8", "?"},
    {"SY", "*y"},
    {"YS", "y*"},
    {"FY", "*y"},
    {"YF", "y*"},
    {"PY", "*y"},
    {"YP", "y*"},
    {"PMY", "*my"},
    {"YPM", "y*m"},
    {"YMP", "ym*"},
    {"PSY", "**y"},
    {"D", "*"},
    {"PD", "**"},
    {"nC", "c-"},
    {"PnC", "*c-"},
    {"Sn", "*y"},
    {"Fn", "*y"},
    {"PMn", "*my"},
    /* These have no year, and stand only in a range. */
    {"n", "b"},
    {"nn", "dm"},
    {"nM", "dm"},
    {"Mn", "md"},
    {"M", "m"},
    {"S", "*"},
    {"F", "*"},
    {"P", "*"},
    {"PM", "*m"},
};

static void play_role(struct point *point, char role, const struct token *token,
                      const struct date_context *context)
{
    if (role == 'y') {
        set_year(point, token, context);
    } else if (role == 'm') {
        point->month = token->value;
        point->has_numeric_month = token->type == TOKEN_NUMBER;
    } else if (role == 'd') {
        point->day = token->value;
    } else if (role == 'b') {
        point->bare = token->digits == 2 && !token->value ? 100 : token->value;
    } else if (role == 'c') {
        point->year = token->value * 100 - 99;
        point->years = 100;
    } else if (token->type == TOKEN_DECADE) {
        point->year = token->value;
        point->years = token->digits == 4 ? 10 : 100;
    } else if (token->type == TOKEN_FEAST) {
        point->feast = &feasts[token->value];
    } else if (role == '*') {
        *(token->type == TOKEN_SEASON ? &point->season : &point->part) = token->value;
    }
}

/* A phrase without its punctuation. The separator is '.', '-', '/', '_' for a dash, or ' '. */
struct outline {
    char shape[4];
    struct token words[3];
    char separators[3];
};

static bool outline_phrase(struct phrase phrase, struct outline *outline)
{
    *outline = (struct outline){0};
    size_t count = 0;
    for (const struct token *token = phrase.tokens; token < phrase.tokens + phrase.count; token++) {
        if (token->type == TOKEN_HYPHEN || token->type == TOKEN_SLASH) {
            /* After a dot, as in "10./11.", it stands between two dates. */
            if (!count || outline->separators[count - 1] != ' ' ||
                token == phrase.tokens + phrase.count - 1)
                return false;
            outline->separators[count - 1] = (char)(token->value ? '_' : token->type);
        } else if (token->type != TOKEN_COMMA) {
            if (count == COUNT_OF(outline->words))
                return false;
            outline->shape[count] = (char)token->type;
            outline->words[count] = *token;
            outline->separators[count++] = token->has_dot ? '.' : ' ';
        }
    }
    if (count < 3 || outline->shape[0] == TOKEN_PART)
        return count > 0;
    /* One date has one kind of separator: "4-Mar-1921", but not "March 4-6". */
    const char *between = outline->separators;
    return between[0] == between[1] || (strchr(". ", between[0]) && strchr(". ", between[1]));
}

static bool read_point(struct phrase phrase, const struct date_context *context,
                       struct point *point)
{
    struct outline outline;
    if (!outline_phrase(phrase, &outline))
        return false;
    size_t i = 0;
    while (i < COUNT_OF(shapes) && strcmp(shapes[i].shape, outline.shape) != 0)
        i++;
    if (i == COUNT_OF(shapes))
        return false;

    const struct token *words = outline.words;
    char separator = outline.separators[0];
    *point = (struct point){.is_dotted = separator == '.'};
    for (size_t n = 0; outline.shape[n]; n++)
        play_role(point, shapes[i].roles[n], &words[n], context);

    if (!strcmp(shapes[i].roles, "??y")) {
        enum date_doubt of_year = point->doubt;
        set_day_and_month(point, words[0].value, words[1].value, point->is_dotted, context->order);
        point->doubt = of_year ? of_year : point->doubt;
        /* "21-03-04" may as well begin with its year. */
        if (words[2].digits == 2 && words[0].digits == 2 && separator == '-' &&
            words[2].value <= 31)
            point->doubt = DOUBT_AMBIGUOUS;
    } else if (!strcmp(outline.shape, "Yn")) {
        return set_year_and_number(point, &words[1], separator);
    } else if (!strcmp(outline.shape, "8")) {
        int value = words[0].value;
        *point =
            (struct point){.year = value / 10000, .month = value / 100 % 100, .day = value % 100};
    } else if (!strcmp(outline.shape, "nn")) {
        return point->is_dotted;
    }
    return true;
}

static struct date months(int year, int first, int count, enum precision precision)
{
    int last = first + count - 1;
    struct day end = {year + (last - 1) / 12, (last - 1) % 12 + 1, 0};
    end.day = calendar_month_length(end.year, end.month);
    return (struct date){.start = {year + (first - 1) / 12, (first - 1) % 12 + 1, 1},
                         .end = end,
                         .precision = precision};
}

/* The point's months, or the third of them that "Anfang", "Mitte" or "Ende" names. */
static struct date months_or_part(const struct point *point, int first, int count,
                                  enum precision precision)
{
    if (!point->part)
        return months(point->year, first, count, precision);
    int unit = count > 12 ? 12 : 1;
    int from = count / unit * (point->part - 1) / 3 * unit;
    int to = count / unit * point->part / 3 * unit;
    return months(point->year, first + from, to - from, PRECISION_APPROX);
}

static struct date span_of_point(const struct point *point)
{
    if (point->doubt)
        return date_doubted(point->doubt);
    if (point->year < 1)
        return date_doubted(point->bare || point->years ? DOUBT_UNREADABLE : DOUBT_NO_YEAR);
    if (point->month > 12)
        return date_doubted(DOUBT_IMPOSSIBLE);

    if (point->feast) {
        const struct feast *feast = point->feast;
        struct day first = feast->month ? (struct day){point->year, feast->month, feast->day}
                                        : day_add(day_of_easter(point->year), feast->day);
        return (struct date){.start = first,
                             .end = day_add(first, feast->length - 1),
                             .precision = PRECISION_APPROX};
    }
    if (point->years)
        return months_or_part(point, 1, 12 * point->years, PRECISION_RANGE);
    if (point->season)
        return months_or_part(point, point->season, 3, PRECISION_SEASON);
    if (!point->month)
        return months_or_part(point, 1, 12, PRECISION_YEAR);

    struct date date = months(point->year, point->month, 1, PRECISION_MONTH);
    if (point->part) {
        date.start.day = 10 * point->part - 9;
        date.end.day = point->part < 3 ? 10 * point->part : date.end.day;
        date.precision = PRECISION_APPROX;
    } else if (point->day) {
        date.start.day = date.end.day = point->day;
        date.precision = PRECISION_DAY;
    }
    return day_is_valid(date.start) ? date : date_doubted(DOUBT_IMPOSSIBLE);
}

/* Gives the second point of "1945/46", "1533 Januar 6/7" or "March 4-6, 1921" what it lacks. */
static bool complete_end(const struct point *from, struct point *to)
{
    if (to->bare && from->day) {
        *to = (struct point){.year = from->year, .month = from->month, .day = to->bare};
    } else if (to->bare && from->year && !from->month) {
        int year = from->year - from->year % 100 + to->bare % 100;
        *to =
            (struct point){.year = year < from->year && from->year % 100 >= 90 ? year + 100 : year};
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
    else if (from->part && !from->month && !from->year)
        from->month = to->month;

    if (!from->year)
        from->year = to->year - (to->month && from->month > to->month) -
                     (to->season && from->season > to->season);
    return !from->bare;
}

static struct date read_range(struct phrase left, struct phrase right,
                              const struct date_context *context)
{
    struct point from;
    struct point to;
    if (!read_point(left, context, &from) || !read_point(right, context, &to) ||
        !complete_end(&from, &to) || !complete_start(&from, &to))
        return date_doubted(DOUBT_UNREADABLE);

    struct date start = span_of_point(&from);
    struct date end = span_of_point(&to);
    if (start.doubt || end.doubt)
        return end.doubt ? end : start;
    if (from.season == 12 && end.precision == PRECISION_YEAR && to.year == from.year + 1)
        return start;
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
        if (!read_point(slice(phrase, from, to), context, &point))
            return date_doubted(DOUBT_UNREADABLE);
        struct date one = span_of_point(&point);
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
    if (read_point(phrase, context, &point)) {
        struct date date = span_of_point(&point);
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
            struct date date =
                read_range(slice(phrase, 0, at), slice(phrase, at + 1, phrase.count), context);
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
    for (; phrase.count && is_one_of(&phrase.tokens[phrase.count - 1], "u/-,"); phrase.count--)
        is_open_after |= phrase.tokens[phrase.count - 1].type != TOKEN_COMMA;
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

struct date date_parse(const char *text, const struct date_context *context)
{
    struct date_words words;
    if (!date_words_read(text, &words))
        return date_doubted(DOUBT_UNREADABLE);
    if (words.says_undated)
        return date_doubted(DOUBT_NONE);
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

void date_honour(struct date *date, enum precision precision)
{
    struct day start = date->start;
    if (date->precision == PRECISION_UNKNOWN || date->precision == precision)
        return;

    struct date wider = *date;
    if (precision == PRECISION_MONTH)
        wider = months(start.year, start.month, 1, precision);
    else if (precision == PRECISION_YEAR)
        wider = months(start.year, 1, 12, precision);
    else if (precision == PRECISION_SEASON && start.month < 3)
        wider = months(start.year - 1, 12, 3, precision);
    else if (precision == PRECISION_SEASON)
        wider = months(start.year, start.month / 3 * 3, 3, precision);

    if (start.year > 1 && date->end.year && day_compare(wider.end, date->end) >= 0) {
        date->start = wider.start;
        date->end = wider.end;
    }
    date->precision = precision;
}

const char *date_doubt_text(enum date_doubt doubt)
{
    static const char *const texts[] = {
        [DOUBT_UNREADABLE] = "is not in a form that can be read",
        [DOUBT_IMPOSSIBLE] = "is not in the calendar",
        [DOUBT_BACKWARDS] = "ends before it begins",
        [DOUBT_FUTURE] = "lies in the future",
        [DOUBT_NO_YEAR] = "has no year",
        [DOUBT_ORDER] = "could begin with the day or the month (see the setting date_order)",
        [DOUBT_CENTURY] = "has no century (see the setting two_digit_years)",
        [DOUBT_AMBIGUOUS] = "can be read in more than one way",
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
