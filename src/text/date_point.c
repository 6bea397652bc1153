#include "text/date_point.h"

#include <string.h>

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
        (number->value > 12 || separator == '_' || (span == 1 && separator != '-')))
        return false;
    if (number->digits == 2 && separator == '/' && span == -99)
        return false;
    point->month = number->value;
    /* "1907/8" and "1903-8" are August, or end in 1908. An editor's brackets mean the years. */
    int years = number->digits == 1 ? number->value - point->year % 10 : 0;
    if ((separator == '/' && years == 1) || (strchr("-_", separator) && years > 0)) {
        point->doubt = DOUBT_AMBIGUOUS;
        return !number->is_supplied;
    }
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
    {"Yt", "y*"},
    {"Ytx", "y*-"},
    {"Ynt", "ym*"},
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
    {"YPS", "y**"},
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
    {"PS", "**"},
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
    } else if (token->type == TOKEN_SEASON) {
        point->season = token->value;
    } else if (token->type == TOKEN_TENS) {
        point->tens = token->value + 1;
    } else if (token->type == TOKEN_PART) {
        point->part = token->value;
        point->parts = token->parts ? token->parts : 3;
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

bool point_read(struct phrase phrase, const struct date_context *context, struct point *point)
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
    *point = (struct point){.is_dotted = separator == '.',
                            .ends_in_year = outline.shape[strlen(outline.shape) - 1] == TOKEN_YEAR,
                            .is_one_digit = words[0].digits == 1};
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

struct date span_of_months(int year, int first, int count, enum precision precision)
{
    int last = first + count - 1;
    struct day end = {year + (last - 1) / 12, (last - 1) % 12 + 1, 0};
    end.day = calendar_month_length(end.year, end.month);
    return (struct date){.start = {year + (first - 1) / 12, (first - 1) % 12 + 1, 1},
                         .end = end,
                         .precision = precision};
}

/* The point's months, or the part of them that "Anfang" or "2. Hälfte" names. */
static struct date months_or_part(const struct point *point, int first, int count,
                                  enum precision precision)
{
    if (!point->part)
        return span_of_months(point->year, first, count, precision);
    int unit = count > 12 ? 12 : 1;
    int from = count / unit * (point->part - 1) / point->parts * unit;
    /* The middle month of a season is in both its halves. */
    int to = (count / unit * point->part + (point->parts == 3 ? 0 : point->parts - 1)) /
             point->parts * unit;
    return span_of_months(point->year, first + from, to - from, PRECISION_APPROX);
}

static struct date span_of_tens(const struct point *point)
{
    int first = point->tens > 1 ? point->tens - 1 : 1;
    int most = point->month ? calendar_month_length(point->year, point->month) : 12;
    int last = point->tens + 8 < most ? point->tens + 8 : most;
    if (first > last)
        return date_doubted(DOUBT_IMPOSSIBLE);
    if (!point->month)
        return span_of_months(point->year, first, last - first + 1, PRECISION_RANGE);
    return (struct date){{point->year, point->month, first},
                         {point->year, point->month, last},
                         .precision = PRECISION_RANGE};
}

struct date point_span(const struct point *point)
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
    if (point->tens)
        return span_of_tens(point);
    if (point->years)
        return months_or_part(point, 1, 12 * point->years, PRECISION_RANGE);
    if (point->season)
        return months_or_part(point, point->season, 3, PRECISION_SEASON);
    if (!point->month)
        return months_or_part(point, 1, 12, PRECISION_YEAR);

    struct date date = span_of_months(point->year, point->month, 1, PRECISION_MONTH);
    if (point->part) {
        date.start.day = 30 * (point->part - 1) / point->parts + 1;
        date.end.day = point->part < point->parts ? 30 * point->part / point->parts : date.end.day;
        date.precision = PRECISION_APPROX;
    } else if (point->day) {
        date.start.day = date.end.day = point->day;
        date.precision = PRECISION_DAY;
    }
    return day_is_valid(date.start) ? date : date_doubted(DOUBT_IMPOSSIBLE);
}
