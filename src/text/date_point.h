/* One point in time, recognised by the shape of its words. date.c makes ranges of two. */
#pragma once

#include "text/date.h"
#include "text/date_words.h"

struct phrase {
    const struct token *tokens;
    size_t count;
};

struct point {
    int year, month, day;
    int bare; /* a lone number, to which only the other end of a range gives a meaning */
    int season, years;
    int part, parts;
    int tens; /* one more than those of the month, or else of the day, whose last digit is open */
    const struct feast *feast;
    bool has_numeric_month;
    bool is_dotted;
    bool ends_in_year;
    bool is_one_digit; /* its first word */
    enum date_doubt doubt;
    enum date_order proves;
};

/* Fails when the words have no point's shape. One that has it may still be in doubt. */
bool point_read(struct phrase phrase, const struct date_context *context, struct point *point);

struct date point_span(const struct point *point);

/* `first` may be past 12, and then lies in a later year. */
struct date span_of_months(int year, int first, int count, enum precision precision);
