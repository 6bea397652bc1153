/* TEI letters and registers. */
#include <sys/types.h>

#include "inbox.h"
#include "letters.h"

#define LETTER source_path("tests/formats/letter.xml")
#define REGISTER source_path("tests/formats/register.xml")
#define BLOCKS                                                                                     \
    "select position, text, (select string_agg(display_name, ',' order by display_name) from "     \
    "transcription_block_mentioned_persons where block_id = b.id) from transcription_blocks b "    \
    "order by document_id, position"
#define ITS_BLOCKS                                                                                 \
    "1|Bonn\nLieber Max,|Max Kurz;2|die neue Wohnung ist schöhn, sagt Eva Roth […].|Eva Roth"

static const char *letter(const char *sender, const char *body, const char *back)
{
    return TEXT(
        "<TEI><teiHeader><correspDesc><correspAction type='sent'>%s</correspAction></correspDesc>"
        "</teiHeader><text><body>%s</body><back>%s</back></text></TEI>",
        sender, body, back);
}

START_TEST(a_letter_is_a_document_in_the_authors_words)
{
    EXPECT(COUNTS("import", LETTER), "1 created");
    EXPECT_ROWS(
        "select d.source_ref, title, p.source_ref, receiver_text, date_start, place, d.extra from "
        "documents d join persons p on p.id = sender_id",
        "L-1|Ida Lang an Max Kurz|p1|Max Kurz|1921-03-04|Bonn|{\"number\": \"7\", \"struck "
        "out\": \"alte\", \"editors' notes\": \"In der Weberstraße.\"}");
    EXPECT_ROWS(BLOCKS, ITS_BLOCKS);
    EXPECT_ROWS("select source_ref from persons where provisional order by 1", "p1;p2;p3");
    EXPECT(COUNTS("import", LETTER), "1 unchanged");
    RUN(0, "undo", "1");
    EXPECT(snapshot(), "");
}

START_TEST(a_register_and_its_letters_meet_in_any_order)
{
    RUN(0, "import", _i ? LETTER : REGISTER);
    const char *first = snapshot();
    RUN(0, "import", _i ? REGISTER : LETTER);
    EXPECT_ROWS("select source_ref, first_name, last_name, person_type, provisional, birth_date, "
                "birth_place, death_date_precision, notes, (select count(*) from documents where "
                "sender_id = p.id) from persons p order by 1",
                "gnd:100000001|Ida|Lang|PERSON|f|1884-03-04|Köln|APPROX|Lehrerin|1;"
                "o1||Roth und Söhne|INSTITUTION|f|||UNKNOWN||0;p2|Max|Kurz|PERSON|f|||UNKNOWN||0;"
                "p3|Eva|Roth|PERSON|t|||UNKNOWN||0");
    EXPECT_ROWS("select last_name from person_name_aliases", "Weiß");
    EXPECT_ROWS(BLOCKS, ITS_BLOCKS);
    EXPECT(questions(), "");
    RUN(0, "undo", "2");
    EXPECT(snapshot(), first);
}

START_TEST(a_new_version_keeps_hand_edits_and_empties_what_it_dropped)
{
    load_as("A.xml", letter("", "<p>one</p><p>two</p><p>three</p>", ""));
    execute("update transcription_blocks set text = 'mine' where position = 1;"
            "insert into transcription_blocks (document_id, position, text) select id, 4, 'added' "
            "from documents");
    EXPECT(load_as("A.xml", letter("", "<p>one</p><p>second</p>", "")), "1 updated");
    EXPECT_ROWS(BLOCKS, "1|mine|;2|second|;3||;4|added|");
    EXPECT_ROWS("select source_ref from documents", "A");
    RUN(0, "undo", "2");
    EXPECT_ROWS(BLOCKS, "1|mine|;2|two|;3|three|;4|added|");
}

START_TEST(a_letters_own_ids_hold_only_within_it)
{
    for (const char *const *name = WORDS("Ida Lang", "Udo Berg"); *name; name++)
        load_as(
            TEXT("%s.xml", *name),
            letter(
                TEXT("<persName ref='#a'>%s</persName>", *name), "<p>x</p>",
                TEXT("<listPerson><person xml:id='a'><persName>%s</persName></person></listPerson>",
                     *name)));
    EXPECT_ROWS("select p.source_ref from documents join persons p on p.id = sender_id order by 1",
                "a (Ida Lang);a (Udo Berg)");
}

#define SENT(name, day) "<persName ref='#p1'>" name "</persName><date when='" day "'/>"
#define TEXTS                                                                                      \
    "select source_ref, date_start, text from documents d join transcription_blocks b on "         \
    "b.document_id = d.id order by 1, position"

START_TEST(another_editions_letter_under_a_key_is_asked_about)
{
    const char *ours = letter(SENT("Ida Lang", "1921-03-04"), "<p>Taufe</p>", "");
    const char *theirs = letter(SENT("Udo Lang", "1850-05-06"), "<p>Hafen</p><p>Sturm</p>", "");
    load_as("1.xml", ours);
    const char *before = snapshot();
    load_as("1.xml", theirs);
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "different_record");
    EXPECT_IN(RUN(0, "review").out, "\"from Udo Lang, 1850-05-06\"");

    answer_all("different_record", _i ? "take" : "add");
    const char *answers = last_import();
    EXPECT_ROWS(TEXTS, _i ? "1|1850-05-06|Hafen;1|1850-05-06|Sturm"
                          : "1|1921-03-04|Taufe;1~2|1850-05-06|Hafen;1~2|1850-05-06|Sturm");
    EXPECT(load_as("1.xml", theirs), "1 unchanged");
    RUN(0, "undo", answers);
    EXPECT_SAME(snapshot(), before);
}

START_TEST(two_editions_with_one_key_are_corrected_apart)
{
    const char *ours = letter(SENT("Ida Lang", "1921-03-04"), "<p>Taufe</p>", "");
    const char *theirs = letter(SENT("Udo Lang", "1850-05-06"), "<p>Hafen</p>", "");
    load_as("1.xml", ours);
    load_as("1.xml", theirs);
    answer_all("different_record", "add");
    EXPECT(load_as("1.xml", replaced(theirs, "Hafen", "Hafer")), "1 updated");
    EXPECT(load_as("1.xml", replaced(ours, "1921", "1922")), "1 updated");
    EXPECT_ROWS(TEXTS, "1|1922-03-04|Taufe;1~2|1850-05-06|Hafer");
    EXPECT(questions(), "");
}

START_TEST(a_letter_completes_the_catalogues_row)
{
    load_as("list.csv",
            "index,sender,date,place,title\nA,I. Lang,4.3.1921,Bonn a. Rh.,Zur Taufe\n");
    EXPECT(load_as("A.xml", letter(SENT("Ida Lang", "1921-03-04") "<placeName>Bonn</placeName>",
                                   "<p>Taufe</p>", "")),
           "1 updated");
    EXPECT_ROWS(TEXTS, "A|1921-03-04|Taufe");
}

static void put_edition(const char *folder)
{
    for (int n = 1; n <= 3; n++)
        put(TEXT("%s/B%d.xml", folder, n),
            letter("<persName ref='#p2'>Max Kurz</persName>", "<p>x</p>", ""));
    put(TEXT("%s/B2.xml", folder),
        letter("", TEXT("<p>x</p><p>%s</p>\n<p>", repeated("x ", 9000)), ""));
    put(TEXT("%s/register.xml", folder), slurp(REGISTER));
}

START_TEST(an_edition_is_one_import_and_a_broken_letter_fails_alone)
{
    put_edition("edition");
    EXPECT(COUNTS("import", "edition"), "3 created; 2 created, 1 rejected");
    EXPECT_IN(ask("select cause from accession.rejections"),
              "\"B2.xml\": the XML is not well formed on line 2");
    EXPECT_ROWS("select source_ref from documents order by id", "B1;B3");
    EXPECT_IN(COUNTS("import", "edition/B2.xml"), "refused: the XML is not well formed on line 2");
}

START_TEST(the_inbox_files_an_edition_with_one_report)
{
    put_edition("archive/inbox/edition");
    pid_t daemon = WATCH();
    UNTIL_FILES("inbox", "");
    stop(daemon);
    EXPECT(files_in("archive/done"), "edition/B1.xml edition/B3.xml edition/register.xml "
                                     "edition/register.xml.report.html letters-2.report.html");
    EXPECT(files_in("archive/failed"), "edition/B2.xml edition/B2.xml.report.html");
}

START_TEST(a_corpus_has_a_letter_for_each_text_and_other_tei_is_refused)
{
    EXPECT(load_as("all.xml", TEXT("<teiCorpus>%s%s</teiCorpus>", letter("", "<p>a</p>", ""),
                                   letter("", "b", ""))),
           "2 created");
    EXPECT_ROWS("select source_ref, text from documents d join transcription_blocks on document_id "
                "= d.id order by 1",
                "all-1|a;all-2|b");
    EXPECT_IN(load_as("about.xml", "<TEI><text><body><p>About</p></body></text></TEI>"),
              "neither a letter nor a register");
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    ADD_TESTS(tcase, a_letter_is_a_document_in_the_authors_words,
              a_new_version_keeps_hand_edits_and_empties_what_it_dropped,
              a_letters_own_ids_hold_only_within_it, two_editions_with_one_key_are_corrected_apart,
              a_letter_completes_the_catalogues_row,
              an_edition_is_one_import_and_a_broken_letter_fails_alone,
              the_inbox_files_an_edition_with_one_report,
              a_corpus_has_a_letter_for_each_text_and_other_tei_is_refused);
    tcase_add_loop_test(tcase, a_register_and_its_letters_meet_in_any_order, 0, 2);
    tcase_add_loop_test(tcase, another_editions_letter_under_a_key_is_asked_about, 0, 2);
}
