/* Other people's tables: their headers, sheets, cells and stray rows. */
#include <stdlib.h>
#include <sys/types.h>

#include "inbox.h"
#include "letters.h"
#include "workbooks.h"

#define LETTER                                                                                     \
    "select sender_text, receiver_text, date_start, date_end, place from documents order by id"
#define TAGS                                                                                       \
    "select (select string_agg(name, '+' order by name collate \"C\") from document_tags join "    \
    "tags t on t.id = tag_id where document_id = d.id) from documents d order by id"

START_TEST(headers_are_read_by_their_parts)
{
    static const char *const tables[] = {
        "Letter_ID,writer last name,writerForename,Addressee 1,Addressee 2,Date Added,Date "
        "sent,Place of writing\n"
        "7,Lang,Ida,Max Kurz,,2024-01-01,1921-03-04,Bonn\n",
        "Absendername,Empfängerort,Empfänger,Absenderort,Tag,Monat,Jahr\nIda Lang,Kiel,Max "
        "Kurz,Bonn,4,März,1921\n",
        "Sent By,Sent To,Date (YYYY-MM-DD),Sent From\nIda Lang,Max Kurz,1921-03-04,Bonn\n",
        "Nom de l'expéditeur,Destinataire(s),Date d'envoi,Lieu d'expédition\nIda Lang,Max Kurz,4 "
        "mars 1921,Bonn\n",
        "Mittente,Destinatario,Data,Luogo,Ort\nIda Lang,Max Kurz,4 marzo 1921,Roma,Bonn\n",
        "Source,Target,date from,date to,origin\nIda Lang,Max Kurz,1921-03-04,1921-03-04,Bonn\n",
        "dc.creator,http://purl.org/dc/terms/audience,dcterms:created,Origin,City\nIda Lang,Max "
        "Kurz,1921-03-04,\"50.7, 7.1\",Bonn\n",
        "Absender,,Empfänger,Datum,,,Ort\nVorname,Nachname,,Tag,Monat,Jahr,\nIda,Lang,Max "
        "Kurz,4,3,1921,Bonn\n",
    };
    EXPECT(load(tables[_i]), "1 created");
    EXPECT_ROWS(LETTER, "Ida Lang|Max Kurz|1921-03-04|1921-03-04|Bonn");
    EXPECT(questions(), "");
    EXPECT(load(RUN(0, "export", "documents").out), "1 unchanged");
}

START_TEST(a_mapping_wins_and_inspect_says_why)
{
    put("a.csv",
        "Verfasser,Absender,Tag,Monat,Creator,Source\nx,y,z,3,https://example.org/1,Box\n");
    const char *said = RUN(0, "inspect", "a.csv").out;
    EXPECT_IN(said, "Tag → part of date");
    EXPECT_IN(said, "Verfasser (another header says it more surely)");
    EXPECT_IN(said, "Creator (its cells are links), Source\n");
    EXPECT_IN(RUN(0, "inspect", "a.csv", "--map", "Tag=tags").out, "Tag → tags");
    EXPECT_IN(RUN(0, "inspect", put("b.csv", "Vorname,Nachname,Titel,Beschreibung,Thema\n")).out,
              "persons");
}

START_TEST(an_unknown_column_is_asked_about_applied_and_remembered)
{
    static const char list[] =
        "Inhalt,Ort,Feder,Wann\nTaufe,Bonn,Ida Lang,1921\nErnte,Ulm,Max u. Eva Kurz,bald\n";
    load_as("a.csv", list);
    EXPECT_IN(warnings(), "for the sender or the date of its new letters");
    EXPECT_IN(RUN(0, "review").out, "- Feder: Ida Lang; Max u. Eva Kurz");
    const char *before = snapshot();
    EXPECT(answer_all("unknown_column", "Tinte"), "2 rejected");
    EXPECT(load(ask("select 'review_id,answer\n' || string_agg(id || case found when 'date' then "
                    "',Wann: 1921' else ',feder' end, '\n') from accession.questions")),
           "2 updated");
    EXPECT_ROWS(
        "select last_name, date_start from documents join persons p on p.id = sender_id order by 1",
        "Kurz|;Lang|1921-01-01");
    EXPECT(questions(), "unreadable_date");
    const char *answers = last_import();

    EXPECT(load_as("a.csv", list), "2 unchanged");
    EXPECT(load_as("b.csv", "index,Feder,Absender,Wann\nB,Gans,Udo Berg,1900\n"), "1 created");
    EXPECT_ROWS("select sender_text, date_text from documents where source_ref = 'B'",
                "Udo Berg|1900");
    EXPECT(questions(), "unreadable_date");
    for (long import = strtol(last_import(), NULL, 10); import >= strtol(answers, NULL, 10);
         import--)
        RUN(0, "undo", TEXT("%ld", import));
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "unknown_column unknown_column");
}

START_TEST(a_table_of_dates_alone_asks_for_its_senders)
{
    EXPECT(load("Correspondent,Year,Month\nIda Lang,1921,3\n"), "1 created");
    EXPECT_ROWS("select detail from accession.open_questions",
                "{\"Correspondent\": [\"Ida Lang\"]}");
}

static const char *put_book(const char *path)
{
    return put_xlsx(
        path, "", "",
        WORDS("Alt' state='hidden", xlsx_rows("Nr.,Absender,Datum\n1,Otto Berg,1900"), "Eins",
              xlsx_rows("Nr.,Absender,Datum,date_precision\n1,Ida Lang,1921,"), "Notizen",
              xlsx_rows("nichts,davon"), "Zwei",
              xlsx_rows("Nr.,Absender,Datum,date_precision\n1,Max Kurz,1922,\n2,x,1900,wrong"),
              "Leute", xlsx_rows("Vorname,Nachname\nIda,Lang")));
}

START_TEST(every_visible_sheet_is_an_import)
{
    EXPECT_IN(RUN(0, "inspect", put_book("Briefe.xlsx")).out,
              "Zwei, Leute\nSheets passed over  Alt, Notizen");
    EXPECT(COUNTS("import", "Briefe.xlsx", "--sheet", "Eins"), "1 created");
    EXPECT(COUNTS("import", "Briefe.xlsx"), "1 created; 1 unchanged; 1 created, 1 rejected");
    EXPECT_ROWS("select source_ref from documents order by id", "Briefe:1;Briefe/Zwei:1");
    EXPECT_ROWS("select unnest(warnings) from accession.imports where id > 1",
                "The sheet \"Alt\" was passed over: it is hidden.;The sheet \"Notizen\" was passed "
                "over: it is no table of a known kind.");
    EXPECT(COUNTS("import", "Briefe.xlsx"), "1 unchanged; 1 unchanged; 1 unchanged, 1 rejected");
}

START_TEST(a_workbook_leaves_the_inbox_after_all_its_sheets)
{
    put_book("archive/inbox/b.xlsx");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT(files_in("archive/done"), "b-1.report.html b-2.report.html b-3.report.html b.xlsx");
    EXPECT_IN(slurp("archive/failed/b-3.rejected.csv"), "wrong,b/Zwei");
    EXPECT_ROWS("select count(*) from documents", "2");
}

#define TEXT_CELL(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"

static const char *put_styled(const char *properties, const char *rows, const char *tail)
{
    return put_zip(
        "a.xlsx",
        WORDS("xl/workbook.xml",
              TEXT("<workbook>%s<sheets><sheet name='S'/></sheets></workbook>", properties),
              "xl/styles.xml",
              "<styleSheet><numFmts><numFmt numFmtId='164' "
              "formatCode='&quot;Q-&quot;000'/></numFmts><cellXfs><xf numFmtId='0'/>"
              "<xf numFmtId='14'/><xf numFmtId='16'/><xf numFmtId='164'/><xf numFmtId='2'/><xf "
              "numFmtId='17'/></cellXfs></styleSheet>",
              "xl/worksheets/_rels/sheet1.xml.rels",
              "<Relationships><Relationship Id='r1' Type='t/hyperlink' TargetMode='External' "
              "Target='https://example.org/a'/></Relationships>",
              "xl/worksheets/sheet1.xml",
              TEXT("<worksheet><sheetData>%s%s</sheetData>%s</worksheet>",
                   xlsx_rows("index,date,sender,box"), rows, tail)));
}

START_TEST(an_xlsx_cell_reads_as_it_is_shown)
{
    put_styled("<fileVersion appName='Calc'/>",
               "<row><c s='3'><v>1</v></c><c s='1'><v>-134027</v></c>" TEXT_CELL(
                   "Ida Lang") "<c s='4'><v>3.1</v></c></row>"
                               "<row><c s='3'><v>1234</v></c><c s='1'><v>0</v></c><c/><c "
                               "s='4'><v>3.125</v></c></row>"
                               "<row><c s='3'><v>3</v></c><c s='2'><v>45720</v></c></row>"
                               "<row><c s='3'><v>4</v></c><c s='1'><v>1921</v></c></row>"
                               "<row><c s='3'><v>5</v></c><c s='5' "
                               "t='d'><v>1821-05-01T00:00:00</v></c></row>"
                               "<row><c/><c s='1'><v>0</v></c></row>",
               "<mergeCells><mergeCell ref='C2:C4'/></mergeCells><hyperlinks><hyperlink ref='A3' "
               "id='r1'/></hyperlinks>");
    EXPECT(COUNTS("import", "a.xlsx"), "5 created");
    EXPECT_ROWS(
        "select source_ref, date_text, date_start, sender_text, box, extra ->> 'index (link)' from "
        "documents order by id",
        "Q-001|1533-01-06|1533-01-06|Ida Lang|3.10|;Q-1234|||Ida Lang|3.125|https://example.org/a;"
        "Q-003|4.3.||Ida Lang||;Q-004|1905-04-04||||;Q-005|1821-05|1821-05-01|||");
    EXPECT_IN(RUN(0, "review").out, "a year that was typed");
}

#define ODS_CELL(attributes, text) "<table-cell " attributes "><p>" text "</p></table-cell>"

START_TEST(an_ods_cell_reads_as_it_is_shown)
{
    put_ods(
        "a.ods",
        "<table-row>" ODS_CELL("", "index") ODS_CELL("", "date") ODS_CELL("", "sender") ODS_CELL(
            "", "box") "</table-row>"
                       "<table-row>" ODS_CELL("value-type='float' value='1'", "Q-001")
                           ODS_CELL("date-value='2025-03-01'", "01. Mär")
                               ODS_CELL("number-rows-spanned='2'", "Ida Lang") ODS_CELL(
                                   "value-type='float' value='3.1'",
                                   "3,10") "</table-row>"
                                           "<table-row>" ODS_CELL(
                                               "", "<a href='https://example.org/b'>B</a>")
                                               ODS_CELL("date-value='1899-12-30'",
                                                        "30.12.99") "<covered-table-cell/"
                                                                    ">" ODS_CELL("value-type='"
                                                                                 "float' "
                                                                                 "value='1921'",
                                                                                 "1.921") "</"
                                                                                          "table-"
                                                                                          "row>");
    EXPECT(COUNTS("import", "a.ods"), "2 created");
    EXPECT_ROWS("select source_ref, date_text, sender_text, box, extra ->> 'index (link)' from "
                "documents order by id",
                "Q-001|1.3.|Ida Lang|3.10|;B||Ida Lang|1921|https://example.org/b");
}

START_TEST(a_letter_that_the_first_release_read_as_a_number_is_not_doubled)
{
    COUNTS("import", put_styled("", "<row><c><v>1</v></c><c/>" TEXT_CELL("Ida Lang") "</row>", ""));
    execute("insert into accession.first_release select 0, max(id) from accession.imports");
    EXPECT(COUNTS("import", put_styled("",
                                       "<row><c s='3'><v>1</v></c><c/>" TEXT_CELL(
                                           "Ida Lang") "</row><row><c s='3'><v>2</v></c></row>",
                                       "")),
           "1 created, 1 unchanged");
    EXPECT_ROWS("select source_ref from documents order by id", "1;Q-002");
}

START_TEST(units_totals_and_rules_are_no_letters)
{
    EXPECT(load("```\n| Signatur | Absender | Datum | Seiten |\n|---|:---|---|---|\n| | (Name) | "
                "TT.MM.JJJJ | |\n| A | (Mutter) | (o. D.) | 2 |\n"
                "| Summe | Ida Lang | | |\n| Summe: | | | 2 |\n| | | | - |\n```\n"),
           "2 created");
    EXPECT_IN(warnings(), "passed over: 5 rows, from line 3");
}

START_TEST(keywords_are_split_where_that_is_sure)
{
    static const char list[] =
        "index,tags\nA,Reise; Meer;\nB,\"Meer, Reise|Reise\"\nC,\"Lang, Ida\"\nD,\"Ost; "
        "West\"\nE,\"Taufe\nErnte, alt\"\nF,\"Ernte, Taufe\"\n";
    load("tag_path\nOst; West\nErnte\n");
    load(list);
    EXPECT_ROWS(TAGS, "Meer+Reise;Meer+Reise;Lang, Ida;Ost; West;Ernte, alt+Taufe;Ernte+Taufe");
    EXPECT(load(replaced(list, "Reise; Meer;", "Meer")), "1 updated, 5 unchanged");
    EXPECT(load(RUN(0, "export", "documents").out), "6 unchanged");
}

START_TEST(valid_files_that_only_look_odd_load)
{
    EXPECT(load("<Entwurf>\nindex,box\nA,1\n"), "1 created");
    EXPECT(load("[{\"index\": 123456789012345678901234567890, \"box\": "
                "\"a\\\"99999999999999999999\"}]"),
           "1 created");
    EXPECT_ROWS("select source_ref, box from documents order by id",
                "A|1;123456789012345678901234567890|a\"99999999999999999999");
    load("index,box\nB,a\xef\xbf\xbfz\n");
    RUN(0, "export", "documents", "--out", "out.xlsx");
    EXPECT(COUNTS("import", "out.xlsx"), "3 unchanged");
}

START_TEST(settings_may_be_saved_by_notepad)
{
    put_encoded("archive/accession.conf", "[columns]\r\nStück = index\r\n",
                _i ? "UTF-16" : "CP1252");
    EXPECT(load("Stück\nA\n"), "1 created");
}

START_TEST(cmif_keeps_further_dates_and_has_its_ref_as_key)
{
    load("<TEI><correspDesc ref='https://example.org/1'><correspAction type='sent'><date "
         "when='1900-05-01' notAfter='1900-06-01'/>"
         "<date from='1901' notBefore='1899'/></correspAction></correspDesc></TEI>");
    EXPECT_ROWS("select source_ref, date_start, extra ->> 'furtherDates' from documents",
                "table:https://example.org/1|1900-05-01|..1900-06-01; 1901..; 1899..");
}

START_TEST(skos_xl_labels_name_their_concepts)
{
    load("<RDF xmlns:s='http://www.w3.org/2004/02/skos/core#' "
         "xmlns:x='http://www.w3.org/2008/05/skos-xl#'>"
         "<s:Concept about='urn:a'><x:prefLabel resource='urn:l'/></s:Concept><x:Label "
         "about='urn:l'><x:literalForm>A</x:literalForm></x:Label>"
         "<s:Concept "
         "about='urn:b'><x:prefLabel><x:Label><x:literalForm>B</x:literalForm></x:Label></"
         "x:prefLabel></s:Concept>"
         "<s:Concept about='urn:c'><x:prefLabel "
         "parseType='Resource'><x:literalForm>C</x:literalForm></x:prefLabel></s:Concept></RDF>");
    EXPECT_ROWS("select name from tags order by source_ref", "A;B;C");
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    tcase_add_loop_test(tcase, headers_are_read_by_their_parts, 0, 8);
    tcase_add_loop_test(tcase, settings_may_be_saved_by_notepad, 0, 2);
    ADD_TESTS(tcase, a_mapping_wins_and_inspect_says_why,
              a_table_of_dates_alone_asks_for_its_senders,
              an_unknown_column_is_asked_about_applied_and_remembered,
              every_visible_sheet_is_an_import, a_workbook_leaves_the_inbox_after_all_its_sheets,
              an_xlsx_cell_reads_as_it_is_shown, an_ods_cell_reads_as_it_is_shown,
              a_letter_that_the_first_release_read_as_a_number_is_not_doubled,
              units_totals_and_rules_are_no_letters, keywords_are_split_where_that_is_sure,
              valid_files_that_only_look_odd_load, cmif_keeps_further_dates_and_has_its_ref_as_key,
              skos_xl_labels_name_their_concepts);
}
