/* All that people without a terminal read can be German. scripts/messages checks the catalogue. */
#include <stdlib.h>
#include <string.h>

#include "inbox.h"
#include "scans.h"
#include "text/text.h"

static void expect_no_english(const char *page)
{
    const char *body = strstr(page, "</style>");
    char *text = keep(string_copy(body ? body : page));
    for (char *tag = text; (tag = strchr(tag, '<'));)
        memset(tag, ' ', strcspn(tag, ">"));
    for (char *word; (word = strsep(&text, " \n>.,:;()"));)
        ck_assert_msg(!*word || !text_is_among(word, "the The and or of to from with is has no not "
                                                     "row rows line letter letters Answer new"),
                      "\"%s\" in: %.1500s", word, body ? body : page);
}

START_TEST(reports_and_questions_are_german)
{
    setenv("ACCESSION_LANGUAGE", "de", true);
    load("person_id,Vorname,Nachname,geb als\na,Ida,Lang,Roth\nb,Ida,Lang,\nc,Hans,Müller,\n");
    load_as("Briefe.csv",
            "Meine Liste\nSignatur;Von;An;Datum;Ort;Schlagwort;Datei;Papier\n"
            "A;Ida Lang;Hans Mueller;bald;Köln;Meer;fehlt.pdf;blau\n"
            "A;Eva?;Ida Lang;4.3.21;dito;;;\nB;;;03/04/1921;KÃ¶ln;;;\nC;a;b;c;d;e;f;g;h\n");
    execute("update documents set place = 'Bonn', date_start = '1900-01-01', date_end = "
            "'1900-12-31' where source_ref = 'A'");
    load("Signatur;Ort;Datum\nA;Kiel;1950\n");
    load_as("Nummern.csv",
            "Nr;Absender;Datum\n1;Otto Berg;1900\n2;Lina Berg;1901\n3;Udo Berg;1902\n");
    load_as("Nummern.csv",
            "Nr;Absender;Datum\n1;Gesa Sand;1950\n2;Lina Berg;1901\n3;Udo Berg;1902\n");
    load_as("Lose.csv", "Empfänger;Ort;Dings\nUdo Berg;Ulm;x\nUdo Berg;Jena;y\n");
    load_as("Lose.csv", "Empfänger;Ort;Dings\nUdo Berg;Ulm;x\n");
    DROP("B_1.pdf", "1921-03-04_Niemand_Kurt.pdf", "a-.pdf");
    COUNTS("document", "merge", "1921-03-04_Niemand_Kurt", "B");
    COUNTS("undo", last_import());
    load_as("fremd.csv", "Farbe;Größe\nrot;3\n");
    load_as("offen.csv", "Signatur;Ort\nX;\"Bonn\n");
    load_as("leer.csv", "");
    load_as("antwort.csv", "review_id,answer\n1,Niemand\n999,behalten\n");

    EXPECT_ROWS("select count(distinct kind) from accession.open_questions", "12");
    for (long n = strtol(last_import(), NULL, 10); n; n--) {
        const char *page = RUN(0, "show", TEXT("%ld", n), "--html").out;
        EXPECT_IN(page, "<html lang=\"de\">");
        expect_no_english(page);
    }
    RUN(0, "review", "--out", "review.csv");
    EXPECT_IN(slurp("review.csv"), "review_id,subject,question,");
    expect_no_english(strchr(slurp("review.csv"), '\n'));
}

START_TEST(answers_are_taken_in_either_language)
{
    load("index,location,date\nA,Bonn,03/04/1921\nB,Bonn,\nC,Bonn,\n");
    execute("update documents set place = 'Ulm'");
    load("index,location\nA,Kiel\nB,Kiel\nC,Kiel\n");
    /* A sheet that the daemon wrote in German, and that a command loads in English. */
    const char *sheet = RUN(0, "review", "--json", "--language", "de").out;
    EXPECT_IN(sheet, "\"choices\": [\"keep\", \"take\"]");
    EXPECT(load(ask("select 'review_id,answer,check' || string_agg(format(E'\\n%s,%s,%s', q.id, "
                    "(array['TMJ', 'Übernehmen', 'uebernehmen', 'behalten'])[q.id], "
                    "accession.check_of(q, accession.wording(q))), '') from accession.questions q, "
                    "set_config('accession.language', 'de', true)")),
           "4 updated");
    EXPECT_ROWS("select place, date_start from documents order by id",
                "Kiel|1921-04-03;Kiel|;Ulm|");
}

START_TEST(the_locale_decides_without_a_setting)
{
    unsetenv("LC_ALL");
    unsetenv("LC_MESSAGES");
    unsetenv("LANGUAGE");
    setenv("LANG", "de_AT.UTF-8", true);
    EXPECT_IN(RUN(0, "import", put("a.csv", catalogue("A", 1200))).out, "1.200 Zeilen");
    EXPECT_IN(RUN(0, "import", "a.csv", "--language", "en").out, "1,200 rows");
    EXPECT_IN(RUN(0, "import", "a.csv", "--json").out,
              "\"kind\": \"documents\", \"outcome\": \"imported\"");
    setenv("LC_ALL", "C.UTF-8", true);
    EXPECT_IN(RUN(0, "import", "a.csv").out, "rows");
}

START_TEST(every_field_and_record_has_its_word)
{
    EXPECT_ROWS("select word from (select regexp_replace(name, '_id$', '') from "
                "accession.merged_columns union select replace(regexp_replace(field, '_id$', ''), "
                "'_', ' ') from accession.merged_fields union select accession.english_noun(name) "
                "from accession.public_tables() name) w (word) "
                "where not accession.translations() -> 'de' ? word and word <> 'extra'",
                "");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), reports_and_questions_are_german,
              answers_are_taken_in_either_language, the_locale_decides_without_a_setting,
              every_field_and_record_has_its_word);
}
