/* A row's date from its cells: the text to keep, the value to read, an end and a precision. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "stage/stage.h"
#include "table/meaning.h"

static const enum field date_fields[] = {FIELD_DATE, FIELD_BIRTH_DATE, FIELD_DEATH_DATE};

static const char *first_filled(const char *a, const char *b, const char *c)
{
    const char *const cells[] = {a, b, c};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        if (is_filled(cells[i]))
            return cells[i];
    return "";
}

static const char *text_to_read(const char *const *cells)
{
    return first_filled(cells[DATE_ISO], cells[DATE_PLAIN], cells[DATE_RAW]);
}

/* A letter of New Year's Eve may be filed under either year. */
static struct year_window window_of_row(const struct stage *stage)
{
    const struct table *table = stage->table;
    const char *cell =
        table->pieces[PIECE_YEAR] ? buffer_text(&table->pieces[PIECE_YEAR]->text) : "";
    int year = strlen(cell) == 4 && text_is_number(cell) ? (int)strtol(cell, NULL, 10) : 0;
    return year > 1000 ? (struct year_window){year - 1, year + 1}
                       : table->settings->two_digit_years;
}

/* The years 1500 to 2030, taken for a spreadsheet's count of days, fall between 1904 and 1905. */
static bool may_be_typed_year(const struct table *table, const char *text, struct date date)
{
    const struct reader *reader = table->reader;
    if (!reader->sheets.count || date.precision != PRECISION_DAY || date.start.year < 1904 ||
        date.start.year > 1909 || strcmp(text, day_format(date.start).iso) != 0 ||
        table_is_export(table))
        return false;
    struct day zero =
        reader->counts_from_1904 ? (struct day){1904, 1, 1} : (struct day){1899, 12, 30};
    return day_compare(date.start, day_add(zero, 1500)) >= 0 &&
           day_compare(date.start, day_add(zero, 2030)) <= 0;
}

static struct date parse(struct stage *stage, enum field first, const char *text)
{
    if (!is_filled(text))
        return date_doubted(DOUBT_NONE);
    stage->dates.order = stage->orders[first];
    stage->dates.two_digit_years = window_of_row(stage);
    struct date date = date_parse(text, &stage->dates);
    bool is_suspect = may_be_typed_year(stage->table, text, date);
    if ((date.doubt == DOUBT_ORDER || is_suspect) && stage->survey == ORDERS_UNASKED)
        stage->survey = ORDERS_WANTED;
    return is_suspect && stage->has_typed_years[first] ? date_doubted(DOUBT_TYPED_YEAR) : date;
}

bool stage_survey_dates(struct stage *stage, struct error *error)
{
    struct table *table = stage->table;
    long current = table->row.number;
    bool proven[COUNT_OF(date_fields)][3] = {0};
    enum step step = table_rewind(table, error) ? STEP_ITEM : STEP_FAILED;
    bool is_far[COUNT_OF(date_fields)] = {0};
    bool is_near[COUNT_OF(date_fields)] = {0};
    while (step == STEP_ITEM && (step = table_next(table, error)) == STEP_ITEM) {
        for (size_t i = 0; i < COUNT_OF(date_fields); i++) {
            const char *text = text_to_read(table->row.meant + date_fields[i]);
            struct date date = parse(stage, date_fields[i], text);
            proven[i][date.proves] = true;
            if (date.start.year && !may_be_typed_year(table, text, date))
                (date.start.year >= 1895 && date.start.year <= 1915 ? is_near : is_far)[i] = true;
        }
    }

    /* What the column shows outweighs a setting made with other files in mind. */
    for (size_t i = 0; i < COUNT_OF(date_fields); i++) {
        stage->has_typed_years[date_fields[i]] = is_far[i] && !is_near[i];
        enum date_order *order = &stage->orders[date_fields[i]];
        *order = proven[i][DATE_ORDER_DMY] ? DATE_ORDER_DMY : DATE_ORDER_MDY;
        if (proven[i][DATE_ORDER_DMY] == proven[i][DATE_ORDER_MDY])
            *order = (enum date_order)table->settings->date_order;
    }
    stage->survey = ORDERS_KNOWN;

    if (step == STEP_FAILED || !table_rewind(table, error))
        return false;
    while (table->row.number < current && (step = table_next(table, error)) == STEP_ITEM)
        continue;
    return step != STEP_FAILED;
}

static void add_day(struct buffer *columns, struct day day)
{
    if (day.year)
        copy_add_date(columns, day.year, day.month, day.day);
    else
        copy_add(columns, NULL);
}

static void add_date(struct buffer *columns, const struct date *date, const char *precision,
                     const char *text)
{
    add_day(columns, date->start);
    add_day(columns, date->end);
    copy_add(columns, precision);
    copy_add(columns, text);
}

void stage_add_date(struct buffer *columns, const struct date *date, const char *text)
{
    add_date(columns, date, precision_name(date->precision), text);
    copy_add(columns, date_doubt_text(date->doubt));
}

/* Without a doubt, it is "" for a date that other cells than its text have given; see
 * sql/merge/templates.sql. Fingerprints hold a doubt in the words of the first release. */
static void add_doubt(struct stage *stage, enum date_doubt doubt, bool is_from_text)
{
    const char *text = date_doubt_text(doubt);
    AUTO_FREE char *counted =
        doubt == DOUBT_ORDER || doubt == DOUBT_CENTURY
            ? string_format("%s (see the setting %s)", text,
                            doubt == DOUBT_ORDER ? "date_order" : "two_digit_years")
            : NULL;
    stage_begin_uncounted(stage);
    copy_add(&stage->content, counted ? counted : text);
    copy_add(&stage->columns, text || is_from_text ? text : "");
    stage_end_uncounted(stage);
}

static void apply_end(struct date *date, struct date end)
{
    if (date->doubt || end.doubt) {
        *date = date->doubt ? *date : end;
    } else if (end.end.year && day_compare(date->start, end.end) > 0) {
        *date = date_doubted(DOUBT_BACKWARDS);
    } else if (end.end.year && day_compare(date->end, end.end) != 0) {
        date->end = end.end;
        date->precision = PRECISION_RANGE;
    }
}

static void apply_precision(struct date *date, enum precision precision, const char *const *cells)
{
    if (precision == PRECISION_UNKNOWN)
        *date = date_doubted(date->doubt);
    else if (precision == PRECISION_RANGE && date->precision == PRECISION_DAY &&
             !is_filled(cells[DATE_END]))
        date->end = (struct day){0};
    date_honour(date, precision);
}

void stage_date(struct stage *stage, enum field first)
{
    assert(first == FIELD_DATE || first == FIELD_BIRTH_DATE || first == FIELD_DEATH_DATE);
    const struct row *row = &stage->table->row;
    const char *const *cells = row->meant + first;
    if (!cells[DATE_PLAIN] && !cells[DATE_ISO] && !cells[DATE_RAW]) {
        if (is_filled(cells[DATE_PRECISION]) || is_filled(cells[DATE_END]))
            stage_reject(stage, "an end or a precision needs the %s beside it", field_name(first));
        add_date(&stage->columns, &(struct date){0}, NULL, NULL);
        add_doubt(stage, DOUBT_NONE, true);
        return;
    }

    enum precision precision = PRECISION_UNKNOWN;
    bool has_precision = is_filled(cells[DATE_PRECISION]);
    if (has_precision && !precision_parse(cells[DATE_PRECISION], &precision))
        stage_reject(stage,
                     "the %s \"%.60s\" is none of DAY, MONTH, SEASON, YEAR, RANGE, APPROX, UNKNOWN",
                     field_name(first + DATE_PRECISION), cells[DATE_PRECISION]);

    struct date date;
    const char *text = first_filled(cells[DATE_RAW], cells[DATE_PLAIN], cells[DATE_ISO]);
    if (table_is_export(stage->table) && has_precision) {
        /* An export spells out a date that its text would not give again. */
        struct date start = parse(stage, first, cells[DATE_ISO]);
        struct date end = parse(stage, first, cells[DATE_END]);
        date = (struct date){start.start, end.end, precision,
                             .doubt = start.doubt ? start.doubt : end.doubt};
        text =
            first_filled(cells[DATE_RAW], cells[DATE_PLAIN], date.doubt ? cells[DATE_ISO] : NULL);
    } else {
        date = parse(stage, first, text_to_read(cells));
        if (is_filled(cells[DATE_END])) {
            /* With an end alone, the raw text says "before" in some words of its own. */
            if (!is_filled(cells[DATE_ISO]) && !is_filled(cells[DATE_PLAIN]) && !date.start.year)
                date = date_doubted(DOUBT_NONE);
            apply_end(&date, parse(stage, first, cells[DATE_END]));
            text = *text ? text : cells[DATE_END];
        }
        if (has_precision)
            apply_precision(&date, precision, cells);
    }
    /* An earlier file may have settled what this one cannot; see sql/merge/templates.sql. */
    bool is_from_text =
        !has_precision && !is_filled(cells[DATE_END]) && text == text_to_read(cells);
    bool is_undecided = is_from_text && date_needs_context(&date);
    for (enum field field = first; field <= first + DATE_RAW; field++) {
        if (text == row->meant[field] && meaning_is_ditto(row, field)) {
            text = row->values[field];
            is_from_text = false;
        }
    }
    add_date(&stage->columns, &date, is_undecided ? NULL : precision_name(date.precision), text);
    add_doubt(stage, date.doubt, is_from_text);
}
