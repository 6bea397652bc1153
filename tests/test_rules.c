/* Resolving tags and names, by example. */
#include "harness.h"

#define PEOPLE "person_id,first_name,last_name\n"
#define LOW "'00000000-0000-0000-0000-000000000001'"
#define HIGH "'00000000-0000-0000-0000-000000000009'"
#define TAGS_OF                                                                                    \
    "select d.source_ref, coalesce(t.source_ref, t.name) from documents d join document_tags l "   \
    "on l.document_id = d.id join tags t on t.id = l.tag_id order by 1, 2"
#define SENDERS                                                                                    \
    "select coalesce(p.source_ref, p.alias, '-') from documents d left join persons p on p.id = "  \
    "d.sender_id order by d.id"
#define TREE                                                                                       \
    "select t.source_ref, t.name, p.source_ref from tags t left join tags p on p.id = "            \
    "t.parent_id order by 1"

START_TEST(case_twins_stay_apart_and_exact_case_wins)
{
    EXPECT(load("tag_path\nGeburt/geburt\nGeburt\nReise/Pläne\nReise/pläne\n"), "4 created");
    load("index,tags\n1,geburt\n2,Geburt\n3,pläne|PLÄNE\n4,reise/PLÄNE\n");
    EXPECT_ROWS(TAGS_OF, "1|Geburt/geburt;2|Geburt;3|Reise/Pläne;3|Reise/pläne;4|Reise/Pläne");
    EXPECT_ROWS("select count(*) from tags", "5");
}

START_TEST(other_programs_rows_fold_too_and_the_lowest_id_wins)
{
    execute("insert into tags (id, source_ref, name) values (" HIGH ", 'a', 'Grüße'), (" LOW
            ", 'b', normalize('grüße', nfd))");
    load("index,tags\n1,GRÜßE\n2,Grüße\n3,grüße\n4,Gruesse|Grüsse\n");
    EXPECT_ROWS(TAGS_OF, "1|b;2|a;3|b;4|Gruesse;4|Grüsse");
}

START_TEST(a_tree_adopts_an_orphan_only_when_it_is_unambiguous)
{
    load("index,tags\n1,Ernte|Fest\n2,ERNTE\n");
    EXPECT(load("tag_path\nJahr/Ernte\nJahr/Fest\nKirche/Fest\n"), "2 created, 1 updated");
    EXPECT_ROWS(TAGS_OF, "1|Fest;1|Jahr/Ernte;2|Jahr/Ernte");
    EXPECT(load("tag_path\nJahr/Ernte\n"), "1 unchanged");
}

START_TEST(a_tree_reads_the_same_from_csv_and_xml)
{
    load("tag_path,tag_name,parent_name\n A / Krieg 1914/18 ,Krieg 1914/18,A\nA/b/c,,b\n");
    EXPECT_ROWS(TREE, "A|A|;A/Krieg 1914/18|Krieg 1914/18|A;A/b|b|A;A/b/c|c|A/b");
    EXPECT(
        COUNTS(
            "import",
            put("t.xml",
                "<tags><tag name='A'><tag name='Krieg 1914/18'/><tag name='b'><tag name='c'/></tag>"
                "<tag><tag name='lost'/></tag></tag></tags>")),
        "4 unchanged, 2 rejected");
}

START_TEST(a_scan_has_a_sender_only_when_there_is_just_one)
{
    load(PEOPLE
         "low,hans,müller\nup,Hans,Müller\na,Ida,Lang\nb,Ida,Lang\nonly,,Kurz\nmax,Max,Öhm\n");
    scan("1921-03-01_Müller_Hans.pdf");
    scan("1921-03-02_MÜLLER_HANS.pdf");
    scan("1921-03-03_Lang_Ida.pdf");
    scan("1921-03-04_Kurz.pdf");
    scan("1921-03-05_\xd6HM_MAX.pdf");
    scan("O\xcc\x88hm_Max_1921.pdf");
    scan("1921-03-07_Neu_Nora.pdf");
    EXPECT_ROWS(SENDERS, "up;-;-;-;max;max;-");
    EXPECT_ROWS("select sender_text from documents where not metadata_complete order by id",
                "HANS MÜLLER;Ida Lang;Kurz;Nora Neu");
    EXPECT(questions(), "ambiguous_sender ambiguous_sender unknown_sender unknown_sender");
    EXPECT_ROWS("select count(*) from persons", "6");
}

START_TEST(a_later_register_settles_only_a_sole_match_and_an_empty_sender)
{
    load(PEOPLE "x,Xaver,Xylander\n");
    scan("1921_Neu_Nora.pdf");
    scan("1922_Neu_Nora.pdf");
    scan("1923_Lang_Ida.pdf");
    execute("update documents set sender_id = (select id from persons) where date_text = '1922'");
    load(PEOPLE "nora,Nora,Neu\na,Ida,Lang\nb,Ida,Lang\n");
    EXPECT_ROWS(SENDERS, "nora;x;-");
    EXPECT(questions(), "ambiguous_sender");
    RUN(0, "undo", last_import());
    EXPECT_ROWS(SENDERS, "-;x;-");
    EXPECT(questions(), "unknown_sender unknown_sender");
}

START_TEST(a_catalogue_name_goes_by_alias_then_name_then_is_made)
{
    execute("insert into persons (id, source_ref, alias) values (" HIGH
            ", 'high', 'Tante Änne'), (" LOW ", 'low', 'tante änne')");
    load("person_id,first_name,last_name,person_type\na,Ida,Lang,\nb,Ida,Lang,\nc,Max,Lang,\nd,,"
         "Kurz,\nf,,Weberei Ost,institution\n");
    load("index,sender_name\n1,TANTE ÄNNE\n2,Tante Änne\n3,Ida Lang\n4,\"LANG, "
         "MAX\"\n5,Kurz\n6,weberei ost\n7,N.N.\n8,Max Lang?\n");
    EXPECT_ROWS(SENDERS, "low;high;-;c;Kurz;f;-;-");
    EXPECT(questions(), "ambiguous_sender doubtful_name possible_duplicate_person");
}

START_TEST(names_that_look_alike_are_alike)
{
    load("index,sender_name,tags\n1,Tante Änne,Am Meer\n2,Tante\u00a0Änne,Am\u00a0Meer\n3,\"Tante "
         "\n Änne\",Am  Meer\n");
    EXPECT_ROWS("select (select count(*) from persons), count(*) from tags", "1|1");
}

START_TEST(provisional_persons_get_a_type_and_a_maiden_name)
{
    load("index,receiver_names\n1,Familie Lang|Muster u. Co|Eva Kurz geb. Berg|Eva Kurz geb. "
         "Tal|Walter und Lisa Ost\n");
    EXPECT_ROWS("select alias, person_type, provisional, a.last_name from persons left join "
                "person_name_aliases a on person_id = id order by id",
                "Familie Lang|GROUP|t|;Muster u. Co|INSTITUTION|t|;Eva Kurz geb. "
                "Berg|PERSON|t|Berg;Eva Kurz geb. Tal|PERSON|t|Tal;"
                "Walter Ost|PERSON|t|;Lisa Ost|PERSON|t|");
    EXPECT_ROWS("select count(*) from document_receivers", "6");
}

START_TEST(ids_and_names_pair_by_position)
{
    load("index,sender_person_id,sender_name,receiver_person_ids,receiver_names\n1,|b|c,Ida "
         "Lang|Max Kurz,r|,|Eva Ost\n");
    EXPECT_ROWS("select source_ref, first_name from persons order by id", "|Ida;b|Max;c|;r|;|Eva");
    EXPECT_ROWS(SENDERS, "Ida Lang");
    EXPECT_ROWS("select (select count(*) from document_co_senders), (select count(*) from "
                "document_receivers)",
                "2|2");
}

START_TEST(a_register_completes_by_id_and_never_merges_by_name)
{
    load("index,sender_person_id,sender_name\n1,p,Ida L.\n2,,Max Kurz\n");
    EXPECT(load(PEOPLE "p,Ida,Lang\nmax,Max,Kurz\n"), "1 created, 1 updated");
    EXPECT_ROWS("select source_ref, last_name, provisional from persons order by id",
                "p|Lang|f;|Kurz|t;max|Kurz|f");
    EXPECT(questions(), "possible_duplicate_person");
}

START_TEST(a_word_can_change_its_meaning_within_a_file)
{
    load("index,sender_person_id,sender_name,tags\n1,a,Ida Lang,Reise\n2,,Ida "
         "Lang,Reise/Meer\n3,b,Ida Lang,Reise\n4,,Ida Lang,\n");
    EXPECT_ROWS(SENDERS, "a;a;b;-");
    EXPECT_ROWS("select t.source_ref is null from document_tags join tags t on t.id = tag_id order "
                "by document_id",
                "t;f;f");
    RUN(0, "undo", last_import());
    EXPECT(snapshot(), "");
}

START_TEST(scans_and_rows_meet_in_either_order)
{
    scan("1921_Lang_Ida.pdf");
    EXPECT(load("index,summary,location\n1921_Lang_Ida,one,\nB,two,Ulm\n"), "1 created, 1 updated");
    EXPECT(scan("B.pdf"), "1 updated");
    EXPECT_ROWS(
        "select source_ref, summary, sender_text, original_filename from documents order by 1",
        "1921_Lang_Ida|one|Ida Lang|1921_Lang_Ida.pdf;B|two||B.pdf");
    EXPECT(slurp(ask("select 'archive/store/' || file_path from documents where source_ref = 'B'")),
           pdf("B.pdf"));
}

START_TEST(a_stored_scan_is_never_replaced)
{
    put("box/1/scan.pdf", pdf("monday"));
    put("box/2/scan.pdf", pdf("tuesday"));
    put("box/3/copy.pdf", pdf("monday"));
    put("box/4/cut.pdf", "%PDF-1.4\n");
    EXPECT(COUNTS("import", "box", "--subfolder-tags"), "2 created, 1 unchanged, 1 rejected");
    EXPECT_ROWS(TAGS_OF, "scan|1;|2");
    EXPECT(questions(), "scan_name_taken");
    EXPECT(COUNTS("import", "box/2/scan.pdf"), "1 unchanged");
    EXPECT(files_in("box"), "1/scan.pdf 2/scan.pdf 3/copy.pdf 4/cut.pdf");
}

START_TEST(ids_rise_with_time_for_every_client)
{
    load("tag_path\nb\na\n");
    execute("insert into tags (name) values ('c')");
    load("index,tags\n1,e|d\n");
    EXPECT_ROWS("select string_agg(name, '' order by id) from tags", "baced");
}

START_TEST(a_name_corrected_by_hand_is_asked_about_no_more)
{
    scan("1907-08-09_Ost_Ulla.pdf");
    EXPECT(questions(), "unknown_sender");
    execute("update documents set sender_text = 'Otto Neu'");
    EXPECT(questions(), "");
    load("person_id,first_name,last_name\nulla,Ulla,Ost\n");
    EXPECT_ROWS("select count(sender_id) from documents", "0");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), case_twins_stay_apart_and_exact_case_wins,
              other_programs_rows_fold_too_and_the_lowest_id_wins,
              a_tree_adopts_an_orphan_only_when_it_is_unambiguous,
              a_tree_reads_the_same_from_csv_and_xml,
              a_scan_has_a_sender_only_when_there_is_just_one,
              a_later_register_settles_only_a_sole_match_and_an_empty_sender,
              a_catalogue_name_goes_by_alias_then_name_then_is_made,
              names_that_look_alike_are_alike, provisional_persons_get_a_type_and_a_maiden_name,
              ids_and_names_pair_by_position, a_register_completes_by_id_and_never_merges_by_name,
              a_word_can_change_its_meaning_within_a_file, scans_and_rows_meet_in_either_order,
              a_stored_scan_is_never_replaced, ids_rise_with_time_for_every_client,
              a_name_corrected_by_hand_is_asked_about_no_more);
}
