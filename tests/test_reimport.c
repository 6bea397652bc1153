/* Importing again, previews and undo. */
#include <stdlib.h>

#include "family.h"

#define FIRST "select place, summary from documents where source_ref = 'A'"
#define EDIT(assignment) execute("update documents set " assignment " where source_ref = 'A'")

START_TEST(absent_leaves_empty_clears_and_a_value_sets)
{
    EXPECT(load("index,summary,Zustand\nA,new,gut\n"), "1 updated");
    EXPECT(COUNTS("import", put("t.csv", "index,location,tags,Zustand\nA,,,\n"), "--blank=keep"),
           "1 unchanged");
    EXPECT_ROWS("select place, summary, extra, (select count(*) from document_tags) from documents "
                "where source_ref = 'A'",
                "Bonn|new|{\"Zustand\": \"gut\"}|3");
    EXPECT(load("{\"index\": \"A\", \"location\": null, \"tags\": [], \"Zustand\": \"\", \"date\": "
                "null}"),
           "1 updated");
    EXPECT_ROWS("select place, summary, extra, date_start, (select count(*) from document_tags) "
                "from documents where source_ref = 'A'",
                "|new|{}||1");
}

START_TEST(a_conflict_keeps_the_edit_and_is_asked_once)
{
    EDIT("summary = 'mine'");
    load("index,location,summary\nA,Köln,first\n");
    EXPECT(questions(), "");
    load("index,location,summary\nA,Köln,theirs\n");
    load("index,location,summary\nA,Ulm,theirs\n");
    EXPECT_ROWS(FIRST, "Ulm|mine");
    EXPECT(questions(), "edit_conflict");
    EXPECT_IN(RUN(0, "review").out, "edited to \"mine\", and the file now says \"theirs\"");
    EDIT("summary = 'theirs'");
    EXPECT(questions(), "");
    load("index,summary\nA,later\n");
    EXPECT_ROWS(FIRST, "Ulm|later");
}

START_TEST(a_file_that_goes_back_withdraws_its_conflict)
{
    EDIT("summary = 'mine'");
    load("index,summary\nA,theirs\n");
    load(LETTERS);
    EXPECT_ROWS(FIRST, "Bonn|mine");
    EXPECT(questions(), "");
}

START_TEST(a_date_merges_whole)
{
    EDIT("date_end = '1921-03-06'");
    load("index,date\nA,1930\n");
    EXPECT_ROWS("select date_start, date_end, date_text from documents where source_ref = 'A'",
                "1921-03-04|1921-03-06|1921-03-04");
    EXPECT(questions(), "edit_conflict");
}

START_TEST(a_word_keeps_its_meaning_while_the_row_keeps_the_word)
{
    load("index,sender_name,receiver_names,summary\nC,Ida Lang,Eva Ost,x\n");
    load("person_id,first_name,last_name\nyoung,Ida,Lang\n");
    execute("delete from persons where alias = 'Eva Ost'");
    EXPECT(load("index,sender_name,receiver_names,summary\nC,Ida Lang,Eva Ost|Max Kurz,y\nA,Ida "
                "Lang,Max Kurz,first\n"),
           "2 updated");
    EXPECT_ROWS(
        "select p.source_ref from documents d join persons p on p.id = sender_id order by d.id",
        "ida;max;ida");
    EXPECT_ROWS("select count(*) from persons", "3");
    EXPECT(questions(), "");
}

START_TEST(a_question_closes_when_the_file_is_mended)
{
    load("index,sender_name,receiver_names,date\nC,Ida?,Max?|Eva?,bald\n");
    EXPECT(questions(), "doubtful_name doubtful_name doubtful_name unreadable_date");
    load("index,sender_name,receiver_names,date\nC,Ida Lang,Eva?,1921\n");
    EXPECT_ROWS("select found from accession.open_questions", "Eva?");
}

START_TEST(every_kind_respects_hand_edits)
{
    load("tag_path,tag_name\nT/x,x\n");
    load("person_id,maiden_name\nida,Berg\n");
    load("person_id,related_person_id,type\nida,max,OTHER\n");
    execute("update tags set name = 'mine' where name = 'x'; update persons set last_name = 'Mine' "
            "where source_ref = 'max';"
            "update transcription_blocks set text = 'mine'; update journey_items set note = 'mine' "
            "where note is not null;"
            "delete from person_relationships; insert into person_name_aliases select id, 'Mine' "
            "from persons where source_ref = 'ida'");
    const char *before = snapshot();
    EXPECT(load("tag_path,tag_name\nT/x,X\n"), "1 unchanged");
    EXPECT(load("person_id,last_name\nmax,Other\n"), "1 unchanged");
    EXPECT(load("index,transcription\nA,other\n"), "1 unchanged");
    EXPECT(load("journey,position,note\nk,1,other\n"), "1 unchanged");
    EXPECT(load("person_id,related_person_id,type\nida,max,OTHER\n"), "1 unchanged");
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "edit_conflict edit_conflict edit_conflict edit_conflict");
    load("person_id,maiden_name\nida,Tal\n");
    EXPECT_ROWS("select last_name from person_name_aliases order by 1", "Mine;Tal");
}

START_TEST(deleting_or_rekeying_by_hand_is_an_edit_too)
{
    execute("delete from persons where source_ref = 'max'; update documents set source_ref = 'Z' "
            "where source_ref = 'A'");
    EXPECT(load(PEOPLE), "2 unchanged");
    EXPECT(load("person_id,last_name\nmax,Other\n"), "1 unchanged");
    EXPECT(questions(), "edit_conflict");
    EXPECT(load("index,summary\nA,new\n"), "1 updated");
    EXPECT_ROWS("select source_ref, summary from documents order by id", "Z|new;B|second");
}

START_TEST(a_row_made_by_hand_is_completed_and_not_overwritten)
{
    execute("insert into documents (source_ref, summary) values ('C', 'mine')");
    EXPECT(load("index,summary,location,date\nC,theirs,Ulm,1921\n"), "1 updated");
    EXPECT_ROWS("select summary, place, date_precision from documents where source_ref = 'C'",
                "mine|Ulm|YEAR");
}

START_TEST(an_edit_that_commits_during_the_import_is_seen)
{
    AUTO(db_close) struct db *editor = connect_to(getenv("ACCESSION_DATABASE"));
    ask_of(editor, "begin");
    ask_of(editor, "update documents set summary = 'mine' where source_ref = 'A'");
    ask_of(editor, "insert into documents (source_ref, summary) values ('C', 'mine')");
    pid_t importer =
        START("import", put("t.csv", "index,location,summary\nA,Köln,theirs\nC,Ulm,theirs\n"),
              "--lock-timeout", "600");
    UNTIL_ROWS(SOMEONE_WAITS, "t");
    ask_of(editor, "commit");
    ck_assert_int_eq(finish(importer), 0);
    EXPECT_ROWS("select place, summary from documents order by source_ref",
                "Köln|mine;Kiel|second;Ulm|mine");
    EXPECT(questions(), "edit_conflict edit_conflict");
}

START_TEST(blocks_and_journeys_follow_their_files)
{
    EXPECT(load("index,transcription\nA,neu\nB,\nC,drei\n"), "1 created, 1 updated, 1 unchanged");
    EXPECT(load("index,block,text,mention_person_ids\nA,1,neu,max\nZ,1,x,\nA,2,x,nobody\nA,0,x,\n"),
           "1 updated, 3 rejected");
    EXPECT_ROWS("select text, version, display_name from transcription_blocks left join "
                "transcription_block_mentioned_persons on block_id = id order by id",
                "neu|2|Max Kurz;drei|1|");
    EXPECT(load("journey,position,index,note\nk,1,B,\nk,2,A,worth "
                "reading\nk,3,,\nk,4,Z,\nk,5,,just a note\n"),
           "1 created, 2 updated, 2 rejected");
    EXPECT_ROWS("select position, d.source_ref, note from journey_items left join documents d on "
                "d.id = document_id "
                "where journey_id = (select id from journeys where source_ref = 'k') order by 1",
                "1|B|;2|A|worth reading;5||just a note");
}

START_TEST(a_dry_run_shows_each_file_after_the_last_and_leaves_nothing)
{
    const char *before = snapshot();
    const char *log = RUN(0, "log").out;
    put("box/a.csv", "index,location,tags\nA,Köln,a|c\nC,Ulm,\n");
    put("box/b.csv", "index,\"open\n");
    put("box/c.csv", "index,location\nC,Celle\n");
    put("box/C.pdf", pdf("C"));
    const char *shown = RUN(1, "import", "box", "--dry-run").out;
    EXPECT_IN(shown, "updated  A       place     Bonn  Köln\n");
    EXPECT_IN(shown, "updated  A       tag       b\n");
    EXPECT_IN(shown, "place  Ulm  Celle");
    EXPECT_IN(shown, "C.pdf (scans), 1 row: 1 updated");
    EXPECT_IN(RUN(0, "import", "box/a.csv", "--dry-run", "--json").out,
              "{\"import\": null, \"file\": \"a.csv\", \"kind\": \"documents\", \"outcome\": "
              "\"dry-run\"");
    EXPECT_SAME(snapshot(), before);
    EXPECT(RUN(0, "log").out, log);
    EXPECT(files_in("archive/store"), "");
}

START_TEST(undoing_everything_in_reverse_leaves_nothing)
{
    scan("A.pdf");
    scan("1921_Lang_Ida.pdf");
    load("tag_path\nT/a\n");
    load("person_id,related_person_id,type\nida,max,OTHER\n");
    for (int import = 8; import; import--)
        RUN(0, "undo", TEXT("%d", import));
    EXPECT(snapshot(), "");
    EXPECT_ROWS("select (select count(*) from accession.base_documents where is_current), (select "
                "count(*) from accession.base_persons where is_current)",
                "0|0");
    EXPECT(load(LETTERS), "2 created");
    EXPECT(scan("1921_Lang_Ida.pdf"), "1 created");
}

START_TEST(undo_refuses_and_lists_what_is_in_the_way)
{
    EDIT("summary = 'mine'");
    execute("delete from document_receivers where person_id = (select id from persons where "
            "source_ref = 'ida');"
            "create table loans (document_id uuid references documents on delete cascade);"
            "insert into loans select id from documents where source_ref = 'B'");
    const char *before = snapshot();
    const char *said = RUN(1, "undo", "2").err;
    EXPECT_IN(said, "the document \"A\" has been changed: summary");
    EXPECT_IN(said, "the document \"B\" has been changed: receivers");
    EXPECT_IN(said, "the document \"A\" is now used by 2 rows in journey_items");
    EXPECT_IN(said, "\"B\" is now used by 1 row in loans");
    EXPECT_IN(RUN(1, "undo", "1").err, "the person \"ida\" is now used by");
    EXPECT_SAME(snapshot(), before);
}

START_TEST(undo_sees_a_later_import_that_only_moved_a_base)
{
    load("person_id,alias\nulla,Tante\n");
    const char *first = last_import();
    execute("update persons set alias = 'Tantchen' where source_ref = 'ulla'");
    EXPECT(load("person_id,alias\nulla,Tantchen\n"), "1 unchanged");
    const char *second = last_import();
    execute("update persons set alias = 'Tante' where source_ref = 'ulla'");
    EXPECT_IN(RUN(1, "undo", first).err, "\"ulla\" has been changed by a later import");
    RUN(0, "undo", second);
    RUN(0, "undo", first);
    EXPECT_ROWS("select count(*) from accession.base_persons where is_current and key = 'ulla'",
                "0");
}

START_TEST(undo_leaves_other_edits_and_works_once)
{
    load("index,location\nA,Köln\n");
    const char *import = last_import();
    EDIT("summary = 'mine'");
    EXPECT_IN(RUN(0, "show", import).out, "place  Bonn  Köln");
    EXPECT(COUNTS("undo", import), "1 updated");
    EXPECT_ROWS(FIRST, "Bonn|mine");
    EXPECT_IN(RUN(1, "undo", import).err, "undone already");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "itself an undo");
    EXPECT_IN(RUN(1, "undo", "99").err, "no import 99");
    RUN(2, "undo", "last");
}

START_TEST(a_date_once_settled_survives_a_file_that_cannot_settle_it)
{
    load("index,date\nX,03/04/1921\nY,25/04/1921\n");
    COUNTS("import", put("p.csv", "person_id,birth_date\nulla,3.4.21\n"), "--two-digit-years",
           "1873-1972");
    const char *asked = questions();
    EXPECT(load("index,date\nX,03/04/1921\n"), "1 unchanged");
    EXPECT(COUNTS("import", "p.csv"), "1 unchanged");
    EXPECT(questions(), asked);
    EXPECT(load("index,date\nX,03/04/1921\nY,05/04/1921\n"), "1 updated, 1 unchanged");
    EXPECT_ROWS("select date_start, date_precision from documents where source_ref in ('X', 'Y') "
                "order by id",
                "1921-04-03|DAY;|UNKNOWN");
    EXPECT_IN(questions(), "unreadable_date");
}

static void answer_last(const char *answer)
{
    EXPECT(load(TEXT("review_id,answer\n%s,%s\n",
                     ask("select max(id) from accession.open_questions"), answer)),
           "1 updated");
}

#define ASKED_OF_X                                                                                 \
    "select kind, field from accession.open_questions where subject = 'X' order by id"

START_TEST(a_question_follows_its_name_and_an_answer_does_not_outlive_it)
{
    load("person_id,first_name,last_name\nu1,Ulla,Ost\nu2,Ulla,Ost\n");
    load("index,sender_name\nX,Udo Neu|Ulla Ost\n");
    load("index,sender_name\nX,Ulla Ost\n");
    EXPECT_ROWS(ASKED_OF_X, "ambiguous_sender|sender_id");
    answer_last("u1");
    load("index,sender_name\nX,Udo Neu?\n");
    EXPECT_ROWS(ASKED_OF_X, "edit_conflict|sender_id");
    answer_last("take");
    EXPECT_ROWS(ASKED_OF_X, "doubtful_name|sender_id");
}

START_TEST(a_conflict_that_was_answered_can_arise_again)
{
    load("index,location\nX,Bonn\n");
    for (int round = 0; round < 2; round++) {
        execute("update documents set place = 'Kiel' where source_ref = 'X'");
        load("index,location\nX,Ulm\n");
        EXPECT_ROWS(ASKED_OF_X, "edit_conflict|place");
        answer_last("take");
        load("index,location\nX,Rom\n");
    }
}

START_TEST(editing_an_exported_list_leaves_hand_made_links_alone)
{
    const char *original = "index,tags\nX,Alt|Berg\n";
    load(original);
    execute("insert into tags (name) values ('Hand'); update document_tags set tag_id = "
            "(select id from tags where name = 'Hand') where tag_id = (select id from tags where "
            "name = 'Berg')");
    EXPECT(load("index,tags,key_is_id\nX,Alt|Hand|Neu,\n"), "1 updated");
    load(original);
    EXPECT_ROWS("select name from tags t join document_tags on tag_id = t.id join documents d on "
                "d.id = document_id "
                "where d.source_ref = 'X' order by 1",
                "Alt;Hand;Neu");
}

START_TEST(a_register_completes_a_person_after_an_edited_export)
{
    load("index,sender_person_id,sender_name\nX,ulla,Ulla Ost\n");
    EXPECT(load("person_id,provisional,birth_place,key_is_id\nulla,true,Ulm,\n"), "1 updated");
    EXPECT(load("person_id,first_name,last_name\nulla,Ulla,Ost\n"), "1 updated");
    EXPECT_ROWS("select provisional, birth_place from persons where source_ref = 'ulla'", "f|Ulm");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(
        family_case(suite), absent_leaves_empty_clears_and_a_value_sets,
        a_conflict_keeps_the_edit_and_is_asked_once, a_file_that_goes_back_withdraws_its_conflict,
        a_date_merges_whole, a_word_keeps_its_meaning_while_the_row_keeps_the_word,
        a_question_closes_when_the_file_is_mended, every_kind_respects_hand_edits,
        deleting_or_rekeying_by_hand_is_an_edit_too,
        a_row_made_by_hand_is_completed_and_not_overwritten,
        an_edit_that_commits_during_the_import_is_seen, blocks_and_journeys_follow_their_files,
        a_dry_run_shows_each_file_after_the_last_and_leaves_nothing,
        undoing_everything_in_reverse_leaves_nothing, undo_refuses_and_lists_what_is_in_the_way,
        undo_sees_a_later_import_that_only_moved_a_base, undo_leaves_other_edits_and_works_once,
        a_date_once_settled_survives_a_file_that_cannot_settle_it,
        a_question_follows_its_name_and_an_answer_does_not_outlive_it,
        a_conflict_that_was_answered_can_arise_again,
        editing_an_exported_list_leaves_hand_made_links_alone,
        a_register_completes_a_person_after_an_edited_export);
}
