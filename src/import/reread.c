#include "import/reread.h"

#include <string.h>

#include "db/derive.h"
#include "stage/stage.h"

enum {
    QUESTION,
    TEXT,
    FIRST_YEAR,
    LAST_YEAR,
    ORDER
};

static void reread(void *defaults, const struct rows *rows, size_t row, struct buffer *out)
{
    if (!rows)
        return;
    struct date_context context = *(const struct date_context *)defaults;
    if (rows_number(rows, row, FIRST_YEAR))
        context.two_digit_years = (struct year_window){(int)rows_number(rows, row, FIRST_YEAR),
                                                       (int)rows_number(rows, row, LAST_YEAR)};
    const char *order = rows_text(rows, row, ORDER);
    if (*order)
        context.order = strcmp(order, "dmy") ? DATE_ORDER_MDY : DATE_ORDER_DMY;

    struct date date = date_parse(rows_text(rows, row, TEXT), &context);
    copy_add_row_head(out, 6);
    copy_add_integer(out, rows_number(rows, row, QUESTION));
    stage_add_date(out, &date, NULL);
}

bool reread_dates(struct db *db, const struct settings *settings, struct error *error)
{
    struct date_context defaults = {day_today(), (enum date_order)settings->date_order,
                                    settings->two_digit_years};
    return db_run(db, "call accession.open_work_tables('reread_dates')", error) &&
           derive_rows(db, "select * from accession.dates_to_reread()", reread, &defaults,
                       "reread_dates", error);
}
