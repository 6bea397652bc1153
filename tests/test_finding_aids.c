/* EAD 2002 and 3. */
#include "harness.h"

#define AID source_path("tests/formats/aid.xml")

START_TEST(each_component_without_children_is_a_document)
{
    EXPECT(COUNTS("import", AID), "3 created");
    EXPECT_ROWS(
        "select d.source_ref, title, date_start, date_precision, date_text, box, folder, summary, "
        "p.source_ref, sender_text, receiver_text from documents d left join persons p on "
        "p.id = sender_id order by d.id",
        "N-12:a|Brief|1921-03-04|DAY|4. März|3|2|Über die Ernte.|gnd:100000001|Lang, Ida|Kurz, Max;"
        "N-12:b|Letter from Eva Roth||UNKNOWN||4|1||||;|||UNKNOWN|undated|||||Udo Berg|");
    EXPECT_ROWS(
        "select coalesce(t.source_ref, name), count(*) from document_tags join tags t on t.id = "
        "tag_id group by 1 order by 1",
        "Hof, Feld|1;Nachlass Berg|1;Nachlass Berg/Briefe; Karten 1920-21|2");
    EXPECT_ROWS("select extra from documents where title = 'Brief'",
                "{\"dao\": \"https://example.org/a\", \"other names\": \"Roth, Eva\"}");
    EXPECT_ROWS("select last_name from persons order by 1", "Berg;Kurz;Lang");
    EXPECT_IN(warnings(), "what is said of the collection");
    EXPECT(COUNTS("import", put("renamed.xml", slurp(AID))), "3 unchanged");
    RUN(0, "undo", "1");
    EXPECT(snapshot(), "");
}

START_TEST(ead_3_has_structured_names_and_dates)
{
    EXPECT(
        load_as(
            "a.xml",
            "<ead "
            "xmlns='http://ead3.archivists.org/schema/'><control><recordid>R</recordid></control>"
            "<archdesc><dsc><c id='1'><did><origination><persname "
            "relator='http://id.loc.gov/vocabulary/"
            "relators/aut'><part>Lang</part> <part>Ida</part></persname><corpname "
            "relator='rcp'><part>Roth und "
            "Kurz</part></corpname><persname relator='col'><part>Udo "
            "Berg</part></persname></origination>"
            "<unitdatestructured><daterange><fromdate standarddate='1914'>1914</fromdate><todate "
            "standarddate='1918-11'>1918</todate></daterange></unitdatestructured><container "
            "localtype='Box'>7</container></did></c></dsc></archdesc></ead>"),
        "1 created");
    EXPECT_ROWS("select source_ref, sender_text, receiver_text, date_start, date_end, date_text, "
                "box from documents",
                "R:1|Lang, Ida|Roth und Kurz|1914-01-01|1918-11-30|1914-1918|7");
    EXPECT_ROWS("select last_name, person_type from persons order by 1",
                "Lang|PERSON;Roth und Kurz|INSTITUTION");
}

START_TEST(a_cut_off_aid_changes_nothing)
{
    EXPECT_IN(load_as("a.xml", TEXT("%.1150s", slurp(AID))),
              "refused: the XML is not well formed on line");
    EXPECT(snapshot(), "");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), each_component_without_children_is_a_document,
              ead_3_has_structured_names_and_dates, a_cut_off_aid_changes_nothing);
}
