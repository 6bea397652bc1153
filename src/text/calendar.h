/* Days of the proleptic Gregorian calendar, as PostgreSQL counts them. */
#pragma once

#include <stdbool.h>

/* A year of 0 stands for no day at all: the open end of a span. */
struct day {
    int year;
    int month;
    int day;
};

struct day_text {
    char iso[16];
};

int calendar_month_length(int year, int month);
bool day_is_valid(struct day day);
int day_compare(struct day a, struct day b);
struct day day_add(struct day day, long days);
struct day day_today(void); /* in the time zone where it is latest */

/* What the Julian calendar called a day before 15 October 1582. Later days stay as they are. */
struct day day_as_then_named(struct day day);

/* Easter Sunday; before 1583 as the Julian calendar then named it. */
struct day day_of_easter(int year);

/* "1921-03-04", or "" for no day. */
struct day_text day_format(struct day day);
