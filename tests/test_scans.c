/* Which letter a scan belongs to, and what then happens to both. */
#include <stdio.h>

#include "letters.h"
#include "scans.h"

#define NAMED                                                                                      \
    "select sender_text, p.source_ref, receiver_text, date_text from documents d left join "       \
    "persons p on p.id = sender_id order by d.source_ref"

/* Loop tests have the catalogue first in round 0, and the scans first in round 1. */
static void in_either_order(int round, const char *catalogue, const char *const *scans)
{
    if (round)
        drop_scans(scans);
    load(catalogue);
    if (!round)
        drop_scans(scans);
}

START_TEST(pages_folders_and_formats_find_their_letter)
{
    in_either_order(_i, "index\nQ-1\nQ-2\nQ-3\nQ-3_2\n",
                    WORDS("Q-1_Umschlag.pdf", "Q-1_10.pdf", "Q-1_2v.pdf", "Q-1_2r.pdf", "q-1.pdf",
                          "Q-1.tif", "Q-1 Seite 3.pdf", "Q-2/hinten.pdf", "Q-2/vorn.pdf",
                          "Q-2/Q-3p002.pdf", "Q-3_2.pdf", "Q-3_2 (2).pdf", "Q-3_1_2.pdf"));
    EXPECT_SCANS(
        "Q-1|Q-1.tif q-1.pdf Q-1_2r.pdf Q-1_2v.pdf Q-1 Seite 3.pdf Q-1_10.pdf Q-1_Umschlag.pdf;"
        "Q-2|vorn.pdf hinten.pdf;Q-3|Q-3p002.pdf;Q-3_1_2|Q-3_1_2.pdf;"
        "Q-3_2|Q-3_2.pdf Q-3_2 (2).pdf");
    EXPECT(questions(), "");
}

START_TEST(the_file_column_comes_first_and_gives_the_order)
{
    in_either_order(
        _i,
        "Signatur,Datei,Dateiname\nA,\"img_2, IMG_1.jpg\",\nB,C:\\Scans\\Ä.PDF; A.pdf,B_9\n"
        "C,eins/1.pdf,\nD,zwei/1.pdf|drei/1.pdf,\nE,\"3.jpg, 2.jpg\",\n",
        WORDS("A.pdf", "ä.pdf", "B_1.pdf", "B_9.pdf", "zwei/1.pdf", "eins/1.pdf", "drei/1.pdf",
              "2.jpg", "3.tif"));
    EXPECT_SCANS("A|;B|ä.pdf A.pdf B_9.pdf B_1.pdf;C|1.pdf;D|1.pdf 1.pdf;E|3.tif 2.jpg");
    EXPECT(questions(), "");

    load("index,file\nE,2.jpg|3.jpg|4.JPG\nA,A.pdf\nB,ä|B_9\n");
    EXPECT_SCANS("A|A.pdf;B|ä.pdf B_9.pdf B_1.pdf;C|1.pdf;D|1.pdf 1.pdf;E|2.jpg 3.tif");
    EXPECT_IN(RUN(0, "show", last_import()).out, "which they name\n- E: 4.JPG\n");
    EXPECT_IN(RUN(0, "status").out, "which they name\n- E: 4.JPG\n");
}

START_TEST(a_scan_that_two_letters_name_is_asked_about)
{
    if (!_i)
        load("index,file\nA,x.pdf\n");
    in_either_order(_i, "index,file\nA,x.pdf\nB,x.pdf\n", WORDS("x.pdf"));
    EXPECT_SCANS("A|;B|;x|x.pdf");
    EXPECT(questions(), "possible_duplicate_document possible_duplicate_document");
    EXPECT_IN(RUN(0, "status", "--json").out,
              "\"scans_without_letter\": 1, \"letters_lacking_scan\": 2");
    EXPECT(answer_all("possible_duplicate_document", "merge"), "1 updated, 1 rejected");
    RUN(0, "undo", last_import());
    load("index,file\nA,\n");
    EXPECT_SCANS("A|;B|x.pdf");
    EXPECT(questions(), "");
}

START_TEST(what_is_only_likely_is_asked)
{
    in_either_order(_i, "index\nQ-002\nQ-020\nR-7b\nS-1-2\n",
                    WORDS("Q-2.pdf", "Q 002_1.pdf", "Q-002a.pdf", "R-7.pdf", "S-12.pdf",
                          "IMG_0041.pdf", "IMG_0042.pdf"));
    EXPECT_ROWS("select subject, accession.label('documents', candidates[1]) from "
                "accession.open_questions order by subject collate \"C\"",
                "Q 002_1|Q-002;Q-002a|Q-002;Q-2|Q-002;R-7|R-7b");
    EXPECT(answer_all("possible_duplicate_document", "merge"), "4 updated");
    EXPECT_ROWS("select count(*) from document_scans join documents d on d.id = document_id where "
                "source_ref = 'Q-002'",
                "3");
    EXPECT(DROP("Q-2.pdf", "Q-2.tif"), "1 updated, 1 unchanged");
    EXPECT_ROWS("select count(*) from documents", "7");
    expect_scans_in_step();
}

START_TEST(pages_by_date_and_sender_are_asked_about_the_first)
{
    load("person_id,first_name,last_name\nida,Ida,Lang\n");
    DROP("1921_Lang_Ida_2.pdf", "1921_Lang_Ida_Umschlag.pdf", "1922_Lang_Ida.pdf");
    DROP("1921_Lang_Ida.pdf");
    EXPECT(questions(), "possible_duplicate_document possible_duplicate_document");
    answer_all("possible_duplicate_document", "merge");
    EXPECT_SCANS("1921_Lang_Ida|1921_Lang_Ida.pdf 1921_Lang_Ida_2.pdf 1921_Lang_Ida_Umschlag.pdf;"
                 "1922_Lang_Ida|1922_Lang_Ida.pdf");
}

START_TEST(a_document_that_somebody_has_touched_is_not_folded)
{
    static const char *const edits[] = {
        "update documents set summary = 'mine'",
        "insert into transcription_blocks (document_id) select id from documents",
        "with t as (insert into tags (name) values ('t') returning id) insert into document_tags "
        "select d.id, t.id from documents d, t",
        "alter table documents add seen boolean; update documents set seen = true",
        "create table theirs (id serial primary key, document uuid references documents); insert "
        "into theirs (document) select id from documents"};
    DROP("Q-1_2.pdf");
    execute(edits[_i]);
    load("index\nQ-1\n");
    EXPECT_SCANS("Q-1|;Q-1_2|Q-1_2.pdf");
    EXPECT(answer_all("possible_duplicate_document", "merge"), "1 updated");
    EXPECT_SCANS("Q-1|Q-1_2.pdf");
}

START_TEST(a_name_fills_what_the_catalogue_leaves_empty)
{
    static const char scan_name[] = "1921-03-04_Lang_Ida_an_Kurz_Max_Rückseite.pdf";
    load("person_id,first_name,last_name\nida,Ida,Lang\nmax,Max,Kurz\n");
    in_either_order(_i, TEXT("index,sender,receiver,date,file\nA,,,1920,%s\nB,,,,\n", scan_name),
                    WORDS(scan_name));
    EXPECT_ROWS(NAMED, "Ida Lang|ida|Max Kurz|1920;|||");
    EXPECT_ROWS("select count(*) from document_receivers", "1");

    load("index,sender,receiver,date,location\nA,,,,Bonn\n");
    EXPECT_ROWS(NAMED, "Ida Lang|ida|Max Kurz|1921-03-04;|||");
    load("index,sender\nA,Max Kurz\n");
    load(TEXT("index,file\nA,\nB,%s\n", scan_name));
    EXPECT_ROWS(NAMED, "Max Kurz|max||;Ida Lang|ida|Max Kurz|1921-03-04");
    EXPECT_ROWS("select count(*) from document_receivers", "1");

    execute("update documents set (date_text, date_start) = (null, null)");
    DROP("B/1930_Kurz_Max.pdf");
    EXPECT_ROWS("select count(date_text) from documents", "0");
    EXPECT(questions(), "");
}

START_TEST(a_sender_whom_only_a_catalogue_knows_is_found)
{
    in_either_order(_i, "index,sender\nA,Ida Lang\n", WORDS("1921_Lang_Ida.pdf"));
    EXPECT_ROWS(
        "select count(*), count(distinct sender_id) from documents where sender_id is not null",
        "2|1");
    EXPECT(questions(), "");
}

START_TEST(a_report_shows_a_fold_as_a_merge_and_a_yes_as_no_name)
{
    DROP("A_1.pdf", "A_2.pdf");
    load("index,Scan\nA,ja\nB,-\nC,https://example.org/c.jpg\n");
    const char *report = RUN(0, "show", last_import()).out;
    EXPECT_IN(report, "into A");
    EXPECT_IN(report, "A_1.pdf");
    EXPECT_NOT_IN(report, "deleted");
    EXPECT_NOT_IN(report, "file_hash");
    EXPECT_NOT_IN(report, "lack");
    EXPECT_IN(RUN(0, "show", last_import(), "--json").out, "file_hash");
}

START_TEST(a_letter_has_one_scan_of_a_name_and_its_bytes_once)
{
    load("index\nQ-1\n");
    DROP("Q-1_1.pdf");
    EXPECT(COUNTS("import", put("Q-1_1 (2).pdf", pdf("Q-1_1.pdf"))), "1 unchanged");
    EXPECT_IN(RUN(0, "show", last_import()).out, "is stored already, as \"Q-1_1.pdf\" of \"Q-1\"");
    EXPECT(COUNTS("import", put("Q-1_1.pdf", pdf("again"))), "1 created");
    EXPECT(questions(), "scan_name_taken");
    answer_all("scan_name_taken", "merge");
    EXPECT_SCANS("Q-1|Q-1_1.pdf Q-1_1.pdf");
}

START_TEST(a_copy_under_a_letters_name_is_not_forgotten)
{
    COUNTS("import", put("copy.pdf", pdf("x")), put("Q-1.pdf", pdf("x")), put("Q-2.pdf", pdf("x")));
    EXPECT_SCANS("copy|copy.pdf");
    load("index\nQ-1\nQ-2\n");
    EXPECT_SCANS("Q-1|Q-1.pdf;Q-2|Q-2.pdf");
}

START_TEST(a_deleted_scan_stays_so_and_is_reported)
{
    DROP("a.pdf", "b.pdf");
    COUNTS("document", "delete", "a");
    const char *deletion = last_import();
    execute("delete from documents");
    EXPECT(DROP("a.pdf", "b.pdf"), "2 unchanged");
    EXPECT_IN(warnings(), TEXT("\"accession undo %s\" brings it back", deletion));
    EXPECT_IN(warnings(), "another program");
    RUN(0, "undo", deletion);
    EXPECT_SCANS("a|a.pdf");
}

START_TEST(other_programs_may_write_the_three_columns_or_the_table)
{
    load("index\nA\nB\n");
    DROP("A_1.pdf", "A_2.pdf");
    execute("update documents set (original_filename, file_hash, file_path) = ('own.pdf', "
            "repeat('a', 64), 'aa/' || repeat('a', 64) || '.pdf')");
    DROP("A_3.pdf", "B_2.pdf");
    EXPECT_SCANS("A|own.pdf A_2.pdf A_3.pdf;B|own.pdf B_2.pdf");

    execute("update document_scans set position = 5 - position where original_filename like 'A%'");
    DROP("A_0.pdf", "A_1.pdf");
    EXPECT_SCANS("A|own.pdf A_3.pdf A_2.pdf A_0.pdf;B|own.pdf B_2.pdf");

    execute("update document_scans set position = 3, document_id = (select id from documents where "
            "source_ref = 'B') where original_filename = 'A_0.pdf'");
    EXPECT(DROP("A_0.pdf"), "1 unchanged");
    EXPECT_SCANS("A|own.pdf A_3.pdf A_2.pdf;B|own.pdf B_2.pdf A_0.pdf");
}

START_TEST(undo_takes_back_a_fold_but_no_page_from_under_a_later_one)
{
    DROP("Q-1_1.pdf", "Q-1_3.pdf");
    const char *before = snapshot();
    load("index\nQ-1\n");
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);

    load("index\nQ-1\n");
    DROP("Q-1_4.pdf");
    const char *earlier = last_import();
    DROP("Q-1_5.pdf");
    EXPECT_IN(RUN(1, "undo", earlier).err, "has given \"Q-1\" another scan");
    RUN(0, "undo", last_import());
    RUN(0, "undo", earlier);
    EXPECT(DROP("Q-1_4.pdf"), "1 updated");
}

START_TEST(exports_and_verify_know_every_scan)
{
    load("index,file\nA,c|a\nB,\n");
    DROP("a.pdf", "c.pdf", "A_3.pdf", "B.pdf");
    const char *before = ask(SCANS);
    const char *sheet = RUN(0, "export", "documents").out;
    EXPECT(load(sheet), "2 unchanged");
    execute("drop schema accession, public cascade; create schema public");
    EXPECT(load(replaced(sheet, ".pdf a.pdf", "/../x a.pdf")), "1 created, 1 rejected");
    load(sheet);
    EXPECT_SCANS(before);
    EXPECT(DROP("a.pdf", "A_3.pdf"), "2 unchanged");

    RUN(0, "verify");
    ck_assert(!remove(
        ask("select 'archive/store/' || file_path from document_scans where position = 3")));
    EXPECT_IN(RUN(1, "verify").out, "is missing");
}

START_TEST(a_merge_moves_everything_and_is_remembered)
{
    static const char letters[] = "index,sender,date,location,tags,Zustand\nA,,1900,Bonn,a,\n"
                                  "B,Ida Lang,1901,Kiel,b,gut\nC,,,,c,\n";
    static const char blocks[] = "index,block,text\nA,1,a\nB,1,b\nC,1,c\n";
    load(letters);
    load(blocks);
    load("journey,position,index\nj,1,B\n");
    DROP("A_2.pdf", "B.pdf", "C.pdf");
    const char *before = snapshot();
    EXPECT(load("index,action,merge_into\nB,merge,A\nC,merge,B\nA,merge,X\n"),
           "2 deleted, 1 rejected");
    const char *merge = last_import();
    EXPECT_SCANS("A|A_2.pdf B.pdf C.pdf");
    EXPECT_ROWS("select sender_text, date_text, place, extra ->> 'Zustand', (select count(*) from "
                "document_tags), (select count(*) from journey_items where document_id = d.id) "
                "from documents d",
                "Ida Lang|1900|Bonn|gut|3|1");
    EXPECT_ROWS("select payload -> 'document' ->> 'place' from audit_log where kind = "
                "'DOCUMENT_MERGED' order by 1",
                "Kiel;");
    RUN(0, "undo", merge);
    EXPECT_SAME(snapshot(), before);

    EXPECT(COUNTS("document", "merge", "C", "B"), "1 deleted");
    EXPECT(COUNTS("document", "merge", "B", "A"), "1 deleted");
    EXPECT(load(letters), "3 unchanged");
    EXPECT(load(blocks), "3 unchanged");
    EXPECT(load("index,location\nB,Jena\n"), "1 unchanged");
    EXPECT_IN(warnings(), "merged into another");
    load("index,block,text\nC,1,edited\n");
    EXPECT_ROWS("select text from transcription_blocks order by position", "a;b;edited");
    DROP("C_2.pdf");
    EXPECT_ROWS("select count(*) from documents", "1");
    EXPECT(questions(), "");
    EXPECT_IN(COUNTS("document", "merge", "A", "B"), "cannot be merged into itself");
}

START_TEST(twins_keep_both_their_scans)
{
    load(COLUMNS ",Datei\n" TAUFE ",a\n" ERNTE ",\n");
    DROP("a.pdf", "b.pdf");
    load(COLUMNS ",Datei\n" TAUFE ",b\n" ERNTE ",\n");
    EXPECT(answer_all("missing_from_source", "merge"), "1 updated");
    EXPECT_SCANS("|a.pdf b.pdf;|");
}

void add_tests(Suite *suite)
{
    TCase *tcase = database_case(suite);
    tcase_add_loop_test(tcase, pages_folders_and_formats_find_their_letter, 0, 2);
    tcase_add_loop_test(tcase, the_file_column_comes_first_and_gives_the_order, 0, 2);
    tcase_add_loop_test(tcase, a_scan_that_two_letters_name_is_asked_about, 0, 2);
    tcase_add_loop_test(tcase, what_is_only_likely_is_asked, 0, 2);
    tcase_add_loop_test(tcase, a_name_fills_what_the_catalogue_leaves_empty, 0, 2);
    tcase_add_loop_test(tcase, a_document_that_somebody_has_touched_is_not_folded, 0, 5);
    tcase_add_loop_test(tcase, a_sender_whom_only_a_catalogue_knows_is_found, 0, 2);
    ADD_TESTS(tcase, a_report_shows_a_fold_as_a_merge_and_a_yes_as_no_name,
              pages_by_date_and_sender_are_asked_about_the_first,
              a_letter_has_one_scan_of_a_name_and_its_bytes_once,
              a_copy_under_a_letters_name_is_not_forgotten, a_deleted_scan_stays_so_and_is_reported,
              other_programs_may_write_the_three_columns_or_the_table,
              undo_takes_back_a_fold_but_no_page_from_under_a_later_one,
              exports_and_verify_know_every_scan, a_merge_moves_everything_and_is_remembered,
              twins_keep_both_their_scans);
}
