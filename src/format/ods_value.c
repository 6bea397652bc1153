#include "format/ods_value.h"

#include <stdlib.h>
#include <string.h>

#include "text/calendar.h"
#include "text/text.h"

#define DIGITS "0123456789"
#define BETWEEN " ./-,"

/* How many parts a date is shown in, and whether one of them is `year` or its last two digits. */
static int count_parts(const char *shown, int year, bool *has_year)
{
    int parts = 0;
    for (; *(shown += strspn(shown, BETWEEN)); shown += strcspn(shown, BETWEEN), parts++)
        *has_year |= strspn(shown, DIGITS) >= 2 &&
                     strtol(shown, NULL, 10) == (strspn(shown, DIGITS) == 2 ? year % 100 : year);
    return parts;
}

char *ods_value_plain(const char *value, const char *shown, bool is_date)
{
    bool has_year = false;
    /* The first of a month or year may be shown without its day. */
    if (is_date && strlen(value) == 10 && text_has_suffix(value, "-01") &&
        count_parts(shown, 0, &has_year) == 2)
        return string_slice(value, 7);
    if (is_date && strlen(shown) == 4 && !strncmp(value, shown, 4) && !strcmp(value + 4, "-01-01"))
        return string_slice(value, 4);
    /* A shelf mark keeps the leading zeros that its format gives it. */
    return string_copy(!is_date && *shown == '0' && text_is_number(shown) && text_is_number(value)
                           ? shown
                           : value);
}

static char *date_as_shown(const char *value, const char *shown, bool is_libreoffice)
{
    struct day day = {0};
    if (strlen(value) >= 10 && value[4] == '-' && value[7] == '-')
        day = (struct day){(int)strtol(value, NULL, 10), (int)strtol(value + 5, NULL, 10),
                           (int)strtol(value + 8, NULL, 10)};
    if (!day_is_valid(day))
        return string_copy(value);
    if (!strcmp(value, "1899-12-30"))
        return string_copy("");
    day = is_libreoffice ? day_as_then_named(day) : day;
    bool has_year = false;
    if (count_parts(shown, day.year, &has_year) == 2 && !has_year)
        return string_format("%d.%d.", day.day, day.month);
    AUTO_FREE char *iso = string_format("%s%s", day_format(day).iso, value + 10);
    return ods_value_plain(iso, shown, true);
}

/* Only where what is shown has all the value's digits, and no thousands apart. */
static char *number_as_shown(const char *value, const char *shown)
{
    AUTO(buffer_free) struct buffer number = {0};
    char *text = string_copy(shown);
    for (char *c = text; *c; c++) {
        bool is_point =
            strchr(".,", *c) && c > text && strchr(DIGITS, c[-1]) && strspn(c + 1, DIGITS);
        if (is_point)
            *c = '.';
        if (is_point || strchr(DIGITS, *c))
            buffer_add_char(&number, *c);
    }
    char *end = NULL;
    bool is_same = number.size && strtod(number.data, &end) == strtod(value, NULL) && !*end;
    /* A space between digits may set thousands apart. */
    if (!is_same || strpbrk(shown, "'\xc2\xe2") ||
        (strchr(shown, ' ') && strspn(shown, DIGITS " .,") == strlen(shown)))
        string_replace(&text, string_copy(value));
    return text;
}

char *ods_value_as_shown(const char *value, const char *shown, bool is_date, bool is_libreoffice)
{
    return is_date ? date_as_shown(value, shown, is_libreoffice) : number_as_shown(value, shown);
}
