/* The readers, through `inspect`, which needs no database. */
#include <stdlib.h>
#include <string.h>

#include "harness.h"
#include "text/text.h"
#include "workbooks.h"

#define SHEET "Signatur;Absender;Inhalt\nA-1;Jürgen Groß;Grüße, viele\n"
#define CELLS                                                                                      \
    "[\"Signatur\", \"Absender\", \"Inhalt\"]\n[\"A-1\", \"Jürgen Groß\", \"Grüße, viele\"]\n"

static const char *cells(const char *path)
{
    return RUN(0, "inspect", "--cells", path).out;
}

static const char *refusal(const char *path)
{
    return RUN(1, "inspect", "--cells", path).err;
}

static const char *reading(const char *path)
{
    return RUN(0, "inspect", "--json", path).out;
}

START_TEST(every_encoding_gives_the_same_cells)
{
    static const char *const encodings[] = {"UTF-8",  "UTF-16",       "UTF-16LE", "UTF-16BE",
                                            "UTF-32", "WINDOWS-1252", "CP850",    "MACINTOSH"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        EXPECT(cells(put_encoded("t.csv", SHEET, encodings[i])), CELLS);
    EXPECT_IN(reading("t.csv"), "\"encoding\": \"MACINTOSH\", \"encoding_guessed\": true");
    EXPECT_IN(cells(put_encoded("t.csv", "index,sender\n1,Władysław Żółkiewski\n", "WINDOWS-1250")),
              "Władysław Żółkiewski");
    EXPECT_IN(cells(put_encoded("t.csv", "index,sender\n1,Анна Петрова\n", "WINDOWS-1251")),
              "Анна Петрова");
    EXPECT_IN(RUN(0, "inspect", "--cells", "--encoding", "KOI8-R",
                  put_encoded("t.csv", "index\nАнна\n", "KOI8-R"))
                  .out,
              "Анна");
}

START_TEST(the_encoding_is_told_from_the_whole_file)
{
    const char *text = TEXT("index,ort\n%sZ,Köln\n", repeated("A,Bonn\n", 30000));
    EXPECT_IN(cells(put_encoded("t.csv", text, "WINDOWS-1252")), "Köln");
    text = TEXT("index,ort\n%s", repeated("𝔄,𝔅𝔅\n", 30000));
    EXPECT_NOT_IN(cells(put_encoded("t.csv", text, "UTF-16")), "?");
}

START_TEST(every_dialect_gives_the_same_cells)
{
    static const char *const texts[] = {
        "Signatur,Absender,Inhalt\r\nA-1,Jürgen Groß,\"Grüße, viele\"\r\n",
        "Signatur\tAbsender\tInhalt\rA-1\tJürgen Groß\tGrüße, viele",
        "Signatur|Absender|Inhalt\n\n||\nA-1|Jürgen Groß|Grüße, viele\n\x1a",
        "\xef\xbb\xbf\"Signatur\";\"Absender\";\"Inhalt\"\n\"A-1\"; \"Jürgen Groß\" ;\"Grüße, "
        "viele\";;\n",
        "sep=;\n" SHEET,
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        EXPECT(cells(put("t.csv", texts[i])), CELLS);
}

START_TEST(the_header_decides_the_delimiter)
{
    EXPECT_IN(cells(put("t.csv", "Briefe, Karten, Fotos\nindex;tags\nA-1;a, b, c\nA-2;d, e, f\n")),
              "[\"A-2\", \"d, e, f\"]");
    EXPECT(cells(put("t.csv", "tag_path\nA, B\nC, D\n")),
           "[\"tag_path\"]\n[\"A, B\"]\n[\"C, D\"]\n");
    EXPECT_IN(reading(put("t.csv", "Signatur:,NL 12\n\nSignatur,Datum\nA-1,1921\n")),
              "\"header_row\": 3");
}

START_TEST(stray_quotes_are_text_and_open_ones_are_refused)
{
    EXPECT(
        cells(put(
            "t.csv",
            "index,a,b\n1,5\" photo,\"x,\ny\"\n2,\"Oma\" Meier,\"\"\"q\"\"\"\n3,\"x\ny\",6\"\n")),
        "[\"index\", \"a\", \"b\"]\n[\"1\", \"5\\\" photo\", \"x,\\ny\"]\n[\"2\", \"\\\"Oma\\\" "
        "Meier\", \"\\\"q\\\"\"]\n[\"3\", \"x\\ny\", \"6\\\"\"]\n");
    EXPECT_IN(refusal(put("t.csv", "index,a\n1,\"x\ny\"\n2,\"open\n3,lost\n")),
              "opened on line 4 is never closed");
    EXPECT_IN(cells(put("t.csv", "index,a\nü,5\" \xfe\n")), "5\\\" ?");
    EXPECT_IN(refusal(put("t.csv", "index,a\r\n1,\"open\r\n2,\"fine\"\r\n")),
              "opened on line 2 is never closed");
}

START_TEST(headers_are_matched_mapped_and_refused)
{
    const char *found =
        reading(put("t.csv", " SIGNATUR ;EmpfängerIn;Nr.;Schlagwort;Schlagwort;Zustand\n"));
    EXPECT_IN(found, "\"kind\": \"documents\"");
    EXPECT_IN(found, "{\"header\": \"EmpfängerIn\", \"field\": \"receiver_names\"}, {\"header\": "
                     "\"Nr.\", \"field\": \"extra\", \"why\": ");
    EXPECT_IN(reading(put("t.csv", "Vorname;Familienname;geb als\n")), "\"kind\": \"persons\"");
    EXPECT_IN(RUN(0, "inspect", put("t.csv", "index,Ort,place\n")).out,
              "place (an earlier header says it too)");
    EXPECT_IN(RUN(1, "inspect", put("t.csv", "index,x,x\n")).err, "\"x\" is there twice");
    EXPECT_IN(RUN(1, "inspect", put("t.csv", "Zeichen,Farbe\n1,rot\n")).err,
              "found: \"Zeichen\", \"Farbe\"\n  Wanted for tags: tag_path");
    EXPECT_IN(RUN(0, "inspect", "t.csv", "--map", "zeichen=index").out, "Zeichen → index");
    put("archive/accession.conf", "[columns]\nZeichen = index\nFarbe = summary\n");
    EXPECT_IN(RUN(0, "inspect", "t.csv", "--map", "Farbe=extra").out, "Kept as extra  Farbe");
    EXPECT_IN(RUN(2, "inspect", "t.csv", "--map", "Farbe=colour").err, "no field \"colour\"");
}

START_TEST(a_loose_header_gives_way_to_a_plain_one)
{
    EXPECT_IN(
        RUN(0, "inspect", put("t.csv", "Verfasser,Regest,Absender,Inhalt,Karton,Kiste\n")).out,
        "Columns used   Absender → sender_name, Inhalt → summary, Karton → box\n");
    EXPECT_NOT_IN(RUN(0, "inspect", put("t.csv", "Verfasser,Verfasser,Regest\n")).out, "extra");
    EXPECT_IN(
        RUN(0, "inspect", put("t.csv", "index,Inhalt,Regest\n"), "--map", "Regest=summary").out,
        "Regest → summary");
    EXPECT_IN(RUN(1, "inspect", "t.csv", "--map", "Regest=box", "--map", "Inhalt=box").err,
              "both give the box");
}

START_TEST(xlsx_cells_read_as_they_are_shown)
{
    const char *strings = "<si><r><t>ri</t></r><r><t xml:space='preserve'>ch "
                          "</t></r><rPh><t>NO</t></rPh></si><si><t>a_x000A_b_x005F_x0041_</t></si>";
    const char *rows =
        "<row r='2'><c r='B2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c "
        "t='inlineStr'><is><t>in</t></is></c><c t='str'><f>A1</f><v>cached</v></c></row>"
        "<row><c s='1'><v>7734</v></c><c s='1'><v>-3650</v></c><c s='1'><v>59.5</v></c><c "
        "s='2'><v>7792</v></c><c><v>1921</v></c>"
        "<c s='3'><v>12</v></c><c><v>1.1000000000000001</v></c><c t='b'><v>1</v></c><c "
        "t='d'><v>1850-01-02T00:00:00</v></c></row>";
    EXPECT(cells(put_xlsx("t.xlsx", "", strings, WORDS("S", rows))),
           "[\"\", \"rich \", \"a\\nb_x0041_\", \"in\", \"cached\"]\n"
           "[\"1921-03-04\", \"1890-01-01\", \"1900-02-28 12:00:00\", \"1921-05\", \"1921\", "
           "\"0012\", \"1.1\", \"TRUE\", \"1850-01-02\"]\n");
    EXPECT(cells(put_xlsx("t.xlsx", "<workbookPr date1904='1'/>", "",
                          WORDS("S", "<row><c s='1'><v>6272</v></c></row>"))),
           "[\"1921-03-04\"]\n");
    EXPECT_IN(refusal(put_xlsx("t.xlsx", "", "", WORDS("S", "<row><c t='s'><v>7</v></c></row>"))),
              "damaged");
}

START_TEST(the_first_sheet_of_a_known_kind_is_read)
{
    put_xlsx("t.xlsx", "", "",
             WORDS("Notes", xlsx_rows("Read me"), "Letters", xlsx_rows("index,date"), "People",
                   xlsx_rows("person_id")));
    EXPECT_IN(reading("t.xlsx"), "\"sheet\": \"Letters\", \"sheets_passed_over\": [\"Notes\"]");
    EXPECT_IN(RUN(0, "inspect", "t.xlsx", "--sheet", "people").out, "persons");
    EXPECT_IN(RUN(1, "inspect", "t.xlsx", "--sheet", "Other").err,
              "the workbook has \"Notes\", \"Letters\", \"People\"");
}

START_TEST(ods_repeats_are_counted_and_not_produced)
{
    const char *rows =
        "<table-row number-rows-repeated='2'><table-cell number-columns-repeated='2'><p>a<s "
        "c='2'/><span>b</span></p><p>c</p>"
        "<annotation><p>NO</p></annotation></table-cell><covered-table-cell/>"
        "<table-cell value-type='date' date-value='1840-05-06'><p>06.05.40</p></table-cell>"
        "<table-cell value-type='float' value='1921'><p>1.921</p></table-cell><table-cell "
        "number-columns-repeated='1019'/></table-row>"
        "<table-row number-rows-repeated='1048574'><table-cell "
        "number-columns-repeated='1024'/></table-row>";
    EXPECT(cells(put_ods("t.ods", rows)),
           repeated("[\"a  b\\nc\", \"a  b\\nc\", \"\", \"1840-05-06\", \"1921\"]\n", 2));
}

START_TEST(other_files_are_refused_with_what_to_do)
{
    EXPECT_IN(refusal(put("t.xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")), "is cut off");
    EXPECT_IN(refusal(put_zip("t.ods", WORDS("content.xml", "x", "META-INF/manifest.xml",
                                             "<m><encryption-data/></m>"))),
              "encrypted");
    EXPECT_IN(refusal(put_zip("t.docx", WORDS("[Content_Types].xml", "x"))), "no XLSX or ODS");
    EXPECT_IN(refusal(put("t.xlsx", "PK\3\4 and no more")), "cut off");
    EXPECT_IN(refusal(put("t.csv", "")), "empty");
    EXPECT_IN(refusal(put("t.bin", repeated("\1\2\3x", 50))), "neither a table nor a scan");
    EXPECT_IN(refusal(put("t.xml", "<html/>")), "<html>");
}

#define BYTES(text)                                                                                \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }

START_TEST(pictures_are_told_by_their_bytes_and_must_be_whole)
{
    static const struct {
        const char *name;
        struct span bytes;
    } cases[] = {
        {"HEIC", BYTES("\0\0\0\20ftypheic\0\0\0\0\0\0\0\20mdat12345678")},
        {"WebP", BYTES("RIFF\20\0\0\0WEBPVP8 12345678")},
        {"JPEG 2000", BYTES("\0\0\0\fjP  \r\n\x87\n\0\0\0\0jp2c\xff\x4f\xff\x51--\xff\xd9")},
        {"JPEG 2000", BYTES("\xff\x4f\xff\x51--\xff\xd9")},
        {"PDF", BYTES("Content-Type: application/pdf\r\n\r\n%PDF-1.4\n1 0 obj\n%%EOF")}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct span bytes = cases[i].bytes;
        EXPECT_IN(RUN(0, "inspect", put_bytes("t", bytes.text, bytes.size)).out, cases[i].name);
        EXPECT_IN(RUN(1, "inspect", put_bytes("t", bytes.text, bytes.size - 2)).err, "cut off");
    }
    RUN(0, "inspect", put("t", TEXT("%s%s", pdf("padded"), repeated(" ", 70000))));
    EXPECT_IN(RUN(0, "inspect", put("t", "index,format\nA,%PDF-1.4\n")).out, "CSV");
}

START_TEST(json_is_cut_into_rows_with_their_lines)
{
    EXPECT(
        cells(put(
            "t.json",
            "[{\"index\": \"a\\\"]}\", \"tags\": [\"x\", 2], \"n\": null},\n {\"index\": 1.5}]")),
        "[\"a\\\"]}\", \"x|2\", \"\"]\n[\"1.5\"]\n");
    EXPECT_IN(refusal(put("t.json", "{\"index\": 1}\n{\"index\": 2}\n{\"index\" 3}\n")), "line 3");
    EXPECT_IN(refusal(put("t.json", "[{\"index\": 1},\n{\"index\": 2}")), "line 2");
    EXPECT_IN(refusal(put("t.json", "[{\"index\": 1}] more")), "text follows");
    EXPECT_IN(refusal(put("t.json", "{\"index\": 1, \"index\": 2}")), "duplicate");
}

START_TEST(xml_never_loads_an_external_entity)
{
    const char *secret = keep(realpath(put("secret.txt", "SECRET"), NULL));
    struct result result =
        RUN(1, "inspect", "--cells",
            put("t.xml", TEXT("<!DOCTYPE tags [<!ENTITY e SYSTEM 'file://%s'>]>\n<tags><tag "
                              "name='a'>&e;</tag></tags>",
                              secret)));
    EXPECT_IN(result.err, "external entity");
    EXPECT_NOT_IN(result.out, "SECRET");
    EXPECT_IN(cells(put("t.xml",
                        "<!DOCTYPE tags [<!ENTITY e 'inner'>]><tags><tag name='a &e;'/></tags>")),
              "a inner");

    struct buffer bomb = {0};
    buffer_add_text(&bomb, "<!DOCTYPE tags [<!ENTITY e0 'xxxxxxxxxx'>");
    for (int i = 1; i < 10; i++)
        buffer_add_format(&bomb, "<!ENTITY e%d '%s'>", i, repeated(TEXT("&e%d;", i - 1), 10));
    EXPECT_IN(refusal(put("t.xml",
                          TEXT("%s]><tags><tag name='&e9;'/></tags>", keep(buffer_take(&bomb))))),
              "line 1");
}

START_TEST(limits_are_refused_by_name)
{
    const char *megabyte = repeated("x", 1 << 20);
    EXPECT_IN(cells(put("t.csv", TEXT("index,a\n1,\"%s\"\n", megabyte))), "xxx");
    EXPECT_IN(refusal(put("t.csv", TEXT("index,a\n1,%sx\n", megabyte))),
              "line 2 is over the limit of 1 MiB");
    EXPECT_IN(refusal(put("t.csv", TEXT("index,a\n1,\"%s", repeated("x\n", 1 << 20)))),
              "line 2 is over the limit of 1 MiB");
    EXPECT_IN(refusal(put("t.csv", TEXT("index,a\n%s\n", repeated(TEXT("%s,", megabyte), 17)))),
              "16 MiB");
    EXPECT_IN(refusal(put("t.csv", TEXT("index,a\n%s\n", repeated("x,", 1025)))),
              "1,024 filled columns");
    EXPECT_IN(refusal(put("t.json", TEXT("{\"index\": %s", repeated("[", 300)))), "256 deep");
    EXPECT_IN(refusal(put("t.json",
                          TEXT("[%s{}]", repeated(TEXT("{\"index\": \"%s\"},", megabyte), 64)))),
              "64 MiB");
    EXPECT_IN(refusal(put("t.xml", TEXT("<tags>%s", repeated("<a>", 300)))), "256 deep");
    const char *million = "<table-row number-rows-repeated='1000000'><table-cell "
                          "value-type='float' value='1'/></table-row>";
    EXPECT(RUN(1, "inspect", "--cells", put_ods("t.ods", repeated(million, 11))).out, "");
    EXPECT_IN(refusal(put("t.xml", TEXT("<tags>%s%s</tags>", repeated("<tag name='a'>", 65),
                                        repeated("</tag>", 65)))),
              "64 tags");
    EXPECT_IN(refusal(put_ods(
                  "t.ods",
                  "<table-row "
                  "number-rows-repeated='10000001'><table-cell><p>x</p></table-cell></table-row>")),
              "10 million rows");
    EXPECT_IN(
        refusal(put_ods(
            "t.ods", "<table-row><table-cell><p><s c='2000000000'/></p></table-cell></table-row>")),
        "1 MiB");
}

START_TEST(scans_are_told_by_signature_and_must_be_whole)
{
    static const char png[] = "\x89PNG\r\n\x1a\n\0\0\0\0IEND\xae\x42\x60\x82";
    static const char jpeg[] = "\xff\xd8\xff\xe1\0\4\xff\xd9\xff\xda\0\2pixels\xff\xd9trailer";
    static const char tiff[] =
        "II*\0\x08\0\0\0\2\0\x11\1\4\0\1\0\0\0\x26\0\0\0\x17\1\4\0\1\0\0\0\x08\0\0\0\0\0\0\0pixels."
        ".";
    const struct {
        const char *bytes;
        size_t size;
        size_t cut;
        const char *name;
    } scans[] = {{png, sizeof png - 1, 8, "PNG"},
                 {jpeg, sizeof jpeg - 1, 9, "JPEG"},
                 {tiff, sizeof tiff - 1, 1, "TIFF"},
                 {pdf("x"), strlen(pdf("x")), 4, "PDF"}};
    for (size_t i = 0; i < COUNT_OF(scans); i++) {
        EXPECT_IN(reading(put_bytes("t.csv", scans[i].bytes, scans[i].size)), scans[i].name);
        EXPECT_IN(
            RUN(1, "inspect", put_bytes("t.csv", scans[i].bytes, scans[i].size - scans[i].cut)).err,
            "cut off");
    }
}

START_TEST(a_header_with_rows_under_it_is_not_passed_over)
{
    EXPECT_IN(
        reading(put("t.csv",
                    "Signatur;Absender\nA;Ida Lang\nSignatur;Absender;Datum\nB;Max Kurz;1921\n")),
        "\"header_row\": 1");
    EXPECT_IN(
        reading(put("t.csv", "Titel;Briefe;Datum;2024\nvon Eva Ost\nSignatur;Absender;Ort\n")),
        "\"header_row\": 3");
    EXPECT_IN(reading(put("t.csv", ";Absender;;Empfänger\nSignatur;senderID;Ort;addresseeID\n")),
              "\"header_row\": 2");
}

START_TEST(a_cover_sheet_gives_way_to_a_catalogue)
{
    const char *cover = xlsx_rows("Bestand,Lang\nSignatur,NL 12\nLaufzeit,1900");
    EXPECT_IN(
        reading(put_xlsx("t.xlsx", "", "",
                         WORDS("Cover", cover, "Letters", xlsx_rows("Signatur,Datum\nA,1921")))),
        "\"sheet\": \"Letters\"");
    EXPECT_IN(reading(put_xlsx(
                  "t.xlsx", "", "",
                  WORDS("One", xlsx_rows("Signatur,Farbe"), "Two", xlsx_rows("Signatur,a,b")))),
              "\"sheet\": \"One\"");
}

START_TEST(headers_are_read_in_the_light_of_their_neighbours)
{
    EXPECT_IN(reading(put("t.csv", "Signatur;Vorname;Nachname;Datum\n")),
              "\"kind\": \"documents\"");
    EXPECT_IN(RUN(0, "inspect", put("t.csv", "Absender;Ort;von;bis\nx;y;1900;1901\n")).out,
              "von → part of date, bis → part of date");
}

START_TEST(a_few_letters_are_enough_to_tell_a_code_page)
{
    EXPECT_IN(cells(put_encoded("t.csv", "index,a\nMüller,„Gruß“\n", "WINDOWS-1252")), "„Gruß“");
    EXPECT_IN(cells(put_encoded("t.csv", "index,a\n1,Gruß…\n", "WINDOWS-1252")), "Gruß…");
    EXPECT_IN(cells(put_encoded("t.csv", "index,a\nKöln,Göttingen\n", "MACINTOSH")), "Köln");
}

START_TEST(a_row_with_stray_quotes_on_many_lines_keeps_its_cells)
{
    EXPECT_IN(
        cells(put("t.csv", "index,a,b,c,d,e\n1\",\"x\ny\",2\",\"z\nw\",3\",end\n2,next\n")),
        "[\"1\\\"\", \"x\\ny\", \"2\\\"\", \"z\\nw\", \"3\\\"\", \"end\"]\n[\"2\", \"next\"]");
}

START_TEST(a_date_shown_as_its_year_is_that_year)
{
    EXPECT(
        cells(put_xlsx("t.xlsx", "", "",
                       WORDS("S", "<row><c s='4'><v>7672</v></c><c s='4'><v>7734</v></c></row>"))),
        "[\"1921\", \"1921-03-04\"]\n");
    EXPECT(
        cells(put_ods(
            "t.ods",
            "<table-row><table-cell date-value='1921-01-01'><p>1921</p></table-cell></table-row>")),
        "[\"1921\"]\n");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(folder_case(suite), every_encoding_gives_the_same_cells,
              the_encoding_is_told_from_the_whole_file, every_dialect_gives_the_same_cells,
              the_header_decides_the_delimiter, stray_quotes_are_text_and_open_ones_are_refused,
              headers_are_matched_mapped_and_refused, a_loose_header_gives_way_to_a_plain_one,
              xlsx_cells_read_as_they_are_shown, the_first_sheet_of_a_known_kind_is_read,
              ods_repeats_are_counted_and_not_produced, other_files_are_refused_with_what_to_do,
              pictures_are_told_by_their_bytes_and_must_be_whole,
              json_is_cut_into_rows_with_their_lines, xml_never_loads_an_external_entity,
              limits_are_refused_by_name, scans_are_told_by_signature_and_must_be_whole,
              a_header_with_rows_under_it_is_not_passed_over,
              a_cover_sheet_gives_way_to_a_catalogue,
              headers_are_read_in_the_light_of_their_neighbours,
              a_few_letters_are_enough_to_tell_a_code_page,
              a_row_with_stray_quotes_on_many_lines_keeps_its_cells,
              a_date_shown_as_its_year_is_that_year);
}
