/* What wrong encodings and spreadsheets do to text and ids. */
#include "letters.h"

#define SOUND                                                                                      \
    "Signatur,Absender,Empfänger,Datum,Ort,Schlagwort,Transkription,Maß\n"                       \
    "Kü-1,Jörg Möller,Änne Süß,März 1921,Lüneburg,Grüße,Schön,groß\n"

static const char *misread(const char *text, const char *as)
{
    put("misread.csv", text);
    RUN(0, "import", "misread.csv", "--encoding", as);
    return warnings();
}

START_TEST(a_file_read_in_the_wrong_encoding_changes_nothing)
{
    static const char *const encodings[] = {"WINDOWS-1252", "ISO-8859-1", "MACINTOSH"};
    load(SOUND);
    EXPECT(warnings(), "");
    const char *before = snapshot();
    EXPECT_IN(misread(SOUND, encodings[_i]), "wrong encoding");
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "");
}

START_TEST(lost_letters_spoil_nothing_and_other_edits_count)
{
    const char *mark = _i ? "?" : "\xef\xbf\xbd";
    load(SOUND);
    const char *damaged = replaced(replaced(SOUND, "ü", mark), "ö", mark);
    EXPECT(load(replaced(damaged, "groß", "klein")), "1 updated");
    EXPECT_IN(warnings(), "Damaged cells were left out");
    EXPECT_ROWS("select source_ref, sender_text, place, extra ->> 'Maß', (select text from "
                "transcription_blocks), "
                "(select count(*) from persons), (select count(*) from tags) from documents",
                "Kü-1|Jörg Möller|Lüneburg|klein|Schön|2|1");
}

START_TEST(damage_is_stored_with_a_warning_until_there_is_better)
{
    EXPECT(load(NUMBERED("Jan Moor,1912,LÃ¼neburg,Ernte")), "1 created");
    EXPECT_IN(warnings(), "as in \"LÃ¼neburg\" on line 2");
    EXPECT(load(NUMBERED("Jan Moor,1912,Lüneburg,Ernte")), "1 updated");
    EXPECT(load(NUMBERED("Jan Moor,1912,Lüneburg?,São Paulo – „Ä“ ÅÄÖ pâte")), "1 updated");
    EXPECT(warnings(), "");
    EXPECT_ROWS(PLACES, "Lüneburg?");
}

START_TEST(a_damaged_row_without_a_key_is_the_same_letter)
{
    load(KEYLESS(ERNTE));
    EXPECT(load(replaced(KEYLESS(ERNTE), "ü", "Ã¼")), "1 unchanged");
    EXPECT(load(KEYLESS(ERNTE)), "1 unchanged");
    EXPECT(questions(), "");
}

#define SENDERS                                                                                    \
    "select p.source_ref from documents d left join persons p on p.id = sender_id order by d.id"

START_TEST(ids_mean_what_they_meant)
{
    load("person_id,last_name\n1,Ost\n=\"007\",Moor\n123456789012345678,Feld\n");
    load("index,sender_person_id\nA,1.0\nB,=\"007\"\nC,7\nD,123456789012345678\n");
    EXPECT_IN(RUN(0, "show", last_import()).out, "such as 1.0 as 1");
    EXPECT(load("index,sender_person_id\nD,1.23457E+17\nE,\"1,23457E+17\"\n"),
           "1 created, 1 unchanged");
    EXPECT_IN(warnings(), "has lost digits");
    EXPECT_ROWS(SENDERS, "1;007;007;123456789012345678;");
    EXPECT_ROWS("select count(*) from persons", "3");
}

START_TEST(a_key_that_is_lost_rejects_its_row)
{
    EXPECT(load("Nr.,Absender\n#N/A,Ulla Ost\n#NV,Jan Moor\n1.2E+11,Rosa Feld\n4.0,Theo Sand\n"),
           "1 created, 3 rejected");
    EXPECT(load("person_id,last_name\n1.2E+17,Ost\n"), "1 rejected");
    EXPECT_ROWS("select source_ref from documents", "table:4");
}

START_TEST(a_date_keeps_the_order_that_it_was_read_in)
{
    load("index,date,location\nA,03/04/1921,Celle\nB,25/04/1921,\n");
    load("index,date,location\nA,03/04/1921,Stade\nC,04/25/1921,\n");
    EXPECT_ROWS("select date_start, place from documents where source_ref = 'A'",
                "1921-04-03|Stade");
    load("index,date\nA,03/05/1921\nC,04/25/1921\n");
    EXPECT_ROWS("select date_start from documents where source_ref = 'A'", "1921-03-05");
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    ADD_TESTS(tcase, damage_is_stored_with_a_warning_until_there_is_better,
              a_damaged_row_without_a_key_is_the_same_letter, ids_mean_what_they_meant,
              a_key_that_is_lost_rejects_its_row, a_date_keeps_the_order_that_it_was_read_in);
    tcase_add_loop_test(tcase, a_file_read_in_the_wrong_encoding_changes_nothing, 0, 3);
    tcase_add_loop_test(tcase, lost_letters_spoil_nothing_and_other_edits_count, 0, 2);
}
