/* Knowing a list, and its rows, by what they say. */
#include "letters.h"

#define OURS NUMBERED(TAUFE, ERNTE, UMZUG)
#define POST(csv) load_as("Post.csv", csv)

START_TEST(two_lists_of_one_name_stay_two)
{
    POST(OURS);
    EXPECT(POST(NUMBERED(HAFEN, PAKET)), "2 created");
    EXPECT_IN(warnings(), "name of the list that came as \"Post.csv\", but other rows");
    EXPECT(POST(NUMBERED(TAUFE, ERNTE, UMZUG, MARKT)), "1 created, 3 unchanged");
    EXPECT(warnings(), "");
    EXPECT(POST(NUMBERED(HAFEN, "Gesa Sand,1940-12-14,Aurich,Paket")), "1 updated, 1 unchanged");
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Ernte|Post:2;Umzug|Post:3;Hafen|Post (2):1;Paket|Post (2):2;"
                      "Markt|Post:4");
    EXPECT(questions(), "");
}

START_TEST(one_writers_other_letters_are_another_list)
{
    POST(NUMBERED(TAUFE));
    EXPECT(POST(NUMBERED(MARKT)), "1 created");
    POST(KEYLESS(HAFEN, PAKET));
    EXPECT_IN(warnings(), "a list of its own: \"Post (3)\"");
    EXPECT(questions(), "");
}

START_TEST(corrections_and_further_rows_under_the_name_are_the_list)
{
    POST(OURS);
    EXPECT(POST("Nr.,Inhalt\n2,Regen\n"), "1 updated");
    EXPECT(POST("Nr.,Datum\n1,1910\n2,1909\n3,1908\n"), "3 updated");
    EXPECT(POST("Nr.," COLUMNS "\n4," MARKT "\n"), "1 created");
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Regen|Post:2;Umzug|Post:3;Markt|Post:4");
    EXPECT(warnings(), "");
}

START_TEST(a_given_collection_is_not_questioned)
{
    POST(OURS);
    EXPECT(COUNTS("import", "Post.csv", "--collection", "Kopie"), "3 created");
    EXPECT(COUNTS("import", put("x.csv", NUMBERED(HAFEN, TAUFE, ERNTE, UMZUG)), "--collection",
                  "Kopie"),
           "1 created, 3 updated");
}

START_TEST(a_renamed_list_is_the_list)
{
    const char *header = _i ? "" : "Nr.,";
    POST(keyed(header, "", WORDS(TAUFE, ERNTE, UMZUG)));
    const char *longer = keyed(header, "", WORDS(TAUFE, ERNTE, UMZUG, MARKT));
    EXPECT(load_as("Post neu 2.csv", longer), "1 created, 3 unchanged");
    EXPECT_IN(warnings(), "those of the list that came as \"Post.csv\"");
    EXPECT(load_as("Post neu 2.csv", longer), "4 unchanged");
    EXPECT(warnings(), "");
    EXPECT(questions(), "");
}

START_TEST(an_extract_or_a_union_doubles_nothing)
{
    POST(NUMBERED(TAUFE, ERNTE, UMZUG, MARKT, "Jan Moor,1915-01-15,Celle,Frost"));
    load_as("Sand.csv", NUMBERED(HAFEN, PAKET));
    EXPECT(load_as("Auswahl.csv", NUMBERED(MARKT, "Jan Moor,1912-09-20,Uelzen,Ernte")),
           "1 updated, 1 unchanged");
    EXPECT_IN(warnings(), "2 rows in common with the list that came as \"Post.csv\"");
    for (int drops = 0; drops < 2; drops++)
        EXPECT_NOT_IN(load_as("Alle.csv", NUMBERED(TAUFE, ERNTE, UMZUG, MARKT, HAFEN, PAKET)),
                      "created");
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Ernte|Post:2;Umzug|Post:3;Markt|Post:4;Frost|Post:5;"
                      "Hafen|Sand:1;Paket|Sand:2");
}

START_TEST(a_few_rows_in_common_are_a_warning)
{
    POST(OURS);
    EXPECT(load_as("Sand.csv", NUMBERED(HAFEN, PAKET, TAUFE)), "3 created");
    EXPECT_IN(warnings(), "too few to be that list");
}

START_TEST(what_hangs_on_a_renumbered_letter_stays)
{
    const char *blocks = "index,block,text\nPost:2,1,Der Roggen steht gut\n";
    POST(OURS);
    load(blocks);
    scan("Post:3.pdf");
    execute("update documents set place = 'Hand' where summary = 'Taufe'");
    const char *before = snapshot();
    const char *moved = NUMBERED(MARKT, "Rosa Feld,1913-04-18,Stade,Umzug", TAUFE, ERNTE);
    EXPECT_IN(RUN(0, "import", put("Post.csv", moved), "--dry-run").out, "source_ref  Post:1");
    EXPECT_SAME(snapshot(), before);

    EXPECT(POST(moved), "1 created, 3 updated");
    const char *import = last_import();
    EXPECT_IN(warnings(), "3 rows had another key before");
    EXPECT(load(blocks), "1 unchanged");
    EXPECT_ROWS("select source_ref, place, file_hash is not null, (select count(*) from "
                "transcription_blocks where document_id = d.id) from documents d order by id",
                "Post:3|Hand|f|0;Post:4|Lüneburg|f|1;Post:2|Stade|t|0;Post:1|Celle|f|0");
    EXPECT(POST(moved), "4 unchanged");
    RUN(0, "undo", import);
    EXPECT_SAME(snapshot(), before);
    EXPECT(POST(OURS), "3 unchanged");
}

START_TEST(equal_rows_move_in_their_order)
{
    POST(NUMBERED(TAUFE, TAUFE, TAUFE, ERNTE));
    EXPECT(POST(NUMBERED(UMZUG, TAUFE, TAUFE, TAUFE, ERNTE)), "1 created, 4 updated");
    EXPECT_ROWS(KEYS, "Taufe|Post:2;Taufe|Post:3;Taufe|Post:4;Ernte|Post:5;Umzug|Post:1");
}

START_TEST(a_removed_row_gives_up_its_number_and_may_come_back)
{
    POST(OURS);
    POST(NUMBERED(TAUFE, UMZUG));
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Ernte|;Umzug|Post:2");
    EXPECT(questions(), "missing_from_source");
    EXPECT_IN(RUN(0, "review").out, "it was changed or removed.\n");
    EXPECT(POST(NUMBERED(TAUFE, UMZUG, ERNTE)), "1 updated, 2 unchanged");
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Ernte|Post:3;Umzug|Post:2");
    EXPECT(questions(), "");
}

START_TEST(deleted_and_rekeyed_letters_move_too)
{
    POST(OURS);
    RUN(0, "document", "delete", "Post:1");
    execute("update documents set source_ref = 'Mein' where summary = 'Ernte'");
    POST(NUMBERED(MARKT, TAUFE, "Jan Moor,1912-09-20,Uelzen,Ernte", UMZUG));
    EXPECT_ROWS(KEYS, "Ernte|Mein;Umzug|Post:4;Markt|Post:1");
    EXPECT_ROWS(PLACES, "Uelzen;Stade;Celle");
    EXPECT(questions(), "");
}

START_TEST(a_deletion_goes_by_what_its_row_says)
{
    POST(OURS);
    EXPECT(POST("Nr.," COLUMNS ",action\n1," MARKT ",\n2," TAUFE ",delete\n3," ERNTE ",\n4," UMZUG
                ",\n"),
           "1 created, 2 updated, 1 deleted");
    EXPECT(POST("Nr.," COLUMNS ",action\n1," MARKT ",\n3," ERNTE ",\n4," HAFEN ",delete\n"),
           "2 unchanged, 1 rejected");
    EXPECT_ROWS(KEYS, "Ernte|Post:3;Umzug|Post:4;Markt|Post:1");
}

START_TEST(rows_gain_numbers_and_shelf_marks_and_never_lose_them)
{
    POST(KEYLESS(TAUFE, ERNTE, UMZUG));
    EXPECT(POST(OURS), "3 updated");
    EXPECT(load_as("Findbuch.csv", MARKED(UMZUG, TAUFE, "Jan Moor,1912-09-20,Uelzen,Ernte")),
           "3 updated");
    EXPECT_NOT_IN(POST(OURS), "created");
    EXPECT_NOT_IN(POST(KEYLESS(TAUFE, ERNTE, UMZUG)), "created");
    EXPECT_ROWS(KEYS, "Taufe|S-2;Ernte|S-3;Umzug|S-1");
    EXPECT(questions(), "");
}

START_TEST(a_shelf_mark_that_a_scan_has_is_not_taken_from_it)
{
    POST(OURS);
    scan("S-1.pdf");
    POST(MARKED(TAUFE, ERNTE, UMZUG));
    EXPECT_IN(warnings(), "\"S-1\" is the key of another document");
    EXPECT(POST(MARKED(TAUFE, ERNTE, UMZUG)), "3 unchanged");
    EXPECT_ROWS(KEYS, "Taufe|S-1~2;Ernte|S-2;Umzug|S-3;|S-1");
}

#define TWICE(a, b) "Signatur," COLUMNS "\nS-1," a "\nS-1," b "\n"

START_TEST(rows_that_share_a_shelf_mark_may_change_places)
{
    POST(TWICE(TAUFE, ERNTE));
    EXPECT(POST(TWICE(ERNTE, TAUFE)), "2 unchanged");
    EXPECT(POST(MARKED("Jan Moor,1912-09-20,Uelzen,Ernte")), "1 updated");
    EXPECT(POST(TWICE(UMZUG, TAUFE)), "1 created, 1 unchanged");
    EXPECT_ROWS(KEYS, "Taufe|S-1;Ernte|S-1~2;Umzug|S-1~3");
    EXPECT(questions(), "duplicate_key duplicate_key");
}

START_TEST(a_respelt_key_stays_as_it_is_stored)
{
    POST("Signatur," COLUMNS "\n007," TAUFE "\n3.10," ERNTE "\n3.1," UMZUG "\n");
    EXPECT(POST("Signatur," COLUMNS "\n7," TAUFE
                "\n3.1,Jan Moor,1912-09-20,Uelzen,Ernte\n3.1," UMZUG "\n"),
           "1 updated, 2 unchanged");
    EXPECT_IN(RUN(0, "show", last_import()).out, "as \"007\" for \"7\"");
    EXPECT(load("index,block,text\n7,1,Liebe Rosa\n"), "1 created");
    EXPECT(load_as("Sand.csv", "Signatur," COLUMNS "\n07," HAFEN "\n"), "1 created");
    EXPECT_ROWS(KEYS, "Taufe|007;Ernte|3.10;Umzug|3.1;Hafen|07");
    EXPECT(questions(), "");
}

START_TEST(somebody_else_under_a_number_is_asked_about)
{
    const char *other = "Nr.," COLUMNS ",Schlagwort\n1," TAUFE ",\n2," ERNTE ",\n3," HAFEN ",See\n";
    static const char *const results[][2] = {
        {"add", "Taufe|Post:1;Ernte|Post:2;Umzug|Post:3;Hafen|Post:3~2"},
        {"take", "Taufe|Post:1;Ernte|Post:2;Hafen|Post:3"},
        {"keep", "Taufe|Post:1;Ernte|Post:2;Umzug|Post:3"}};
    POST(OURS);
    const char *before = snapshot();
    POST(other);
    POST(other);
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "different_record");
    EXPECT_IN(RUN(0, "review", "--json").out, "from Theo Sand, 1939-08-19, Emden, Hafen");

    EXPECT(answer_all("different_record", results[_i][0]), "1 updated");
    const char *answers = last_import();
    EXPECT(POST(other), "3 unchanged");
    EXPECT_ROWS(KEYS, results[_i][1]);
    EXPECT_ROWS("select count(*) from documents d join persons p on p.id = sender_id "
                "join document_tags on document_id = d.id where p.alias = 'Theo Sand'",
                _i < 2 ? "1" : "0");
    EXPECT(questions(), "");
    ck_assert_int_eq(*warnings() != '\0', _i == 2);
    RUN(0, "undo", answers);
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "different_record");
}

START_TEST(a_row_that_keeps_only_its_number_and_sender_is_asked_about)
{
    POST(OURS);
    EXPECT(POST(NUMBERED(TAUFE, "Jan Moor,1912-09-21,Uelzen,Ernte", UMZUG)),
           "1 updated, 2 unchanged");
    EXPECT(POST(NUMBERED(TAUFE, "Jan Moor,1930-01-01,Leer,Frost", UMZUG)), "3 unchanged");
    EXPECT_ROWS(KEYS, "Taufe|Post:1;Ernte|Post:2;Umzug|Post:3");
    EXPECT(questions(), "different_record");
}

START_TEST(a_missing_row_that_comes_back_edited_is_offered_as_a_twin)
{
    POST(KEYLESS(TAUFE, ERNTE, UMZUG));
    POST(KEYLESS(TAUFE, ERNTE));
    if (_i)
        answer_all("missing_from_source", "keep");
    const char *edited = replaced(KEYLESS(TAUFE, ERNTE, UMZUG), "Stade", "Buxtehude");
    POST(edited);
    POST(edited);
    EXPECT(questions(), "missing_from_source");
    EXPECT(answer_all("missing_from_source", "merge"), "1 updated");
    EXPECT_ROWS(PLACES, "Celle;Lüneburg;Buxtehude");
}

START_TEST(a_mended_row_closes_its_question)
{
    POST(OURS);
    POST(NUMBERED(TAUFE, ERNTE, HAFEN));
    EXPECT(POST(NUMBERED(TAUFE, ERNTE, UMZUG, HAFEN)), "1 created, 3 unchanged");
    EXPECT(questions(), "");
}

START_TEST(a_row_that_fits_two_letters_alike_is_asked_about)
{
    POST(NUMBERED(ERNTE, UMZUG, "Ulla Ost,1911-02-13,Celle,Taufe",
                  "Ulla Ost,1911-02-13,Soltau,Taufe"));
    POST(NUMBERED("Ulla Ost,1911-02-13,Uelzen,Taufe", ERNTE, UMZUG));
    EXPECT_ROWS("select count(*) from documents where place = 'Uelzen'", "0");
    EXPECT_IN(questions(), "different_record");
}

#define REGISTER "id,Vorname,Nachname\n"
#define PERSONS "select source_ref, first_name, last_name from persons order by id"

START_TEST(another_registers_person_is_asked_about)
{
    load_as("Ost.csv", REGISTER "I1,Ulla,Ost\nI2,Jan,Moor\n");
    EXPECT(load_as("Heirat.csv", REGISTER "I1,Ulla Marie,Feld\n"), "1 updated");
    EXPECT(load_as("Ost.csv", REGISTER "I1,Ulla Marie,Feld\nI2,Johann,Mohr\n"),
           "1 updated, 1 unchanged");
    EXPECT(load_as("Sand.csv", REGISTER "I1,Theo,Sand\nI2,,Werft Leer\nI3,Gesa,Sand\n"),
           "1 created, 2 unchanged");
    answer_all("different_record", "add");
    EXPECT(load_as("Sand.csv", REGISTER "I1,Theodor,Sand\nI2,,Werft Leer\n"),
           "1 updated, 1 unchanged");
    EXPECT_ROWS(
        PERSONS,
        "I1|Ulla Marie|Feld;I2|Johann|Mohr;I3|Gesa|Sand;I1~2|Theodor|Sand;I2~2||Werft Leer");
    EXPECT(questions(), "");
}

START_TEST(a_row_under_a_deleted_records_key_is_still_asked_about)
{
    const char *theirs = "id,Vorname,Nachname,Notiz\nI1,Theo,Sand,\n";
    load_as("Ost.csv", REGISTER "I1,Ulla,Ost\nI2,Jan,Moor\n");
    if (_i)
        load_as("Sand.csv", theirs);
    RUN(0, "person", "delete", "I1");
    if (!_i)
        load_as("Sand.csv", theirs);
    EXPECT(questions(), "different_record");
    EXPECT_IN(RUN(0, "review").out, "The row \"Theo Sand\" has the key of another person");
    answer_all("different_record", "add");
    EXPECT(load_as("Sand.csv", theirs), "1 unchanged");
    EXPECT_ROWS(PERSONS, "I2|Jan|Moor;I1~2|Theo|Sand");
    EXPECT(questions(), "");
}

START_TEST(a_renumbered_register_keeps_its_persons_and_merges)
{
    load_as("Leute.csv", REGISTER "1,Ulla,Ost\n2,Ursula,Ost\n3,Jan,Moor\n");
    RUN(0, "person", "merge", "Leute:2", "Leute:1");
    load_as("Leute neu.csv", REGISTER "1,Jan,Moor\n2,Rosa,Feld\n3,Ulla,Ost\n4,Ursula,Ost\n");
    EXPECT_ROWS(PERSONS, "Leute:3|Ulla|Ost;Leute:1|Jan|Moor;Leute:2|Rosa|Feld");
    EXPECT(questions(), "");
}

START_TEST(other_columns_make_no_row_new)
{
    POST(KEYLESS(TAUFE, ERNTE, TAUFE));
    EXPECT(POST("Zustand," COLUMNS "\ngut," TAUFE "\nRiss," ERNTE "\nFleck," TAUFE "\n"),
           "3 updated");
    EXPECT(POST("Datum,Absender\n1911-02-13,Ulla Ost\n20.9.1912,Jan Moor\n1911-02-13,Ulla Ost\n"),
           "1 updated, 2 unchanged");
    EXPECT_ROWS("select extra ->> 'Zustand' from documents order by id", "gut;Riss;Fleck");
    EXPECT(questions(), "");
}

START_TEST(an_edited_row_without_a_key_is_offered_as_a_twin)
{
    const char *edited =
        COLUMNS ",Transkription\n" TAUFE ",\nJan Moor,1912-09-20,Uelzen,Ernte,neu\n";
    POST(COLUMNS ",Transkription\n" TAUFE ",\n" ERNTE ",alt\n");
    execute("update documents set box = 'K1' where summary = 'Ernte'");
    EXPECT(POST(edited), "1 created, 1 unchanged");
    const char *import = last_import();
    const char *asked = RUN(0, "review", "--json").out;
    EXPECT_IN(asked, "now says \\\"from Jan Moor, 1912-09-20, Uelzen");
    EXPECT_IN(asked, "with its transcription block, its hand edit");

    execute("update documents set folder = 'M2' where place = 'Uelzen'; insert into tags (name) "
            "values ('Hand');"
            "insert into document_tags select d.id, t.id from documents d, tags t where place = "
            "'Uelzen'");
    const char *before = snapshot();
    const char *id = ask("select id from documents where box = 'K1'");
    EXPECT(answer_all("missing_from_source", "merge"), "1 updated");
    const char *answers = last_import();
    EXPECT_ROWS("select d.id, place, box, folder, text from documents d join document_tags t on "
                "t.document_id = d.id "
                "join transcription_blocks b on b.document_id = d.id",
                TEXT("%s|Uelzen|K1|M2|neu", id));
    EXPECT(POST(edited), "2 unchanged");
    EXPECT_ROWS("select count(*) from documents", "2");
    EXPECT(questions(), "");
    EXPECT_IN(RUN(1, "undo", import).err, "has been answered by import");
    RUN(0, "undo", answers);
    EXPECT_SAME(snapshot(), before);
}

START_TEST(a_persons_twin_is_merged_too)
{
    load_as("Leute.csv", "Vorname,Nachname,Geburtsort\nUlla,Ost,Cele\nJan,Moor,Stade\n");
    POST(MARKED(TAUFE));
    load_as("Leute.csv", "Vorname,Nachname,Geburtsort\nUlla,Ost,Celle\nJan,Moor,Stade\n");
    EXPECT(answer_all("missing_from_source", "merge"), "1 updated");
    EXPECT(load_as("Leute.csv", slurp("Leute.csv")), "2 unchanged");
    EXPECT_ROWS("select birth_place, (select count(*) from documents where sender_id = p.id) from "
                "persons p order by id",
                "Celle|1;Stade|0");
}

START_TEST(a_rejected_row_is_not_missing_and_a_question_is_never_doubled)
{
    POST(KEYLESS(TAUFE, ERNTE, UMZUG));
    EXPECT(POST(KEYLESS(TAUFE, ERNTE, UMZUG ",zu viel")), "2 unchanged, 1 rejected");
    EXPECT(questions(), "");
    POST(KEYLESS(TAUFE, ERNTE));
    EXPECT(load(COLUMNS ",rejected_from\n" UMZUG ",Post\n"), "1 unchanged");
    const char *mended = last_import();
    EXPECT(questions(), "");
    POST(KEYLESS(TAUFE, ERNTE));
    RUN(0, "undo", mended);
    EXPECT(questions(), "missing_from_source");
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    ADD_TESTS(tcase, two_lists_of_one_name_stay_two, one_writers_other_letters_are_another_list,
              corrections_and_further_rows_under_the_name_are_the_list,
              a_given_collection_is_not_questioned, an_extract_or_a_union_doubles_nothing,
              a_few_rows_in_common_are_a_warning, what_hangs_on_a_renumbered_letter_stays,
              equal_rows_move_in_their_order, a_removed_row_gives_up_its_number_and_may_come_back,
              deleted_and_rekeyed_letters_move_too, a_deletion_goes_by_what_its_row_says,
              rows_gain_numbers_and_shelf_marks_and_never_lose_them,
              a_shelf_mark_that_a_scan_has_is_not_taken_from_it,
              rows_that_share_a_shelf_mark_may_change_places, a_respelt_key_stays_as_it_is_stored,
              a_row_that_keeps_only_its_number_and_sender_is_asked_about,
              a_mended_row_closes_its_question, a_row_that_fits_two_letters_alike_is_asked_about,
              another_registers_person_is_asked_about,
              a_renumbered_register_keeps_its_persons_and_merges, other_columns_make_no_row_new,
              an_edited_row_without_a_key_is_offered_as_a_twin, a_persons_twin_is_merged_too,
              a_rejected_row_is_not_missing_and_a_question_is_never_doubled);
    tcase_add_loop_test(tcase, a_missing_row_that_comes_back_edited_is_offered_as_a_twin, 0, 2);
    tcase_add_loop_test(tcase, a_renamed_list_is_the_list, 0, 2);
    tcase_add_loop_test(tcase, a_row_under_a_deleted_records_key_is_still_asked_about, 0, 2);
    tcase_add_loop_test(tcase, somebody_else_under_a_number_is_asked_about, 0, 3);
}
