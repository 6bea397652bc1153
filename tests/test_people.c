/* People as catalogues write them, and the persons who may be one. */
#include "letters.h"

#define REGISTER                                                                                   \
    "person_id,first_name,last_name,birth_date,death_date\nida,Ida,Lang,1801,1870\n"               \
    "max,Max,Kurz,,\nnora,Nora,O’Berg,,\ndoc,Dr. Udo,Horn,,\n"

/* Each letter's senders, by source_ref or else by name. */
#define SENDERS                                                                                    \
    "select (select string_agg(coalesce(p.source_ref, accession.full_name(first_name, "            \
    "last_name)), '+' order by p.id <> sender_id) from persons p where p.id = sender_id or p.id "  \
    "in (select person_id from document_co_senders where document_id = d.id)) from documents d "   \
    "order by source_ref"

#define PAIRS                                                                                      \
    "select accession.person_name(candidates[1]), found from accession.open_questions where "      \
    "kind = 'possible_duplicate_person' order by id"

static void load_senders(const char *const *names)
{
    static int letters;
    AUTO(buffer_free) struct buffer rows = {0};
    for (; *names; names++)
        buffer_add_format(&rows, "A-%03d,\"%s\"\n", letters++, *names);
    EXPECT_NOT_IN(load(TEXT("index,sender\n%s", rows.data)), "rejected");
}
#define LOAD_SENDERS(...) load_senders(WORDS(__VA_ARGS__))

START_TEST(a_name_is_found_in_all_its_forms)
{
    load(REGISTER);
    LOAD_SENDERS("Frau Dr. Ida Lang", "KURZ Max", "Nora O'Berg", "Nora O’Berg", "Dr. Udo Horn",
                 "Lang, Ida\nKurz, Max", "Herr und Frau Max Kurz", "Max Kurz jun.", "Max Kurz",
                 "Ida und Max", "k. A.");
    EXPECT_ROWS(SENDERS, "ida;max;nora;nora;doc;ida+max;max+Frau Max Kurz;Max Kurz jun.;max;;");
    EXPECT_ROWS("select count(*) from documents where sender_text = e'Lang, Ida\\nKurz, Max'", "1");
    EXPECT(questions(), "doubtful_name");
    EXPECT_NOT_IN(load(RUN(0, "export", "documents").out), "ated");
}

START_TEST(life_dates_pick_and_rule_out)
{
    load(REGISTER "jung,Ida,Lang,1830,\n");
    LOAD_SENDERS("Ida Lang (1801-1870)", "Lang, Ida, 1830-1899", "Lang, Ida, 1901-1970", "Ida Lang",
                 "Eva Roth");
    LOAD_SENDERS("Eva Roth (1800-1850)");
    LOAD_SENDERS("Eva Roth (1900-1950)", "Otto Berg (1700-)", "Otto Berg (1750-)");
    EXPECT_ROWS("select coalesce(p.source_ref, birth_date_text) from documents d left join persons "
                "p on p.id = sender_id order by d.source_ref",
                "ida;jung;1901;;1800;1800;1900;1700;1750");
    EXPECT(questions(), "ambiguous_sender");
}

START_TEST(ids_in_one_cell_are_several_and_a_strange_name_is_asked_once)
{
    load(REGISTER);
    load("index,sender_id,sender,receiver_id,receiver\nA,\"ida, max\",Ida und Max,,\n"
         "B,ida,I. Lang,max,Opa\nC,gnd:1,Eva Roth,max,Opa\nD,gnd:1,Mutter,ida,unbekannt\n");
    EXPECT_ROWS(SENDERS, "ida+max;ida;gnd:1;gnd:1");
    EXPECT_IN(RUN(0, "review").out,
              "is linked to its person, Max Kurz. One answer settles all 2 letters.");
    load("index,receiver_id,receiver,tags\nB,max,Opa,new\n");
    EXPECT(questions(), "doubtful_name doubtful_name");
    answer_first("doubtful_name", "doc");
    EXPECT_ROWS(
        "select p.source_ref from document_receivers join persons p on p.id = person_id order by 1",
        "doc;doc;ida");
    EXPECT(questions(), "");
}

START_TEST(a_ditto_mark_is_the_cell_above)
{
    static const char list[] = "Nr.,sender_id,sender,date,location,date_precision\n"
                               "1,,dito,,Ulm,\n2,max,M. Kurz,3.4.1921,Bonn,\n3,,ders.,〃,s. o.,\n"
                               "4,,dto.,1922,do.,wrong\n";
    load(REGISTER);
    EXPECT(load_as("a.csv", list), "3 created, 1 rejected");
    EXPECT_IN(warnings(), "the cell above: 2 rows, from line 4");
    EXPECT_ROWS("select sender_text, sender_id is null, date_text, date_start, place from "
                "documents order by source_ref",
                "dito|t|||Ulm;M. Kurz|f|3.4.1921|1921-04-03|Bonn;ders.|f|〃|1921-04-03|Bonn");
    EXPECT(questions(), "doubtful_name");
    EXPECT(load(RUN(0, "export", "documents").out), "3 unchanged");
    EXPECT(load_as("a.csv", replaced(list, "max,M. Kurz", "ida,I. Lang")),
           "2 updated, 1 unchanged, 1 rejected");
    EXPECT_ROWS(SENDERS, ";ida;ida");
}

START_TEST(a_double_is_asked_about_whatever_brings_the_second)
{
    load("index,sender,date\nA,Hans Möllenbeck,1920\nB,Hans Möllenbeck,1925\nC,Eva Rothe,\n");
    load("index,sender,date\nD,Hans Moellenbeck,1921\n");
    const char *review = RUN(0, "review", "--json").out;
    EXPECT_IN(review, "(1 letter, 1921) may be \\\"Hans Möllenbeck\\\" (2 letters, 1920-1925).");
    EXPECT_IN(review, ask("select to_jsonb(array_agg(id order by id desc)) from persons where "
                          "first_name = 'Hans'"));

    load("person_id,first_name,last_name,maiden_name\neva,Eva,Blau,Rote\nudo,Udo,Lang,\n");
    COUNTS("person", "rename", "udo", "--first-name", "H.", "--last-name", "Mölenbeck");
    execute("insert into persons (first_name, last_name) values ('Otto', 'Schultz')");
    LOAD_SENDERS("Schulz Otto");
    EXPECT_ROWS(PAIRS " limit 2", "Hans Moellenbeck|Hans Möllenbeck;Eva Rothe|Eva Blau");
    EXPECT_IN(ask(PAIRS), "Hans Möllenbeck|H. Mölenbeck");
    EXPECT_IN(ask(PAIRS), "Schulz Otto|Otto Schultz");

    execute("update persons set last_name = 'Stein' where source_ref = 'udo'");
    EXPECT_NOT_IN(ask(PAIRS), "H. Mölenbeck");
    execute("update persons set first_name = 'Eva', last_name = 'Rohte' where source_ref = 'udo'");
    RUN(0, "init");
    EXPECT_IN(ask(PAIRS), "Eva Rothe|Eva Rohte");
}

START_TEST(nobody_is_asked_about_who_is_known_to_be_another)
{
    load("person_id,first_name,last_name\na,Ida,Meier\nb,Ida,Meyer\nc,Ida,Lang\nd,Ilse,Lang\n");
    load("index,sender_id,sender\nA,gnd:1,Max Kurz\nB,gnd:2,Max Kurz\nC,,I. Lang\nD,viaf:1,Otto "
         "Horn\nE,gnd:3,Otto Horn\n");
    EXPECT_ROWS(PAIRS, "Otto Horn|Otto Horn");
}

START_TEST(a_first_name_that_many_have_is_no_sign)
{
    LOAD_SENDERS("Johann Berg", "Johann Horn", "Johann Kurz", "Johann Roth", "Johann Stein",
                 "Johann Blau", "Johann Lang", "Johann Georg Lang", "Udo Weiß", "Udo Emil Weiß");
    EXPECT_ROWS(PAIRS, "Udo Weiß|Udo Emil Weiß");
}

START_TEST(merge_and_keep_are_remembered)
{
    LOAD_SENDERS("Meier, Carl", "Karl Mayer", "Maier, Karl");
    const char *before = snapshot();
    EXPECT(answer_all("possible_duplicate_person", "merge"), "3 updated");
    EXPECT_ROWS(SENDERS, "Carl Meier;Carl Meier;Carl Meier");
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);

    /* Mayer is not Meier, and so neither is whoever Mayer turns out to be. */
    load(ask("select 'review_id,answer\n' || id || ',keep' from accession.open_questions where "
             "found = 'Carl Meier' "
             "and accession.person_name(candidates[1]) = 'Karl Mayer'"));
    load(ask("select 'review_id,answer\n' || id || ',merge' from accession.open_questions where "
             "found = 'Karl Mayer'"));
    LOAD_SENDERS("Dr. Karl Maier");
    RUN(0, "init");
    EXPECT_ROWS(SENDERS, "Carl Meier;Karl Mayer;Karl Mayer;Karl Mayer");
    EXPECT(questions(), "");
}

START_TEST(many_persons_are_compared_like_few)
{
    AUTO(buffer_free) struct buffer rows = {0};
    for (int n = 0; n < 10500; n++)
        buffer_add_format(&rows, "p%d,Ida,%s%d,%d\n", n, n == 10499 ? "Mueller" : "Müller",
                          n % 10499, n % 2);
    load(TEXT("person_id,first_name,last_name,provisional\n%s", rows.data));
    LOAD_SENDERS("Ida Muller7000");
    EXPECT_ROWS(PAIRS, "Ida Mueller0|Ida Müller0;Ida Muller7000|Ida Müller7000");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_name_is_found_in_all_its_forms, life_dates_pick_and_rule_out,
              ids_in_one_cell_are_several_and_a_strange_name_is_asked_once,
              a_ditto_mark_is_the_cell_above, a_double_is_asked_about_whatever_brings_the_second,
              nobody_is_asked_about_who_is_known_to_be_another,
              a_first_name_that_many_have_is_no_sign, merge_and_keep_are_remembered,
              many_persons_are_compared_like_few);
}
