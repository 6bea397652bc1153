#include "report/chart.h"

#include <stdio.h>

#include "db/sql.h"
#include "report/outcome.h"

/* A short span is padded to this many years, so that its bars stay bars. */
enum {
    FEWEST_YEARS = 12
};

bool chart_write(struct db *db, long import, FILE *out, struct error *error)
{
    AUTO(rows_free)
    struct rows *years =
        db_query(db, sql("report/years.sql"), PARAMS(number_text(import).text), error);
    size_t count = years ? rows_count(years) : 0;
    if (!count)
        return years != NULL;

    size_t peak = 0;
    long total = 0;
    for (size_t i = 0; i < count; i++) {
        total += rows_number(years, i, 1);
        peak = rows_number(years, i, 1) > rows_number(years, peak, 1) ? i : peak;
    }
    long most = rows_number(years, peak, 1);
    long span = rows_number(years, count - 1, 0) - rows_number(years, 0, 0) + 1;
    long first = rows_number(years, 0, 0) - (span < FEWEST_YEARS ? (FEWEST_YEARS - span) / 2 : 0);
    span = span < FEWEST_YEARS ? FEWEST_YEARS : span;

    const char *title = _("Letters by year");
    fprintf(out,
            "<h2>%s</h2><p class=soft>%s</p>\n"
            "<svg viewBox=\"0 0 %ld 100\" preserveAspectRatio=none role=img aria-label=\"%s\">\n",
            title,
            say("%s, new or updated; the most, %s, in %ld.", amount_of(total, "dated letter").text,
                amount_of(most, "").text, rows_number(years, peak, 0))
                .text,
            span * 10, title);
    for (size_t i = 0; i < count; i++) {
        long year = rows_number(years, i, 0);
        long height = (rows_number(years, i, 1) * 100 + most - 1) / most;
        fprintf(
            out,
            "<rect x=\"%ld\" y=\"%ld\" width=\"8\" height=\"%ld\"><title>%ld: %s</title></rect>\n",
            (year - first) * 10 + 1, 100 - height, height, year,
            amount_of(rows_number(years, i, 1), "letter").text);
    }
    fprintf(out, "</svg><div class=axis><span>%ld</span><span>%ld</span></div>\n", first,
            first + span - 1);
    return true;
}
