/* Archives of released versions, which tests/releases/ holds as SQL. */
#include <stdlib.h>
#include <string.h>

#include "db/sql.h"
#include "harness.h"

#define STATE "table expected.state"
#define IN_RELEASE(name) source_path("tests/releases/072f14b/" name)
#define FILE_OF(name) IN_RELEASE("files/" name)

static const char *const scans[] = {"A-1.pdf", "1922-12-20_Spät_Lina.pdf"};

static void load_old_rows(const char *dump)
{
    execute("drop schema accession, public cascade; create schema public");
    execute(sql("schema/bootstrap.sql"));
    execute(sql("migrations/0001_archive.sql"));
    execute(sql("migrations/0002_bookkeeping.sql"));
    execute(slurp(dump));
}

/* Leaves the archive as 072f14b left it. */
static void load_old_archive(void)
{
    load_old_rows(IN_RELEASE("archive.sql"));
    for (size_t i = 0; i < COUNT_OF(scans); i++)
        put(ask(TEXT("select 'archive/store/' || file_path from documents "
                     "where original_filename = '%s'",
                     scans[i])),
            pdf(scans[i]));
}

static void open_old_archive(void)
{
    load_old_archive();
    const char *before = ask(STATE);
    RUN(0, "init");
    EXPECT_ROWS(STATE, before);
}

static void undo_to_before(int import)
{
    RUN(0, "undo", TEXT("%d", import));
    EXPECT_ROWS(STATE,
                ask(TEXT("select digest from expected.states where import_id = %d", import)));
}

static void expect_files_unchanged(void)
{
    const char *before = ask(STATE);
    const char *asked = questions();
    const char *counts =
        COUNTS("import", FILE_OF("tags.csv"), FILE_OF("persons.csv"), FILE_OF("later-persons.csv"),
               FILE_OF("relationships.csv"), FILE_OF("corrected.csv"), FILE_OF("Briefe.csv"),
               FILE_OF("keyless.csv"), FILE_OF("blocks.csv"), FILE_OF("journeys.csv"),
               put(scans[0], pdf(scans[0])), put(scans[1], pdf(scans[1])));
    EXPECT(counts, "4 unchanged; 6 unchanged; 2 unchanged; 3 unchanged; 7 unchanged; 2 unchanged; "
                   "2 unchanged; 2 unchanged; 2 unchanged; 3 unchanged");
    EXPECT_ROWS(STATE, before);
    EXPECT(questions(), asked);
}

START_TEST(an_old_archive_opens_whole)
{
    RUN(0, "verify");
    EXPECT(questions(), "ambiguous_receiver ambiguous_sender doubtful_name duplicate_key "
                        "edit_conflict edit_conflict possible_duplicate_person unreadable_date");
    EXPECT_IN(RUN(0, "show", "3").out, "from Ida Lang, to Max Kurz, 1921-03-04, Bonn, first");
    EXPECT_IN(RUN(0, "show", "12").out, "Köln");
}

START_TEST(its_files_load_unchanged_and_its_imports_can_still_be_undone)
{
    expect_files_unchanged();
    for (int import = 19; import > 10; import--)
        if (import != 17 && import != 18)
            undo_to_before(import);

    EXPECT_IN(RUN(1, "undo", "3").err, "the document \"A-2\" has been changed: summary");
    execute("update documents set summary = 'second' where source_ref = 'A-2';"
            "insert into document_tags select d.id, t.id from documents d, tags t "
            "where d.source_ref = 'A-5' and t.name = 'Meer';"
            "insert into person_relationships select a.id, b.id, 'SPOUSE_OF' from persons a, "
            "persons b where a.source_ref = 'max' and b.source_ref = 'eva'");
    for (int import = 10; import > 1; import--)
        undo_to_before(import);
    RUN(0, "undo", "1");
    EXPECT(snapshot(), "");
    EXPECT(COUNTS("import", FILE_OF("persons.csv"), FILE_OF("letters.csv")),
           "6 created; 7 created");
}

/* Without a matching fingerprint, each row is compared field by field with its converted base. */
START_TEST(its_bases_say_what_its_files_say)
{
    static const char *const relations[] = {"tags", "persons", "documents"};
    for (size_t i = 0; i < COUNT_OF(relations); i++)
        execute(TEXT("update accession.base_%s set fingerprint = gen_random_uuid() "
                     "where fingerprint is not null",
                     relations[i]));
    const char *steps = ask("select count(*) from accession.merge_steps");
    const char *before = ask(STATE);
    const char *asked = questions();
    EXPECT(COUNTS("import", FILE_OF("tags.csv"), FILE_OF("persons.csv"), FILE_OF("corrected.csv"),
                  FILE_OF("Briefe.csv"), FILE_OF("keyless.csv")),
           "4 unchanged; 6 unchanged; 7 unchanged; 2 unchanged; 2 unchanged");
    EXPECT_ROWS(STATE, before);
    EXPECT(questions(), asked);
    EXPECT_ROWS("select count(*) from accession.merge_steps", steps);
}

START_TEST(its_hand_edits_and_questions_still_count)
{
    const char *before = ask(STATE);
    EXPECT(load("index,location,summary,tags,receiver_names\n"
                "A-2,Mainz,other,Meer,Otto Fort\nA-5,Jena,fifth,Meer|Neu,Eva Roth\n"),
           "2 updated");
    const char *import = last_import();
    EXPECT_ROWS(
        "select place, summary, (select string_agg(name, ' ') from document_tags join tags "
        "on id = tag_id where document_id = d.id), (select count(*) from document_receivers "
        "where document_id = d.id) from documents d where source_ref in ('A-2', 'A-5') order by id",
        "Mainz|by hand|Meer|0;Jena|fifth|Neu|1");
    EXPECT_IN(RUN(1, "undo", "12").err, "\"A-2\" has been changed by a later import");
    RUN(0, "undo", import);
    EXPECT_ROWS(STATE, before);

    EXPECT(
        load(ask(
            "select 'review_id,answer' || string_agg(format(E'\\n%s,%s', id, case kind when "
            "'edit_conflict' then 'take' when 'ambiguous_sender' then 'jung' else 'keep' end), '') "
            "from accession.open_questions")),
        "8 updated");
    EXPECT(COUNTS("import", FILE_OF("corrected.csv")), "1 created, 6 unchanged");
    EXPECT_ROWS(
        "select summary, (select source_ref from persons where id = sender_id) from documents "
        "where source_ref in ('A-1', 'A-2', 'A-6') order by id",
        "first|jung;other|eva;sixth|max");
}

START_TEST(its_lists_are_known_by_their_rows)
{
    static const char keys[] = "select source_ref, date_start from documents "
                               "where source_ref like 'Briefe%' order by id";
    const char *before = ask(STATE);
    EXPECT(COUNTS("import", put("Lose Blätter.csv", slurp(FILE_OF("keyless.csv")))), "2 unchanged");
    EXPECT_IN(warnings(), "\"keyless.csv\"");

    EXPECT(load_as("Briefe neu.csv", "Nr.,Absender,sender_person_id,Datum\n"
                                     "1,Nora Neu,nora,1902-02-02\n2,Eva Roth,eva,1901-01-01\n"),
           "2 updated");
    EXPECT_ROWS(keys, "Briefe:2|1901-01-01;Briefe:1|1902-02-02");
    RUN(0, "undo", last_import());
    EXPECT_ROWS(STATE, before);

    EXPECT(load_as("Briefe.csv", "Nr.,Absender,Datum\n1,Theo Sand,1939-08-19\n2,Gesa Sand,1940\n"),
           "2 created");
    EXPECT_ROWS(keys, "Briefe:1|1901-01-01;Briefe:2|1902-02-02;"
                      "Briefe (2):1|1939-08-19;Briefe (2):2|1940-01-01");
}

START_TEST(its_scans_gain_pages_and_find_letters)
{
    const char *before = ask(STATE);
    RUN(0, "import", put("A-1_2.pdf", pdf("2")),
        put("l.csv", "index,file\nN,1922-12-20_Spät_Lina\n"));
    EXPECT_ROWS("select source_ref, sender_text, s.original_filename from document_scans s join "
                "documents d on d.id = document_id order by 1, position",
                "A-1|Ida Lang|A-1.pdf;A-1|Ida Lang|A-1_2.pdf;N|Lina Spät|1922-12-20_Spät_Lina.pdf");
    RUN(0, "undo", "21");
    RUN(0, "undo", "20");
    EXPECT_ROWS(STATE, before);
}

START_TEST(what_it_stored_apart_is_asked_about)
{
    load_old_archive();
    execute("insert into documents (source_ref) values ('1922-12-20_SPÄT_LINA')");
    EXPECT_IN(RUN(0, "review").out, "fits the letter \"1922-12-20_SPÄT_LINA\"");
    EXPECT(scan(scans[1]), "1 unchanged");
    EXPECT(answer_all("possible_duplicate_document", "merge"), "1 updated");
    EXPECT_ROWS("select source_ref from documents where file_hash is not null order by 1",
                "1922-12-20_SPÄT_LINA;A-1");
}

START_TEST(a_better_reading_makes_no_second_person_and_no_conflict)
{
    load_old_rows(source_path("tests/releases/072f14b-names/archive.sql"));
    const char *review = RUN(0, "review").out;
    EXPECT_IN(review, "\"Dr. Ida Lang\" (1 letter, 1811) may be \"Ida Lang\"");
    EXPECT_IN(review, "\"LANG Ida\" (1 letter) may be \"Ida Lang\"");
    EXPECT_IN(review, "\"Hans Moellenbeck\" (1 letter) may be \"Hans Möllenbeck\"");
    EXPECT_NOT_IN(review, "Udo Kurz");
    EXPECT_IN(review, "has no century. One answer settles all 2 letters.");

    const char *persons = ask("select id from persons order by id");
    const char *list = slurp(source_path("tests/releases/072f14b-names/letters.csv"));
    EXPECT(load_as("letters.csv", list), "2 updated, 4 unchanged");
    EXPECT_ROWS("select date_start, place from documents order by id",
                "1811-02-27|Bonn;|Bonn;|Ulm;|Ulm;1850-05-01|Kiel;1900-01-01|Kiel");
    EXPECT_ROWS("select id from persons order by id", persons);
    EXPECT_NOT_IN(questions(), "edit_conflict");
    EXPECT_NOT_IN(questions(), "missing");
    RUN(0, "undo", last_import());
    execute("update documents set (date_start, date_end, date_precision) = (null, null, 'UNKNOWN') "
            "where date_text like 'fin%'");
    RUN(0, "undo", "2");
    EXPECT(questions(), "");
}

START_TEST(an_old_archive_is_backed_up_and_restored)
{
    load_old_archive();
    const char *before = ask(STATE);
    RUN(0, "backup", "--out", "bag");
    execute("drop schema accession, public, expected cascade; create schema public");
    RUN(0, "restore", "bag", "--archive", "restored");
    EXPECT_ROWS(STATE, before);
    undo_to_before(19);
}

void add_tests(Suite *suite)
{
    TCase *old = database_case(suite);
    tcase_add_checked_fixture(old, open_old_archive, NULL);
    ADD_TESTS(old, an_old_archive_opens_whole,
              its_files_load_unchanged_and_its_imports_can_still_be_undone,
              its_bases_say_what_its_files_say, its_hand_edits_and_questions_still_count,
              its_lists_are_known_by_their_rows, its_scans_gain_pages_and_find_letters);
    ADD_TESTS(database_case(suite), what_it_stored_apart_is_asked_about,
              a_better_reading_makes_no_second_person_and_no_conflict,
              an_old_archive_is_backed_up_and_restored);
}
