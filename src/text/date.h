/* Dates as historians write them. docs/dates.md has the grammar with examples. */
#pragma once

#include <stdbool.h>

#include "base/settings.h"
#include "text/calendar.h"

enum precision {
    PRECISION_UNKNOWN,
    PRECISION_DAY,
    PRECISION_MONTH,
    PRECISION_SEASON,
    PRECISION_YEAR,
    PRECISION_RANGE,
    PRECISION_APPROX,
};

/* Why a text gave no date. One that says there is none, such as "o. D.", leaves no doubt. */
enum date_doubt {
    DOUBT_NONE,
    DOUBT_UNREADABLE,
    DOUBT_IMPOSSIBLE,
    DOUBT_BACKWARDS,
    DOUBT_FUTURE,
    DOUBT_NO_YEAR,
    DOUBT_ORDER,
    DOUBT_CENTURY,
    DOUBT_AMBIGUOUS,
    DOUBT_TYPED_YEAR,
};

struct date {
    struct day start;
    struct day end;
    enum precision precision;
    enum date_doubt doubt;
    enum date_order proves; /* what a date such as 25/03/1921 shows about its column */
};

struct date_context {
    struct day today;
    enum date_order order;
    struct year_window two_digit_years;
};

/* `text` is valid UTF-8. What cannot be read is UNKNOWN, with neither start nor end. */
struct date date_parse(const char *text, const struct date_context *context);

/* Gives `date` the precision that its file states, widening it to the month, season or year. */
void date_honour(struct date *date, enum precision precision);

/* An UNKNOWN date with that doubt. */
struct date date_doubted(enum date_doubt doubt);

/* Whether other cells or other settings might read its text after all. */
bool date_needs_context(const struct date *date);

/* Completes the sentence "The date ...". NULL for no doubt. */
const char *date_doubt_text(enum date_doubt doubt);

const char *precision_name(enum precision precision);
bool precision_parse(const char *text, enum precision *precision);
