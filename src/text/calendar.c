#include "text/calendar.h"

#include <time.h>

int calendar_month_length(int year, int month)
{
    if (month == 2)
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

bool day_is_valid(struct day day)
{
    return day.year >= 1 && day.year <= 9999 && day.month >= 1 && day.month <= 12 && day.day >= 1 &&
           day.day <= calendar_month_length(day.year, day.month);
}

int day_compare(struct day a, struct day b)
{
    if (a.year != b.year)
        return a.year - b.year;
    return a.month != b.month ? a.month - b.month : a.day - b.day;
}

static struct day day_of(const struct tm *time)
{
    return (struct day){time->tm_year + 1900, time->tm_mon + 1, time->tm_mday};
}

struct day day_add(struct day day, long days)
{
    struct tm time = {.tm_year = day.year - 1900, .tm_mon = day.month - 1, .tm_mday = day.day};
    time_t seconds = timegm(&time) + (time_t)days * 86400;
    return gmtime_r(&seconds, &time) ? day_of(&time) : (struct day){0};
}

struct day day_as_then_named(struct day day)
{
    if (day.year < 4 || !day_is_valid(day) || day_compare(day, (struct day){1582, 10, 15}) >= 0)
        return day;
    /* Count the days from 1 March of the year 0, and take them apart with a leap day every four
     * years. */
    int year = day.year - (day.month < 3);
    int days = 365 * year + year / 4 - year / 100 + year / 400 +
               (153 * ((day.month + 9) % 12) + 2) / 5 + day.day + 1;
    year = (4 * days + 3) / 1461;
    days -= 1461 * year / 4;
    int month = (5 * days + 2) / 153;
    return (struct day){year + (month > 9), (month + 2) % 12 + 1, days - (153 * month + 2) / 5 + 1};
}

struct day day_today(void)
{
    /* Where it is latest, so that the machine's time zone has no say in what lies in the future. */
    time_t now = time(NULL) + (time_t)14 * 60 * 60;
    struct tm parts;
    return day_of(gmtime_r(&now, &parts));
}

/* Gauss's rule, with Lichtenberg's correction for its two exceptions. */
struct day day_of_easter(int year)
{
    int century = year / 100;
    bool is_gregorian = year > 1582;
    int lunar = is_gregorian ? 15 + (3 * century + 3) / 4 - (8 * century + 13) / 25 : 15;
    int solar = is_gregorian ? 2 - (3 * century + 3) / 4 : 0;
    int golden = year % 19;
    int age = (19 * golden + lunar) % 30;
    int full_moon = 21 + age - (age + golden / 11) / 29;
    int first_sunday = 7 - (year + year / 4 + solar) % 7;
    int in_march = full_moon + 7 - (full_moon - first_sunday) % 7;
    return in_march > 31 ? (struct day){year, 4, in_march - 31} : (struct day){year, 3, in_march};
}

static void put_digits(char *end, int number)
{
    for (; number; number /= 10)
        *--end = (char)('0' + number % 10);
}

/* Without printf, as it runs twice for every row of an export. */
struct day_text day_format(struct day day)
{
    if (day.year < 1)
        return (struct day_text){""};
    struct day_text text = {"0000-00-00"};
    put_digits(text.iso + 4, day.year % 10000);
    put_digits(text.iso + 7, day.month % 100);
    put_digits(text.iso + 10, day.day % 100);
    return text;
}
