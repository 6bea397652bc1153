/* CMIF, csv2cmi tables, SKOS and the person tree. */
#include "harness.h"

#define GND "http://d-nb.info/gnd/"
#define TREE                                                                                       \
    "select t.source_ref, t.name, p.source_ref from tags t left join tags p on p.id = "            \
    "t.parent_id order by 1"

static const char *put_cmif(const char *letters)
{
    return put("cmif.xml",
               TEXT("<TEI "
                    "xmlns='http://www.tei-c.org/ns/"
                    "1.0'><teiHeader><fileDesc><publicationStmt><idno>ed</idno></publicationStmt>"
                    "<sourceDesc><bibl><idno>isbn</idno></bibl></sourceDesc></"
                    "fileDesc><profileDesc>%s</profileDesc></teiHeader></TEI>",
                    letters));
}

static const char *put_skos(const char *nodes)
{
    return put("skos.rdf", TEXT("<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' "
                                "xmlns='http://www.w3.org/2004/02/skos/core#' "
                                "xml:base='x:v/'>\n%s</rdf:RDF>",
                                nodes));
}

START_TEST(cmif_senders_may_share_an_action_or_repeat_it)
{
    put_cmif("<correspDesc key='1' source='#v1'><correspAction type='sent'><persName ref='" GND
             "100000001'>Ida\n   Lang</persName>"
             "<orgName>Rat zu Ulm und Stadt Bonn</orgName></correspAction>"
             "<correspAction type='received'><persName ref='http://correspSearch.net/unknown'>Ein "
             "Pfarrer</persName><placeName>Kiel</placeName></correspAction></correspDesc>"
             "<correspDesc key='1' source='#v2'><correspAction type='sent'><persName "
             "ref='https://viaf.org/viaf/7'>Max Kurz</persName></correspAction>"
             "<correspAction type='sent'><persName ref='https://viaf.org/viaf/8 "
             "https://d-nb.info/gnd/100000001'>I. L.</persName>"
             "<date when='1801-02-03'/><placeName>Ulm</placeName></correspAction></correspDesc>");
    EXPECT(COUNTS("import", "cmif.xml", "cmif.xml"), "2 created; 2 unchanged");
    EXPECT_ROWS("select d.source_ref, p.source_ref, date_start, place, receiver_text, d.extra ->> "
                "'addresseePlace' from documents d "
                "join persons p on p.id = sender_id order by 1",
                "ed:v1:1|gnd:100000001|||Ein Pfarrer|Kiel;ed:v2:1|viaf:7|1801-02-03|Ulm||");
    EXPECT_ROWS("select last_name, person_type from document_co_senders join persons on id = "
                "person_id order by document_id",
                "Rat zu Ulm und Stadt Bonn|INSTITUTION;Lang|PERSON");
    EXPECT_ROWS("select count(*) from persons", "3");
}

START_TEST(cmif_dates_have_their_precision)
{
    static const char *const dates[] = {"when='1801-02'",
                                        "when='1801-02-03' cert='low'",
                                        "when='1801' evidence='conjecture'",
                                        "from='1801-02-03' to='1801-02-05'",
                                        "notBefore='1801-02'",
                                        "notAfter='1801'",
                                        "when='--02-03'"};
    const char *letters = "";
    for (size_t i = 0; i < COUNT_OF(dates); i++)
        letters = TEXT(
            "%s<correspDesc><correspAction type='sent'><date %s/></correspAction></correspDesc>",
            letters, dates[i]);
    COUNTS("import", put_cmif(letters));
    EXPECT_ROWS("select date_start, date_end, date_precision from documents order by id",
                "1801-02-01|1801-02-28|MONTH;1801-02-03|1801-02-03|APPROX;1801-01-01|1801-12-31|"
                "APPROX;1801-02-03|1801-02-05|RANGE;"
                "1801-02-01||RANGE;|1801-12-31|RANGE;||UNKNOWN");
    EXPECT_ROWS("select date_text from documents where date_precision = 'APPROX' order by id",
                "1801-02-03~;1801~");
}

START_TEST(csv2cmi_ids_may_be_bare)
{
    load("key,edition,sender,senderID,senderDate,senderDateText,addressee,addresseeID\n1,B,Ida "
         "Lang,10000000X,1801-02-03,3. Hornung,Ida L.," GND "10000000X\n");
    EXPECT_ROWS("select source_ref, date_start, date_text from documents",
                "table:B:1|1801-02-03|3. Hornung");
    EXPECT_ROWS("select source_ref, first_name, last_name from persons", "gnd:10000000X|Ida|Lang");
}

START_TEST(csv2cmi_lists_have_semicolons)
{
    load("key,sender,senderID,addressee,addresseeID\n1,Ida Lang; Max Kurz,100000001 ;100000002,Eva "
         "und Ott Tal,100000003 100000004\n");
    EXPECT_ROWS("select source_ref, first_name from persons order by id",
                "gnd:100000001|Ida;gnd:100000002|Max;gnd:100000003|;gnd:100000004|");
}

START_TEST(skos_is_read_in_every_style)
{
    put_skos("<ConceptScheme rdf:about='s'><prefLabel>No tag</prefLabel></ConceptScheme>"
             "<Concept rdf:about='b'><prefLabel xml:lang='en'>Sea</prefLabel><prefLabel "
             "xml:lang='de'>Meer</prefLabel>"
             "<narrower><Concept rdf:about='c'><prefLabel "
             "xml:lang='fr'>Baie</prefLabel></Concept></narrower></Concept>"
             "<rdf:Description rdf:about='a'><narrower rdf:resource='c'/><broader "
             "rdf:resource='elsewhere'/></rdf:Description>"
             "<rdf:Description rdf:about='a'><rdf:type "
             "rdf:resource='http://www.w3.org/2004/02/skos/core#Concept'/></rdf:Description>");
    EXPECT(COUNTS("import", "skos.rdf", "--language", "en"), "3 created");
    EXPECT_ROWS(TREE, "x:v/a|a|;x:v/b|Sea|;x:v/c|Baie|x:v/a");
    EXPECT(questions(), "several_parents");
    EXPECT(COUNTS("import", "skos.rdf", "--language", "de"), "1 updated, 2 unchanged");
    load("index,tags\n1,x:v/c|meer\n");
    EXPECT_ROWS("select (select count(*) from tags), count(*) from document_tags", "3|2");
}

START_TEST(a_cycle_refuses_the_file)
{
    put_skos("<Concept rdf:about='a'><broader rdf:resource='b'/></Concept>\n<Concept "
             "rdf:about='b'><broader rdf:resource='a'/></Concept>");
    EXPECT_IN(COUNTS("import", "skos.rdf"),
              "refused: the tag \"x:v/a\" on line 2 is its own ancestor");
    EXPECT(snapshot(), "");
}

START_TEST(a_person_tree_is_one_import)
{
    put("tree.json",
        "{\"relationships\": [{\"personId\": \"r1\", \"relatedPersonId\": \"r2\", \"type\": "
        "\"PARENT_OF\"},\n"
        "{\"personId\": \"r1\", \"relatedPersonId\": \"r9\", \"type\": \"OTHER\"}], \"version\": "
        "{\"a\": [1]},\n"
        "\"persons\": [{\"rowId\": \"r1\", \"personId\": \"ida\", \"firstName\": \"Ida\", "
        "\"birthYear\": 1862, \"generation\": 2},\n"
        "{\"rowId\": \"r2\", \"personId\": null, \"firstName\": \"Max\", \"deathYear\": null}]}");
    EXPECT(COUNTS("import", "tree.json", "tree.json"),
           "3 created, 1 rejected; 3 unchanged, 1 rejected");
    EXPECT_ROWS("select a.source_ref, a.birth_date_precision, a.extra, b.source_ref, type from "
                "person_relationships "
                "join persons a on a.id = person_id join persons b on b.id = related_person_id",
                "ida|YEAR|{\"generation\": \"2\"}|tree:r2|PARENT_OF");
}

START_TEST(a_tree_and_a_register_agree_in_either_order)
{
    put("tree.json", "{\"persons\": [{\"rowId\": 1, \"personId\": \"ida\", \"birthYear\": 1862, "
                     "\"deathYear\": 1938}]}");
    put("register.csv", "person_id,birth_date,death_date\nida,1862-04-11,1937-01-02\n");
    EXPECT(COUNTS("import", "register.csv", "tree.json"), "1 created; 1 updated");
    EXPECT_ROWS("select birth_date_text, death_date_text from persons", "1862-04-11|1938");
}

START_TEST(cmif_names_may_have_parts_and_notes)
{
    put_cmif("<correspDesc key='1'><correspAction "
             "type='sent'><persName><forename>Ida</forename><surname>Lang</surname>"
             "<note>the aunt</note></persName><persName><surname>Kurz</surname> "
             "<forename>Max</forename></persName>"
             "<placeName ref='x:123'>Ulm</placeName><placeName "
             "ref='x:12'>K<hi>ie</hi>l</placeName><date when-iso='1801'/>"
             "</correspAction></correspDesc>");
    COUNTS("import", "cmif.xml");
    EXPECT_ROWS("select first_name, last_name from persons order by id", "Ida|Lang;Max|Kurz");
    EXPECT_ROWS(
        "select place, date_start, extra ->> 'note', extra ->> 'senderPlaceID' from documents",
        "Ulm; Kiel|1801-01-01|the aunt|x:123; x:12");
}

START_TEST(a_fragment_means_something_else_in_each_file)
{
    put_cmif("<correspDesc key='1'><correspAction type='sent'><persName ref='#p1'>Ida "
             "Lang</persName></correspAction></correspDesc>");
    put("a.rdf", "<RDF xmlns:s='http://www.w3.org/2004/02/skos/core#'><s:Concept "
                 "ID='c1'/><s:Concept ID='c2'><s:broader resource='#c1'/></s:Concept></RDF>");
    COUNTS("import", "cmif.xml", "a.rdf");
    COUNTS("import", "cmif.xml", "--collection", "other");
    EXPECT_ROWS("select source_ref from persons order by id", "ed#p1;other#p1");
    EXPECT_ROWS(TREE, "a#c1|c1|;a#c2|c2|a#c1");
}

START_TEST(no_concept_goes_unaccounted_for)
{
    put_skos(
        "<rdf:Description rdf:about='a' rdf:type='http://www.w3.org/2004/02/skos/core#Concept' "
        "xml:lang='de'>"
        "<prefLabel xml:lang='cs'>Cesta</prefLabel><prefLabel>Reise</prefLabel></rdf:Description>"
        "<rdf:Description rdf:about='b'><prefLabel>Meer</prefLabel><broader "
        "rdf:resource='./a'/></rdf:Description>"
        "<Concept/><Concept rdf:nodeID='n'/><ConceptScheme "
        "rdf:about='s'><prefLabel>All</prefLabel></ConceptScheme>");
    EXPECT(COUNTS("import", "skos.rdf", "--language", "de"), "2 created, 2 rejected");
    EXPECT_ROWS(TREE, "x:v/a|Reise|;x:v/b|Meer|x:v/a");
}

START_TEST(a_row_id_that_two_persons_have_relates_neither)
{
    put("tree.json",
        "{\"persons\": [{\"rowId\": 1, \"personId\": \"a\"}, {\"rowId\": 1, \"personId\": \"b\"}, "
        "{\"rowId\": 2, \"personId\": \"c\"}],"
        "\"relationships\": [{\"personId\": 1, \"relatedPersonId\": 2, \"type\": \"OTHER\"}]}");
    EXPECT(COUNTS("import", "tree.json"), "3 created, 1 rejected");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), cmif_senders_may_share_an_action_or_repeat_it,
              cmif_dates_have_their_precision, csv2cmi_ids_may_be_bare,
              csv2cmi_lists_have_semicolons, skos_is_read_in_every_style, a_cycle_refuses_the_file,
              a_person_tree_is_one_import, a_tree_and_a_register_agree_in_either_order,
              cmif_names_may_have_parts_and_notes, a_fragment_means_something_else_in_each_file,
              no_concept_goes_unaccounted_for, a_row_id_that_two_persons_have_relates_neither);
}
