/* Dates and file names: pure functions. */
#include <string.h>

#include "harness.h"
#include "text/date.h"
#include "text/file_name.h"
#include "text/page.h"
#include "text/text.h"

static const struct date_context plain = {.today = {2026, 6, 1}};

static const char *read_date(const char *text, const struct date_context *context)
{
    struct date date = date_parse(text, context);
    if (date.doubt)
        return date_doubt_text(date.doubt);
    return TEXT("%s/%s %s", day_format(date.start).iso, day_format(date.end).iso,
                precision_name(date.precision));
}

/* Each row is a reading, and then the texts that give it. */
static const char *const *const dates[] = {
    WORDS("1907-08-09/1907-08-09 DAY", "1907-08-09", "09.08.1907", "9. 8. 1907", "9.8.1907.",
          "9. August 1907", "9.VIII.1907", "9 Aug 1907", "9-Aug-1907", "August 9, 1907",
          "Aug. 9th, 1907", "the 9th of August 1907", "1907 August 9", "19070809", "1907/08/09",
          "1907.8.9", "1907-08-09 00:00:00", "1907-08-09T14:30:00Z",
          "Freitag, den 9ten August 1907", "9.8.1907, 14:30 Uhr"),
    WORDS("1907-08-25/1907-08-25 DAY", "25/08/1907", "08/25/1907", "25-08-1907"),
    WORDS("1907-08-08/1907-08-08 DAY", "08/08/1907"),
    WORDS("1904-02-01/1904-02-29 MONTH", "1904-02", "Februar 1904", "Feb. 1904", "02.1904",
          "2/1904", "??.02.1904", "1904-02-XX", "00.02.1904", "1904-02-00", "1904.02",
          "im Februar 1904", "II.1904"),
    WORDS("1907-01-01/1907-12-31 YEAR", "1907", "1907-XX", "1907-XX-XX", "??.??.1907", "anno 1907"),
    WORDS("1907-03-01/1907-05-31 SEASON", "Frühjahr 1907", "spring 1907", "1907-21"),
    WORDS("1907-12-01/1908-02-29 SEASON", "Winter 1907/08", "Winter 1907/1908", "winter 1907-08",
          "1907-24"),
    WORDS("1907-01-01/1907-12-31 APPROX", "um 1907", "ca. 1907", "c.1907", "circa 1907", "1907?",
          "1907 (?)", "[1907]", "1907~", "wohl 1907"),
    WORDS("1907-08-09/1907-08-09 APPROX", "1907-08-09~", "1907-08-?09", "[9.] August 1907",
          "1907-08-09%"),
    WORDS("1907-03-31/1907-03-31 APPROX", "Ostern 1907", "Easter 1907", "Easter Sunday 1907"),
    WORDS("1907-03-29/1907-03-29 APPROX", "Karfreitag 1907", "Good Friday 1907"),
    WORDS("1907-05-19/1907-05-19 APPROX", "Pfingsten 1907"),
    WORDS("1530-04-17/1530-04-17 APPROX", "Ostern 1530"),
    WORDS("1907-12-24/1907-12-26 APPROX", "Weihnachten 1907", "Christmas 1907"),
    WORDS("1907-12-31/1907-12-31 APPROX", "Silvester 1907", "Silvester 1907/08",
          "New Year's Eve 1907"),
    WORDS("1908-01-01/1908-01-01 APPROX", "Neujahr 1908", "Neujahr 1907/08"),
    WORDS("can be read in more than one way", "1907/8"),
    WORDS("is not in a form that can be read", "Sonntag nach Ostern 1907"),
    WORDS("1907-08-01/1907-08-10 APPROX", "Anfang August 1907", "early August 1907"),
    WORDS("1907-08-11/1907-08-20 APPROX", "Mitte August 1907", "mid-August 1907",
          "Mitte (?) August 1907"),
    WORDS("1907-09-01/1907-12-31 APPROX", "Ende 1907"),
    WORDS("1907-08-09/1907-08-10 RANGE", "9./10.VIII.1907", "9.-10. August 1907", "9./10.8.1907",
          "August 9-10, 1907", "1907 August 9/10", "1907-08-09/1907-08-10", "9. bis 10. Aug. 1907",
          "9. u. 10.8.1907", "09.08.1907 – 10.08.1907", "1907-08-09/10"),
    WORDS("1907-07-30/1907-08-02 RANGE", "30. Juli - 2. August 1907", "30.7.-2.8.1907"),
    WORDS("1906-12-01/1907-01-31 RANGE", "Dez./Jan. 1907", "Dezember 1906 bis Januar 1907",
          "1906-12/1907-01"),
    WORDS("1907-01-01/1908-12-31 RANGE", "1907/08", "1907-1908", "1907/1908", "1907–08",
          "[1907,1908]", "[1907..1908]", "zwischen 1907 und 1908", "1907 oder 1908",
          "nach 1907 und vor 1908"),
    WORDS("1914-01-01/1918-12-31 RANGE", "1914-18", "1914/18"),
    WORDS("1899-01-01/1900-12-31 RANGE", "1899/00"),
    WORDS("1920-01-01/1929-12-31 RANGE", "1920er", "1920er Jahre", "1920s", "192X"),
    WORDS("1801-01-01/1900-12-31 RANGE", "19. Jh.", "19th century"),
    WORDS("/1907-12-31 RANGE", "vor 1907", "before 1907", "[..1907]", "../1907", "/1907",
          "bis 1907", "nicht nach 1907"),
    WORDS("1907-08-01/ RANGE", "nach August 1907", "1907-08/", "1907-08/..", "[1907-08..]",
          "ab 8/1907"),
    WORDS("1807-03-01/1807-03-01 DAY", "1er mars 1807", "le 1er mars 1807", "1° marzo 1807",
          "1 maart 1807", "1. marts 1807", "die 1 Martij 1807", "1sten Merz 1807", "Mi., 1.3.1807",
          "1: März 1807", "first of March 1807"),
    WORDS("1807-10-04/1807-10-04 DAY", "4. 8ber 1807", "4 Octr 1807", "4. Oktob. 1807",
          "4 ottobre 1807"),
    WORDS("1853-01-04/1853-01-04 APPROX", "4 Jany 185[3]", "4. Jan.[uar] [18]53", "vmtl. 4.1.1853",
          "o. D. [4.1.1853]"),
    WORDS("1811-02-21/1811-02-28 APPROX", "fin février 1811", "eind februari 1811"),
    WORDS("1811-03-11/1811-03-20 APPROX", "mi-mars 1811", "medio marts 1811"),
    WORDS("1811-04-16/1811-04-30 APPROX", "2. Hälfte April 1811", "zweite Aprilhälfte 1811",
          "second half of April 1811"),
    WORDS("1681-07-01/1681-12-31 APPROX", "[2. Halbjahr] 1681", "zweite Jahreshälfte 1681"),
    WORDS("1681-04-01/1681-06-30 APPROX", "2. Quartal 1681"),
    WORDS("1681-08-01/1681-08-31 APPROX", "Spätsommer 1681"),
    WORDS("1902-06-01/1902-08-31 SEASON", "sommeren 1902", "été 1902", "zomer 1902"),
    WORDS("1669-02-23/1669-02-23 DAY", "23 February 1668/9", "23 Feb. 1668/69", "23.2.1668/1669"),
    WORDS("1851-05-03/1853-05-03 RANGE", "3 May [1851-3]", "3 May 1851/53"),
    WORDS("1851-05-03/1857-05-03 RANGE", "3 May 1851-7"),
    WORDS("1851-05-22/1851-05-25 RANGE", "22–5 May 1851", "(22. bzw.) vor 25. Mai 1851"),
    WORDS("1851-01-01/1857-12-31 RANGE", "[1851-7]", "BET 1851 AND 1857", "entre 1851 et 1857",
          "1851; 1857"),
    WORDS("1985-10-01/1985-12-31 RANGE", "1985-1X"),
    WORDS("1985-02-20/1985-02-28 RANGE", "1985-02-2X"),
    WORDS("/1871-12-31 RANGE", "12.3. [vor 1871]", "1871 or earlier", "BEF 1871", "avant 1871",
          "pre 1871"),
    WORDS("1547-05-03/ RANGE", "1547 Mai nach 3", "[3 May 1547 or later]",
          "am oder nach dem 3.5.1547"),
    WORDS("can be read in more than one way", "1917-8", "1851–3"),
    WORDS("is not in a form that can be read", "-0043", "-0043-03-15", "1988, undated",
          "3. Hälfte 1900"),
    WORDS("ends before it begins", "30-1 May 1851"),
    WORDS("/ UNKNOWN", "o. D.", "o.J.", "undatiert", "n.d.", "?", "-", "unbekannt", "0000-00-00"),
    WORDS("is not in the calendar", "1907-02-29", "31. April 1907", "13.13.1907", "08.25.1907",
          "19071341"),
    WORDS("lies in the future", "2026-06-02", "09.08.2907"),
    WORDS("ends before it begins", "1908-1907"),
    WORDS("has no year", "9. August", "Ostern"),
    WORDS("has no century", "9. August 07", "9.8.07"),
    WORDS("could begin with the day or the month", "09/08/1907", "9-8-1907"),
    WORDS("can be read in more than one way", "1907.1", "1920-21"),
    WORDS("is not in a form that can be read", "bald", "7734000", "12345", "Bonn, 9.8.1907",
          "1 2 3 4 5"),
};

START_TEST(dates_read_as_historians_write_them)
{
    AUTO(buffer_free) struct buffer wrong = {0};
    for (size_t i = 0; i < COUNT_OF(dates); i++)
        for (const char *const *text = dates[i] + 1; *text; text++)
            if (strcmp(read_date(*text, &plain), dates[i][0]) != 0)
                buffer_add_format(&wrong, "\n%s: %s", *text, read_date(*text, &plain));
    EXPECT(buffer_text(&wrong), "");
}

START_TEST(settings_settle_order_and_century)
{
    struct date_context context = {plain.today, DATE_ORDER_MDY, {1873, 1950}};
    EXPECT(read_date("09/08/1907", &context), "1907-09-08/1907-09-08 DAY");
    EXPECT(read_date("09.08.1907", &context), "1907-08-09/1907-08-09 DAY");
    EXPECT(read_date("9. August 73", &context), "1873-08-09/1873-08-09 DAY");
    EXPECT(read_date("9.8.07", &context), "1907-08-09/1907-08-09 DAY");
    EXPECT_IN(read_date("9.8.60", &context), "no century");
}

START_TEST(any_day_survives_being_written_in_any_form)
{
    random_seed(1);
    for (int i = 0; i < 2000; i++) {
        struct day day = day_add((struct day){1400, 1, 1}, (long)random_below(220000));
        const char *expected = TEXT("%s/%s DAY", day_format(day).iso, day_format(day).iso);
        EXPECT(read_date(day_format(day).iso, &plain), expected);
        EXPECT(read_date(TEXT("%d.%d.%d", day.day, day.month, day.year), &plain), expected);
        EXPECT(read_date(TEXT("%d%02d%02d", day.year, day.month, day.day), &plain), expected);
    }
}

START_TEST(page_marks_are_taken_off_one_by_one)
{
    static const char *const cases[][2] = {{"A7_2", "A7"},        {"A7-002", "A7"},
                                           {"A7p002", "A7"},      {"A7_page2", "A7"},
                                           {"A7_Seite_2", "A7"},  {"A7 S. 2", "A7"},
                                           {"A7 (2)", "A7"},      {"A7_2r", "A7"},
                                           {"A7_front", "A7"},    {"A7_RÜCKSEITE", "A7"},
                                           {"A7_Umschlag", "A7"}, {"A-7_2", "A-7"},
                                           {"A_S_7", "A_S"},      {"A7_2_v (2)", "A7_2_v A7_2 A7"},
                                           {"A7r", ""},           {"A7_1921", ""},
                                           {"A7a", ""},           {"2", ""},
                                           {"front", ""},         {"_2", ""},
                                           {"3.1", ""},           {"", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO(strings_free) struct strings roots = {0};
        AUTO(buffer_free) struct buffer all = {0};
        page_add_roots(cases[i][0], &roots);
        for (size_t n = 0; n < roots.count; n++)
            buffer_add_item(&all, " ", roots.items[n]);
        EXPECT(buffer_text(&all), cases[i][1]);
    }

    static const char *const order[] = {"A",          "A_front",          "A_back", "A_1r",
                                        "A_01v",      "a_Seite_2",        "A-10",   "B",
                                        "A_Umschlag", "A_Umschlag_hinten"};
    for (size_t i = 1; i < COUNT_OF(order); i++)
        ck_assert_str_lt(keep(page_sort_key(order[i - 1], "")), keep(page_sort_key(order[i], "")));
}

START_TEST(file_names_give_date_and_sender)
{
    static const char *const cases[][2] = {
        {"1907-08-09_Lang_Ida", "1907-08-09|Ida|Lang"},
        {"Lang_Ida_19070809", "19070809|Ida|Lang"},
        {"1907_von_Lang_Ida (2)", "1907|Ida|von Lang"},
        {"1907-08_Lang", "1907-08||Lang"},
        {"1907-08-09_Lang_Ida_S2", "1907-08-09|Ida|Lang"},
        {"1907_Lang_Ida_Seite_2_Rückseite", "1907|Ida|Lang"},
        {"1907_von_Lang_Ida-2", "1907|Ida|von Lang"},
        {"1907_Lang_Ida_scan2", "1907|Ida|Lang"},
        {"Lang_Ida_1907-08-09_2r", "1907-08-09|Ida|Lang"},
        {"1907_Lang_Umschlag", "1907||Lang"},
        {"1907_Lang_V", "1907|V|Lang"},
        {"1907_Lang_Ida_to_Kurz_Max_2", "1907|Ida|Lang"},
        {"1907_an_der_Heiden_Ida", "1907|Ida|an der Heiden"},
        {"Lang_Ida", "||"},
        {"Scan_20210118", "||"},
        {"IMG_20210118_101500", "||"},
        {"20210118_Scan", "||"},
        {"0012_Lang_Ida", "||"},
        {"20210118", "||"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO(scan_name_free) struct scan_name name = scan_name_read(cases[i][0]);
        EXPECT(TEXT("%s|%s|%s", name.date ? name.date : "",
                    name.sender.first ? name.sender.first : "",
                    name.sender.last ? name.sender.last : ""),
               cases[i][1]);
    }
    EXPECT(keep(collection_of("box/Briefe (2).xlsx")), "Briefe");
    EXPECT(keep(collection_of("Briefe (1921).rejected.csv")), "Briefe (1921)");
}

START_TEST(text_is_trimmed_and_composed)
{
    AUTO(buffer_free) struct buffer out = {0};
    ck_assert_ptr_null(text_add_clean(&out, span_of("\xc2\xa0 Mu\xcc\x88ller\r\nzwei\t")));
    EXPECT(out.data, "Müller\nzwei");
    ck_assert_ptr_nonnull(text_add_clean(&out, span_of("M\xfcller")));
    ck_assert_ptr_nonnull(text_add_clean(&out, (struct span){"a\0b", 3}));
    EXPECT(keep(text_from_file_name("M\xfcller\x81.pdf")), "Müller?.pdf");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(folder_case(suite), dates_read_as_historians_write_them,
              settings_settle_order_and_century, any_day_survives_being_written_in_any_form,
              file_names_give_date_and_sender, page_marks_are_taken_off_one_by_one,
              text_is_trimmed_and_composed);
}
