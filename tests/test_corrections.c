/* Renaming, merging and deleting. */
#include <stdlib.h>

#include "family.h"

#define BLOCK "select text, version from transcription_blocks order by id"
#define NAMES "select display_name from transcription_block_mentioned_persons order by 1"
#define AUDIT "select string_agg(kind, ' ' order by id) from audit_log"
#define RENAME(ref, first, last) "person", "rename", ref, "--first-name", first, "--last-name", last

static void expect_undo_restores(const char *before)
{
    ck_assert_str_ne(snapshot(), before);
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
}

START_TEST(a_rename_rewrites_mentions_and_outlasts_the_old_register)
{
    const char *before = snapshot();
    EXPECT(COUNTS(RENAME("ida", "Ida", "\\1 & $Sommer")), "1 updated");
    EXPECT_ROWS(BLOCK, "@Ida \\1 & $Sommer und @Max Kurz und @Ida Lang-Berg|2");
    EXPECT_ROWS(NAMES, "Ida \\1 & $Sommer;Max Kurz");
    EXPECT_ROWS(AUDIT, "PERSON_RENAMED");
    expect_undo_restores(before);
    COUNTS(RENAME("ida", "Ida", "Sommer"));
    EXPECT(load(PEOPLE), "2 unchanged");
    EXPECT(load(BLOCKS), "1 unchanged");
    EXPECT(COUNTS(RENAME("ida", "Ida", "Sommer")), "1 unchanged");
}

START_TEST(a_register_can_swap_names_and_spares_longer_ones)
{
    load("person_id,first_name,last_name\nlong,Ida,Lang Berg\n");
    load("index,block,text,mention_person_ids\nB,1,\"@Ida Lang Berg, @Ida Langä, (@Ida "
         "Lang)\",ida|long\nB,2,@Ida Lang,\n");
    load("person_id,first_name,last_name\nida,Max,Kurz\nmax,Ida,Lang\n");
    EXPECT(answer_all("different_record", "take"), "2 updated");
    EXPECT_ROWS(BLOCK, "@Max Kurz und @Ida Lang und @Ida Lang-Berg|2;@Ida Lang Berg, @Ida Langä, "
                       "(@Max Kurz)|2;@Ida Lang|1");
}

START_TEST(a_namesake_in_the_block_is_a_question)
{
    load("person_id,first_name,last_name\nyoung,Ida,Lang\n");
    load("index,block,text,mention_person_ids\nB,1,@Ida Lang an @Ida Lang,ida|young\n");
    COUNTS(RENAME("young", "Ida", "Sommer"));
    EXPECT_ROWS("select text from transcription_blocks order by id desc limit 1",
                "@Ida Lang an @Ida Lang");
    EXPECT(questions(), "ambiguous_mention");
}

START_TEST(the_rewrite_can_be_turned_off)
{
    COUNTS(RENAME("ida", "Ida", "Sommer"), "--mention-text", "keep");
    EXPECT_ROWS(BLOCK, "@Ida Lang und @Max Kurz und @Ida Lang-Berg|1");
}

START_TEST(a_locked_block_is_waited_for_and_then_rolls_the_rename_back)
{
    const char *before = snapshot();
    AUTO(db_close) struct db *editor = connect_to(getenv("ACCESSION_DATABASE"));
    ask_of(editor, "begin");
    ask_of(editor, "update transcription_blocks set text = text || '!', version = version + 1");
    EXPECT_IN(COUNTS(RENAME("ida", "Ida", "Sommer"), "--lock-timeout", "0.1"), "refused: conflict");
    EXPECT_SAME(snapshot(), before);
    EXPECT_ROWS(AUDIT, "");

    pid_t renamer = START(RENAME("ida", "Ida", "Sommer"), "--lock-timeout", "600");
    UNTIL_ROWS(SOMEONE_WAITS, "t");
    ask_of(editor, "commit");
    ck_assert_int_eq(finish(renamer), 0);
    EXPECT_ROWS(BLOCK, "@Ida Sommer und @Max Kurz und @Ida Lang-Berg!|3");
}

START_TEST(deleting_a_person_never_reaches_a_document)
{
    load("person_id,related_person_id,type\nmax,ida,OTHER\n");
    const char *before = snapshot();
    EXPECT(COUNTS("person", "delete", "ida"), "1 deleted");
    const char *by_command = snapshot();
    EXPECT_ROWS(
        "select sender_id is null, sender_text, metadata_complete from documents order by id",
        "t|Ida Lang|f;f|Max Kurz|t");
    EXPECT_ROWS(NAMES, "Max Kurz");
    EXPECT_ROWS(AUDIT, "PERSON_DELETED");
    expect_undo_restores(before);

    execute("delete from persons where source_ref = 'ida'");
    EXPECT_SAME(snapshot(), by_command);
    EXPECT_ROWS("select count(*) from pg_trigger where not tgisinternal", "0");
}

START_TEST(a_merge_moves_every_reference_and_redirects_later_rows)
{
    load("person_id,first_name,last_name,alias,maiden_name\nmax,Max,Kurz,Mäxchen,Ost\neva,Eva,Tal,,"
         "\n");
    load("person_id,related_person_id,type\nmax,ida,OTHER\neva,max,PARENT_OF\n");
    load("index,sender_person_id\nC,ida|max\n");
    const char *before = snapshot();
    EXPECT(COUNTS("person", "merge", "max", "ida"), "1 deleted");
    EXPECT_ROWS("select count(distinct sender_id), (select count(*) from document_receivers), "
                "(select count(*) from document_co_senders), "
                "(select count(*) from person_name_aliases), (select string_agg(type, '') from "
                "person_relationships) from documents",
                "1|2|0|1|PARENT_OF");
    EXPECT_ROWS(AUDIT, "PERSON_MERGED");
    expect_undo_restores(before);

    COUNTS("person", "merge", "max", "ida");
    EXPECT(load("person_id,first_name\nmax,Moritz\n"), "1 unchanged");
    load("index,sender_person_id,sender_name\nD,max,\nE,,MÄXCHEN\nB,eva,Eva Tal\n");
    EXPECT_ROWS(
        "select p.source_ref from documents d join persons p on p.id = sender_id order by d.id",
        "ida;eva;ida;ida;ida");
    EXPECT(questions(), "");
}

START_TEST(merging_namesakes_settles_their_letters)
{
    load("person_id,first_name,last_name\ntwin,Ida,Lang\n");
    scan("1921_Lang_Ida.pdf");
    COUNTS("person", "merge", "twin", "ida");
    EXPECT_ROWS("select metadata_complete from documents where file_hash is not null", "t");
    EXPECT(questions(), "");
}

START_TEST(deleting_a_document_keeps_items_with_a_note)
{
    scan("A.pdf");
    execute("insert into journey_items (journey_id, position, document_id, note) select "
            "journey_id, n + 4, document_id, note "
            "from (select journey_id, document_id from journey_items order by id limit 1) i, "
            "(values (1, ''), (2, ' ')) v (n, note)");
    const char *before = snapshot();
    EXPECT(COUNTS("document", "delete", ask("select id from documents where source_ref = 'A'")),
           "1 deleted");
    const char *by_command = snapshot();
    EXPECT_ROWS("select note, document_id is null from journey_items order by position",
                "worth reading|t;|f; |t");
    EXPECT_ROWS(AUDIT, "DOCUMENT_DELETED");
    EXPECT_IN(files_in("archive/store"), ".pdf");
    expect_undo_restores(before);

    execute("truncate audit_log; select delete_document(id) from documents where source_ref = 'A'");
    EXPECT_SAME(snapshot(), by_command);
    EXPECT_ROWS(AUDIT, "DOCUMENT_DELETED");
    EXPECT(COUNTS("import", "1.csv", "2.csv", "3.csv", "4.csv", "A.pdf"),
           "2 unchanged; 2 unchanged; 1 unchanged; 1 unchanged; 3 unchanged");
}

START_TEST(a_failure_midway_takes_the_clean_up_back_too)
{
    execute("create table loans (id serial primary key, document_id uuid references documents); "
            "insert into loans (document_id) select id from documents");
    const char *before = snapshot();
    EXPECT_IN(COUNTS("document", "delete", "A"), "violates foreign key constraint");
    struct error error;
    ck_assert(!db_run(database, "select delete_document(id) from documents", &error));
    EXPECT_SAME(snapshot(), before);
    EXPECT_ROWS(AUDIT, "");
}

START_TEST(the_schema_guards_journey_items)
{
    struct error error;
    ck_assert(!db_run(database, "delete from documents", &error));
    ck_assert(
        !db_run(database, "update journey_items set position = 0 where position = 2", &error));
    ck_assert(!db_run(database, "update journey_items set position = 1", &error));
    execute("begin; update journey_items set position = 1 where position = 2; update journey_items "
            "set position = 2 where note is not null; commit");
    EXPECT_ROWS("select position from journey_items where note is not null", "2");
}

START_TEST(rows_with_an_action_take_the_same_path)
{
    load("person_id\na\nb\nc\nd\ne\n");
    const char *before = snapshot();
    const char *text = "person_id,action,merge_into\na,merge,b\nb,MERGE,ida\nc,delete,\nd,merge,"
                       "e\ne,merge,d\nnobody,delete,\nmax,rename,\nida,merge,\nf,,\n";
    EXPECT(load(text), "1 created, 3 deleted, 5 rejected");
    EXPECT_ROWS("select source_ref from persons order by 1", "d;e;f;ida;max");
    expect_undo_restores(before);
    EXPECT(load("index,action\nB,delete\n"), "1 deleted");
    EXPECT(load("index,action\nB,delete\nA,merge\n"), "1 unchanged, 1 rejected");
}

START_TEST(a_bad_request_changes_nothing)
{
    const char *before = snapshot();
    EXPECT_IN(RUN(1, "person", "delete", "eva").err, "no person has the source_ref or id \"eva\"");
    EXPECT_IN(RUN(1, "person", "merge", "ida", "eva").err, "\"eva\"");
    EXPECT_IN(RUN(1, "person", "merge", "ida", "ida").err, "into itself");
    EXPECT_IN(RUN(1, "document", "delete", "Z").err, "no document");
    RUN(1, "document", "delete", "");
    RUN(1, RENAME("eva", "a", "b"));
    RUN(2, "person", "rename", "ida");
    EXPECT_IN(RUN(0, "document", "delete", "A", "--dry-run").out, "deleted  A, block 1");
    EXPECT_SAME(snapshot(), before);
    EXPECT(last_import(), "4");
}

START_TEST(merging_namesakes_settles_every_role)
{
    load("person_id,first_name,last_name\nu1,Ulla,Ost\nu2,Ulla,Ost\n");
    const char *asked = questions();
    load("index,sender_name,receiver_names\nX,Udo Neu|Ulla Ost,Ulla Ost\n");
    const char *before = snapshot();
    RUN(0, "person", "merge", "u2", "u1");
    EXPECT(questions(), asked);
    EXPECT_ROWS(
        "select count(*) from (table document_receivers union all table document_co_senders) l "
        "join persons on id = person_id where source_ref = 'u1'",
        "2");
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
}

START_TEST(undo_refuses_what_was_built_on_a_merge)
{
    load("person_id\nu1\n");
    load("person_id\nu2\n");
    const char *survivor = last_import();
    load("index,sender_person_id\nX,u1\n");
    const char *letter = last_import();
    RUN(0, "person", "merge", "u1", "u2");
    const char *merge = last_import();

    static const char *const later[] = {"index,sender_person_id\nY,u1\n",
                                        "index,sender_person_id\nX,u2\n"};
    for (size_t i = 0; i < COUNT_OF(later); i++) {
        load(later[i]);
        const char *import = last_import();
        EXPECT_IN(RUN(1, "undo", merge).err, i ? "\"X\" has been changed" : "has linked \"u1\"");
        RUN(0, "undo", import);
    }
    EXPECT_IN(RUN(1, "undo", survivor).err, "\"u1\" has been merged into the person \"u2\"");
    RUN(0, "undo", merge);
    RUN(0, "undo", letter);
    RUN(0, "undo", survivor);
}

START_TEST(merging_two_of_three_namesakes_settles_nothing)
{
    load("person_id,first_name,last_name\nu1,Ulla,Ost\nu2,Ulla,Ost\n");
    load("index,sender_name\nX,Ulla Ost\n");
    load("person_id,first_name,last_name\nu3,Ulla,Ost\n");
    RUN(0, "person", "merge", "u2", "u1");
    EXPECT_ROWS("select sender_id is null from documents where source_ref = 'X'", "t");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(family_case(suite), a_rename_rewrites_mentions_and_outlasts_the_old_register,
              a_register_can_swap_names_and_spares_longer_ones,
              a_namesake_in_the_block_is_a_question, the_rewrite_can_be_turned_off,
              a_locked_block_is_waited_for_and_then_rolls_the_rename_back,
              deleting_a_person_never_reaches_a_document,
              a_merge_moves_every_reference_and_redirects_later_rows,
              merging_namesakes_settles_their_letters, deleting_a_document_keeps_items_with_a_note,
              a_failure_midway_takes_the_clean_up_back_too, the_schema_guards_journey_items,
              rows_with_an_action_take_the_same_path, a_bad_request_changes_nothing,
              merging_namesakes_settles_every_role, undo_refuses_what_was_built_on_a_merge,
              merging_two_of_three_namesakes_settles_nothing);
}
