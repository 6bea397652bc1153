/* GEDCOM. */
#include <string.h>
#include <sys/types.h>

#include "inbox.h"

#define TREE source_path("tests/formats/tree.ged")
#define LINKS                                                                                      \
    "select a.first_name, type, b.first_name from person_relationships join persons a on a.id = "  \
    "person_id join persons b on b.id = related_person_id order by 1, 2, 3"
#define ALL_LINKS "Ida|PARENT_OF|Gesa;Otto|PARENT_OF|Gesa;Otto|SPOUSE_OF|Ida"

static const char *renumbered(const char *text, const char *from, const char *to)
{
    char *copy = keep(string_copy(text));
    for (char *at = copy; (at = strstr(at, "@I")); at++)
        if (strchr(from, at[2]))
            at[2] = to[strchr(from, at[2]) - from];
    return copy;
}

START_TEST(a_tree_is_one_import_of_persons_and_relationships)
{
    EXPECT(COUNTS("import", TREE), "6 created");
    EXPECT_ROWS(
        "select source_ref, first_name, last_name, alias, (select string_agg(type || ' ' || "
        "a.last_name, ',') from person_name_aliases a where person_id = id), birth_date, "
        "birth_date_text, birth_place, death_date_precision, notes from persons order by id",
        "tree:I1|Ida|Lang||MAIDEN_NAME Roth|1884-03-04|4 MAR 1884|Köln|APPROX|Kept the letters.;"
        "tree:I2|Otto|Lang||OTHER Lange||@#DJULIAN@ 1 JAN 1880||UNKNOWN|otto@example.org "
        "wrote\ntwice;"
        "tree:I3|Gesa|Müller||MAIDEN_NAME Lang|1908-01-01|INT 1908 (about eight at the "
        "time)||UNKNOWN|");
    EXPECT_ROWS("select extra from persons where first_name = 'Ida'",
                "{\"nickname\": \"Oma\", \"occupation\": \"Lehrerin, FROM 1905 TO 1910\"}");
    EXPECT_ROWS(LINKS, ALL_LINKS);
    EXPECT(questions(), "");
    EXPECT_IN(warnings(), "SOUR, links to persons who are not in the file, a family's MARR.");
    EXPECT(COUNTS("import", TREE), "6 unchanged");
    RUN(0, "undo", "1");
    EXPECT(snapshot(), "");
}

START_TEST(another_programs_numbers_double_nobody)
{
    RUN(0, "import", TREE);
    load_as("other.ged", renumbered(slurp(TREE), "123", "231"));
    EXPECT_ROWS("select first_name from persons order by id", "Ida;Otto;Gesa");
    EXPECT_ROWS(LINKS, ALL_LINKS);
    EXPECT(questions(), "");
}

START_TEST(somebody_else_under_a_number_gets_no_relatives)
{
    RUN(0, "import", TREE);
    const char *tree = slurp(TREE);
    const char *other =
        TEXT("%.*s0 @I3@ INDI\n1 NAME Udo /Berg/\n0 @F1@ FAM\n1 HUSB @I3@\n1 WIFE @I1@\n0 TRLR\n",
             (int)(strstr(tree, "0 @I3@") - tree), tree);
    EXPECT_IN(load_as("tree.ged", other), "1 rejected");
    EXPECT_ROWS(LINKS, ALL_LINKS);
    answer_all("different_record", "add");
    load_as("tree.ged", other);
    EXPECT_ROWS(LINKS, ALL_LINKS ";Udo|SPOUSE_OF|Ida");
}

START_TEST(a_shared_first_name_joins_nobody)
{
    RUN(0, "import", TREE);
    EXPECT(load("person_id,first_name,last_name\nida,Ida,Müller\n"), "1 created");
    EXPECT(load_as("other.ged", "0 HEAD\n0 @I1@ INDI\n1 NAME Otto /Berg/\n0 TRLR\n"), "1 created");
    EXPECT_ROWS("select last_name from persons order by id", "Lang;Lang;Müller;Müller;Berg");
}

START_TEST(a_tree_asks_about_the_persons_that_letters_made)
{
    load("index,sender\nA,Ida Lang\n");
    RUN(0, "import", TREE);
    EXPECT(answer_all("possible_duplicate_person", "merge"), "1 updated");
    EXPECT_ROWS("select birth_place from documents join persons p on p.id = sender_id", "Köln");
}

START_TEST(every_encoding_and_line_end_gives_the_same_name)
{
    static const char *const forms[][3] = {
        {"UTF-8", "UTF-8", "\n"},        {"UNICODE", "UTF-16", "\r\n"},
        {"UNICODE", "UTF-16BE", "\r"},   {"ANSI", "WINDOWS-1252", "\r\n"},
        {"ANSI", "UTF-8", "\n\r"},       {"IBMPC", "CP437", "\r\n"},
        {"MACINTOSH", "MACINTOSH", "\r"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *end = forms[i][2];
        put_encoded("t.ged",
                    TEXT("0 HEAD%s1 CHAR %s%s0 @I1@ INDI%s1 NAME Zoë /Grüßé/%s0 TRLR", end,
                         forms[i][0], end, end, end),
                    forms[i][1]);
        EXPECT(COUNTS("import", "t.ged"), i ? "1 unchanged" : "1 created");
        EXPECT(warnings(), "");
    }
    /* An accent comes before its letter, also at the end of a line. */
    EXPECT(load_as("t.ged", "0 HEAD\n1 CHAR ANSEL\n0 @I1@ INDI\n1 NAME Zo\xe8"
                            "e /Gr\xe8\n2 CONC u\xcf\xe2"
                            "e/\n0 TRLR\n"),
           "1 unchanged");
    EXPECT_ROWS("select first_name, last_name from persons", "Zoë|Grüßé");
}

START_TEST(a_damaged_tree_changes_nothing)
{
    const char *tree = slurp(TREE);
    EXPECT(load_as("t.ged", TEXT("%.*s", (int)(strstr(tree, "0 @F1@") - tree), tree)),
           "refused: the GEDCOM is cut off after line 32: it has no trailer");
    EXPECT_IN(load_as("t.ged", "0 HEAD\n0 @I1@ INDI\nNAME Ida\n0 TRLR\n"),
              "refused: line 3 is no GEDCOM");
    EXPECT_IN(load_as("t.ged", TEXT("%s%s", tree, tree)), "refused: line 44 follows");
    EXPECT(snapshot(), "");

    pid_t daemon = WATCH();
    drop("t.ged", "0 HEAD\n0 @I1@ INDI\n");
    let_a_round_pass();
    stop(daemon);
    EXPECT(files_in("archive/inbox"), "t.ged");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_tree_is_one_import_of_persons_and_relationships,
              another_programs_numbers_double_nobody,
              somebody_else_under_a_number_gets_no_relatives, a_shared_first_name_joins_nobody,
              a_tree_asks_about_the_persons_that_letters_made,
              every_encoding_and_line_end_gives_the_same_name, a_damaged_tree_changes_nothing);
}
