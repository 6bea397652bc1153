/* One cause is one question, and its answer mends all its letters. */
#include "letters.h"
#include "scans.h"

#define DATES "select date_start from documents order by source_ref"

static const char *asked(void)
{
    return ask("select records from accession.open_causes() order by id");
}

START_TEST(a_text_is_asked_about_once_and_the_largest_cause_first)
{
    EXPECT_IN(RUN(0, "import", "--json", put("a.csv", "index,date\nA,nie\nB,bald\nC,bald\n")).out,
              "\"review\": 2");
    load("index,date\nD,bald\n");
    EXPECT(asked(), "1;3");
    EXPECT_IN(RUN(0, "status", "--json").out, "\"open_questions\": 2");
    RUN(0, "review", "--out", "review.csv");
    const char *sheet = slurp("review.csv");
    EXPECT_IN(sheet, "check\r\n2,B and 2 more,");

    /* The sheet still serves when the letter that it names has been mended. */
    execute("update documents set date_start = '1900-01-01' where source_ref = 'B'");
    const char *before = snapshot();
    EXPECT(load(replaced(sheet, "letters.\",,,", "letters.\",,1931,")), "1 updated, 1 unchanged");
    EXPECT_ROWS(DATES, ";1900-01-01;1931-01-01;1931-01-01");
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
    EXPECT(asked(), "1;2");
}

START_TEST(a_sheet_that_showed_one_letter_mends_only_that)
{
    load("index,date\nA,bald\n");
    RUN(0, "review", "--out", "review.csv");
    load("index,date\nB,bald\n");
    load(replaced(slurp("review.csv"), "read.\",,,", "read.\",,1931,"));
    EXPECT_ROWS(DATES, "1931-01-01;");
}

START_TEST(a_columns_century_and_order_are_each_one_question)
{
    static const char list[] =
        "index,date\nA,1.3.10\nB,Ostern 99\nC,03/04/21\nD,05/06/22\nE,29.2.00\n";
    load_as("a.csv", list);
    load_as("b.csv", "index,date\nF,1.3.10\n");
    EXPECT(asked(), "5;1");
    EXPECT_NOT_IN(RUN(0, "review", "--json").out, "setting");
    EXPECT(answer_first("unreadable_date", "1800-1972"), "1 rejected");
    EXPECT(answer_first("unreadable_date", "1873 – 1972"), "1 updated");
    EXPECT_ROWS(DATES, "1910-03-01;1899-04-02;;;;");
    EXPECT(asked(), "1;2;1");

    load(ask("select 'review_id,answer\n' || min(id) || ',MDY' from accession.open_questions where "
             "found like '%/%'"));
    EXPECT_ROWS(DATES, "1910-03-01;1899-04-02;1921-03-04;1922-05-06;;");
    EXPECT(load_as("a.csv", list), "5 unchanged");
    EXPECT(asked(), "1;1");
}

START_TEST(a_day_answers_for_one_letter_of_a_column)
{
    load("index,date\nA,1.3.10\nB,2.3.10\n");
    answer_first("unreadable_date", "1.3.1810");
    EXPECT_ROWS(DATES, "1810-03-01;");
}

START_TEST(a_year_column_gives_its_row_the_century)
{
    load("index,date,Jahr\nA,1.3.10,1810\nB,31.12.99,1900\nC,1.3.10,1925\nD,1.3.10,\n");
    EXPECT_ROWS(DATES, "1810-03-01;1899-12-31;;");
}

START_TEST(an_unknown_sender_is_asked_about_once_and_namesakes_each_time)
{
    load("person_id,first_name,last_name\na,Ida,Lang\nb,Ida,Lang\n");
    DROP("1921_Kurz_Max.pdf", "1922_KURZ_MAX.pdf", "1923_Lang_Ida.pdf", "1924_Lang_Ida.pdf");
    EXPECT(asked(), "2;1;1");
    EXPECT(answer_first("unknown_sender", "a"), "1 updated");
    EXPECT_ROWS("select count(sender_id) from documents", "2");
}

START_TEST(a_new_reading_of_the_same_text_is_no_conflict)
{
    load_as("a.csv", "index,date\nA,1.3.10\nB,2.3.10\n");
    execute("update documents set (date_start, date_end) = ('1810-03-01', '1810-03-01') where "
            "source_ref = 'A'");
    EXPECT(COUNTS("import", "a.csv", "--two-digit-years", "1873-1972"), "1 updated, 1 unchanged");
    EXPECT(questions(), "");
    load("index,date_raw,date_iso\nA,1.3.10,1710-03-01\n");
    EXPECT(questions(), "edit_conflict");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_text_is_asked_about_once_and_the_largest_cause_first,
              a_sheet_that_showed_one_letter_mends_only_that,
              a_columns_century_and_order_are_each_one_question,
              a_day_answers_for_one_letter_of_a_column, a_year_column_gives_its_row_the_century,
              an_unknown_sender_is_asked_about_once_and_namesakes_each_time,
              a_new_reading_of_the_same_text_is_no_conflict);
}
