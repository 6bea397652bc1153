/* A question is open once, and for as long as its cause. */
#include "family.h"

#define NAMESAKE "person_id,first_name,last_name\nyoung,Ida,Lang\n"
#define BY_NAME "index,sender_name,receiver_names\nC,Ida Lang,Ida Lang\n"
#define SENDER_OF_C "select count(sender_id) from documents where source_ref = 'C'"

/* The change leaves no question and no sender, and its undo asks again. */
static void expect_settled_by(const char *const *command)
{
    counts_of(command);
    EXPECT(questions(), "");
    EXPECT_IN(warnings(), "\"Ida Lang\" is no longer that of several persons");
    EXPECT_ROWS(SENDER_OF_C, "0");
    RUN(0, "undo", last_import());
    EXPECT(questions(), "ambiguous_receiver ambiguous_sender");
}

START_TEST(a_name_that_one_person_is_left_with_is_no_question_and_no_link)
{
    load(NAMESAKE);
    load(BY_NAME);
    expect_settled_by(WORDS("person", "delete", "young"));
    expect_settled_by(WORDS("person", "rename", "young", "--first-name", "Ute"));
    expect_settled_by(WORDS("import", put("r.csv", "person_id,last_name\nyoung,Berg\n")));

    execute("delete from persons where source_ref = 'young'");
    EXPECT(questions(), "");
}

START_TEST(the_candidates_are_those_who_have_the_name_now)
{
    load(NAMESAKE "third,Ida,Lang\n");
    load(BY_NAME);
    COUNTS("person", "delete", "young");
    EXPECT(questions(), "ambiguous_receiver ambiguous_sender");
    EXPECT_IN(RUN(0, "review", "--json").out,
              "\"candidates\": [\"Ida Lang [ida]\", \"Ida Lang [third]\"]");
}

START_TEST(a_doubtful_receiver_may_be_linked_by_hand)
{
    static const char link[] =
        "insert into document_receivers select d.id, p.id from documents d, persons p "
        "where d.source_ref = 'C' and p.source_ref = 'max'";
    load("index,receiver_names\nC,Ida Lang|Onkel?\n");
    EXPECT(questions(), "doubtful_name");
    execute(link);
    EXPECT(questions(), "");
    execute("delete from document_receivers using persons p "
            "where p.id = person_id and p.source_ref = 'max'");
    EXPECT(questions(), "doubtful_name");
}

START_TEST(a_deleted_letter_is_asked_about_once_however_often_its_row_changes)
{
    load("index,location\nC,Bonn\n");
    COUNTS("document", "delete", "C");
    load("index,location\nC,Kiel\n");
    load("index,location\nC,Jena\n");
    EXPECT(questions(), "edit_conflict");
    load("index,location\nC,Bonn\n");
    EXPECT(questions(), "");
    EXPECT_ROWS("select count(*) from documents where source_ref = 'C'", "0");
}

START_TEST(a_double_who_is_renamed_is_none)
{
    load("index,sender_name\nC,Eva Roth\n");
    load("person_id,first_name,last_name\neva,Eva,Roth\n");
    EXPECT(questions(), "possible_duplicate_person");
    COUNTS("person", "rename", "eva", "--last-name", "Blau");
    EXPECT(questions(), "");
    RUN(0, "undo", last_import());
    EXPECT(questions(), "possible_duplicate_person");
    execute("update persons set first_name = 'Edda' where provisional");
    EXPECT(questions(), "");
}

START_TEST(undo_notices_an_answer_to_what_the_import_asked)
{
    load(NAMESAKE);
    load(BY_NAME);
    const char *import = last_import();
    answer_all("ambiguous_sender", "young");
    const char *answer = last_import();
    EXPECT_IN(RUN(1, "undo", import).err, TEXT("import %s", answer));
    RUN(0, "undo", answer);
    RUN(0, "undo", import);
    EXPECT(questions(), "");
}

START_TEST(a_relationship_deleted_by_hand_stays_so_after_a_merge)
{
    static const char related[] = "person_id,related_person_id,type\ncopy,max,SPOUSE_OF\n";
    load("person_id,first_name,last_name\ncopy,Ida,Lange\n");
    load(related);
    execute("delete from person_relationships");
    COUNTS("person", "merge", "copy", "ida");
    EXPECT(load(related), "1 unchanged");
    EXPECT_ROWS("select count(*) from person_relationships", "0");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(family_case(suite), a_name_that_one_person_is_left_with_is_no_question_and_no_link,
              the_candidates_are_those_who_have_the_name_now,
              a_doubtful_receiver_may_be_linked_by_hand,
              a_deleted_letter_is_asked_about_once_however_often_its_row_changes,
              a_double_who_is_renamed_is_none, undo_notices_an_answer_to_what_the_import_asked,
              a_relationship_deleted_by_hand_stays_so_after_a_merge);
}
