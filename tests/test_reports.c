/* The review sheet, exports and reports. */
#include <stdlib.h>
#include <string.h>

#include "family.h"
#include "workbooks.h"

static const char *const kinds[] = {"tags",      "persons",        "relationships",
                                    "documents", "transcriptions", "journeys"};

static const char *answer(const char *kind, const char *text)
{
    return load(TEXT(
        "review_id,answer\n%s,\"%s\"\n",
        ask(TEXT("select min(id) from accession.open_questions where kind = '%s'", kind)), text));
}

/* Answers, checks the result, and checks that undo reopens the question. */
static void expect_answer(const char *kind, const char *text, const char *query, const char *rows)
{
    const char *before = snapshot();
    const char *open = questions();
    EXPECT(answer(kind, text), "1 updated");
    EXPECT_ROWS(query, rows);
    EXPECT_NOT_IN(questions(), kind);
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), open);
}

START_TEST(questions_about_people_are_answered_with_a_person)
{
    static const char sender[] = "select p.source_ref from documents d join persons p on p.id = "
                                 "sender_id where d.source_ref = 'C'";
    load("person_id,first_name,last_name,birth_date\nyoung,Ida,Lang,1894\n");
    load("index,sender_name,receiver_names\nC,Ida Lang,Ida Lang\nD,,Max?\n");
    EXPECT_IN(RUN(0, "review", "--json").out,
              "\"candidates\": [\"Ida Lang [ida]\", \"Ida Lang (1894-) [young]\"]");
    expect_answer("ambiguous_sender", "Ida Lang (1894-) [young]", sender, "young");
    expect_answer("ambiguous_sender", "Kurz, Max", sender, "max");
    expect_answer("ambiguous_sender", "Ignore", sender, "");
    expect_answer("ambiguous_receiver", "young", "select count(*) from document_receivers", "3");
    expect_answer("doubtful_name", "max", "select count(*) from document_receivers", "3");
    EXPECT(answer("ambiguous_sender", "Ida Lang"), "1 rejected");
    EXPECT(answer("ambiguous_sender", "nobody"), "1 rejected");
    EXPECT(answer("ambiguous_sender", "take"), "1 rejected");

    answer("ambiguous_sender", "young");
    load("index,sender_name,summary\nC,Ida Lang,changed\n");
    EXPECT_ROWS(sender, "young");
}

START_TEST(near_misses_are_offered_and_not_applied)
{
    load("person_id,first_name,last_name\nhans,Hans,Müller\n");
    scan("1921_Mueller_Hans.pdf");
    scan("1922_Hans_Müller.pdf");
    EXPECT_ROWS("select w.candidates from accession.questions q, accession.wording(q) w",
                "{\"Hans Müller [hans]\"};{\"Hans Müller [hans]\"}");
    EXPECT_ROWS("select count(sender_id) from documents where file_hash is not null", "0");
    EXPECT(answer("unknown_sender", "hans"), "1 updated");
}

START_TEST(every_other_kind_of_question_can_be_answered)
{
    execute("update documents set summary = 'mine' where source_ref = 'A'");
    load("index,summary\nA,theirs\nK,1\nK,2\n");
    load("index,date,sender_name\nC,bald,Eva Ost\n");
    load("person_id,first_name,last_name\neva,Eva,Ost\nyoung,Ida,Lang\n");
    load("index,block,text,mention_person_ids\nB,1,@Ida Lang,ida|young\n");
    COUNTS("person", "rename", "young", "--last-name", "Sommer");
    COUNTS("import", put("k.csv", "title,date\nx,1921\n"));
    COUNTS("import", put("k.csv", "title,date\ny,1921\n"));
    COUNTS("import", put("1/s.pdf", pdf("1")), put("2/s.pdf", pdf("2")));
    COUNTS("import", put("v.rdf", "<RDF xmlns:s='http://www.w3.org/2004/02/skos/core#'><s:Concept "
                                  "about='p'/><s:Concept about='q'/>"
                                  "<s:Concept about='r'><s:broader resource='p'/><s:broader "
                                  "resource='q'/></s:Concept></RDF>"));

    expect_answer("edit_conflict", "take", "select summary from documents where source_ref = 'A'",
                  "theirs");
    expect_answer("edit_conflict", "keep", "select summary from documents where source_ref = 'A'",
                  "mine");
    expect_answer(
        "unreadable_date", "Mai 1895",
        "select date_end, date_precision, date_text from documents where source_ref = 'C'",
        "1895-05-31|MONTH|bald");
    expect_answer("possible_duplicate_person", "merge",
                  "select count(*) from persons where provisional", "0");
    expect_answer("ambiguous_mention", "take",
                  "select text, version from transcription_blocks order by id desc limit 1",
                  "@Ida Sommer|2");
    expect_answer("missing_from_source", "take",
                  "select title from documents where title is not null", "y");
    expect_answer("several_parents", "q",
                  "select p.name from tags t join tags p on p.id = t.parent_id", "q");
    expect_answer("duplicate_key", "keep",
                  "select count(*) from documents where source_ref like 'K%'", "2");
    expect_answer("scan_name_taken", "keep", "select count(file_hash) from documents", "2");
    EXPECT(answer("unreadable_date", "später"), "1 rejected");
    EXPECT(answer("several_parents", "r"), "1 rejected");
    EXPECT(answer("duplicate_key", "merge"), "1 rejected");
}

START_TEST(a_deleted_record_can_be_let_back)
{
    COUNTS("document", "delete", "B");
    EXPECT(load("index,summary,tags\nB,again,a\n"), "1 unchanged");
    answer("edit_conflict", "take");
    EXPECT(load("index,summary,tags\nB,again,a\n"), "1 created");
    EXPECT_ROWS("select count(*) from document_tags", "3");
}

START_TEST(a_stale_answer_is_rejected_alone)
{
    execute("update documents set summary = 'mine'");
    load("index,summary,date\nA,theirs,bald\nB,theirs,1921-03-09\n");
    RUN(0, "review", "--out", "review.xlsx");
    RUN(0, "review", "--out", "review.csv");
    EXPECT(COUNTS("import", "review.xlsx", "review.csv"), "3 unchanged; 3 unchanged");
    const char *sheet =
        TEXT("review_id,check,answer\n%s\n99,,keep\n",
             ask("select string_agg(id || ',' || accession.check_of(q, w) || case kind when "
                 "'edit_conflict' then ',take' else ',1900' end, E'\n') from accession.questions "
                 "q, accession.wording(q) w"));
    execute("update documents set summary = 'mine again', date_start = '1930-01-01' where "
            "source_ref = 'A'");
    EXPECT(load(sheet), "1 updated, 3 rejected");
    EXPECT(load(sheet), "1 unchanged, 3 rejected");
    EXPECT_ROWS("select summary from documents order by id", "mine again;theirs");
    const char *shown = RUN(0, "show", last_import()).out;
    EXPECT_IN(shown, "has changed since this sheet was written");
    EXPECT_IN(shown, "is no longer open");
    EXPECT_IN(shown, "there is no question 99");
}

static void make_awkward_archive(void)
{
    load("tag_path\nT/a\nT/A\n");
    load("person_id,first_name,last_name,maiden_name,birth_date,Beruf\ntwin,Ida,Lang,Berg|Tal,um "
         "1890,@home\n");
    load("person_id,related_person_id,type\nida,max,SPOUSE_OF\n");
    load("index,key,sender_name,receiver_names,date,summary,tags\nC,7,Ida Lang|Eva Ost,Walter und "
         "Lisa Nord|N.N.,03/04/1921,=1+1,Waise\n"
         "D,,,,bald,\"'=x _x000A_\n<b>\",T/A\n,,Familie Ost,,vor 1900,<r>x</r>,\n");
    scan("A.pdf");
    execute("update documents set summary = 'mine', date_end = null where source_ref = 'B'; insert "
            "into journeys (title) values ('empty');"
            "insert into tags (name, parent_id) select 'moved', id from tags where name = 'Waise'");
}

static const char *export_all(const char *folder, const char *extension)
{
    put(TEXT("%s/.keep", folder), "");
    const char *all = "";
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        RUN(0, "export", kinds[i], "--out", TEXT("%s/%s.%s", folder, kinds[i], extension));
        all = TEXT("%s%s", all, RUN(0, "export", kinds[i]).out);
    }
    return all;
}

START_TEST(exports_change_nothing_in_their_own_archive)
{
    make_awkward_archive();
    const char *before = snapshot();
    const char *open = questions();
    export_all("out", "csv");
    export_all("out", "xlsx");
    EXPECT_NOT_IN(COUNTS("import", "out"), "ated");
    EXPECT(COUNTS("import", "2.csv"), "2 unchanged");
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), open);
    EXPECT_IN(slurp("out/documents.csv"), "\xef\xbb\xbfindex,");
    EXPECT_IN(slurp("out/documents.csv"), ",'=1+1,");
}

START_TEST(exports_load_into_an_equal_archive)
{
    static const char facts[] = "select (select count(*) from persons), (select count(*) from "
                                "tags), (select count(*) from document_receivers), "
                                "(select string_agg(concat(source_ref, summary, date_start, "
                                "date_end, date_precision, date_text, extra, file_hash), ';' "
                                "order by source_ref) from documents)";
    make_awkward_archive();
    const char *expected = ask(facts);
    export_all("csv", "csv");
    export_all("xlsx", "xlsx");
    size_t size = strlen(export_all("first", "csv"));
    for (int form = 0; form < 2; form++) {
        execute("drop schema accession, public cascade; create schema public");
        RUN(0, "import", form ? "xlsx" : "csv");
        EXPECT_ROWS(facts, expected);
        /* Records under their own ids may come in another order. */
        ck_assert_uint_eq(strlen(export_all("again", "csv")), size);
    }
}

START_TEST(a_report_shows_text_as_text_and_caps_its_lists)
{
    struct buffer file = {0};
    buffer_add_text(&file, "index,location,date,<i>\nA,\"<script>\033[2J\",1921-03-04,\n");
    for (int i = 0; i < 120; i++)
        buffer_add_format(&file, "N%d,,<b>%d,\n", i, i);
    load(keep(buffer_take(&file)));
    const char *page = RUN(0, "show", last_import(), "--html").out;
    EXPECT_IN(page, "<del>Bonn</del> → <ins>&lt;script&gt;");
    EXPECT_IN(page, "<dt>Kept as extra</dt><dd>&lt;i&gt;</dd>");
    EXPECT_IN(page, "Only the first 100 are listed");
    EXPECT_IN(page, "<title>1921: 1 letter</title>");
    EXPECT_NOT_IN(page, "<script");
    EXPECT_NOT_IN(page, "://");
    EXPECT_IN(RUN(0, "show", last_import()).out, "<script>\\u001b[2J");
}

static const char *report_of(const char *path)
{
    COUNTS("import", path);
    return RUN(0, "show", last_import(), "--html").out;
}

START_TEST(only_a_report_with_nothing_to_say_says_that_everything_went_in)
{
    EXPECT_IN(report_of(put("a.csv", "index\nC\n")), "Everything went into the archive: 1 row.");
    EXPECT_IN(report_of("a.csv"), "Nothing in the archive was changed by 1 row.");
    EXPECT_IN(report_of(put("b.csv", "index,date\nD,soon\n")), "needs a look: it left 1 question.");
    EXPECT_IN(report_of(put("c.csv", "index,date\nE,1900\nF,1900,x\n")),
              "1 of 2 rows could not be stored.");
    EXPECT_IN(report_of(put("d.csv", "index,location\nG,KÃ¶ln\n")), "it left 1 warning.");

    const char *page = report_of(put_xlsx("e.xlsx", "", "",
                                          WORDS("Eins", xlsx_rows("index,date\nH,1900\n"), "Leer",
                                                "", "Zwei", xlsx_rows("nothing,known\n"))));
    EXPECT_IN(page, "it left 1 warning.");
    EXPECT_IN(warnings(), "Zwei");
    EXPECT_NOT_IN(warnings(), "Leer");
}

START_TEST(warnings_are_in_the_json_and_on_standard_error)
{
    put("d.csv", "index,location\nG,KÃ¶ln\n");
    EXPECT_IN(RUN(0, "import", "--dry-run", "d.csv").out, "Text is damaged");
    struct result result = RUN(0, "import", "--json", "d.csv");
    EXPECT_IN(result.out, "\"warnings\": [\"Text is damaged, as in \\\"KÃ¶ln\\\" on line 2.");
    EXPECT_IN(result.err, "warning: \"d.csv\": Text is damaged");
    EXPECT_IN(RUN(0, "log", "--json").out, "\"warnings\": [\"Text is damaged");
    EXPECT_IN(RUN(0, "import", "--json", put("a.csv", "index\nC\n")).out, "\"warnings\": []");
}

START_TEST(a_report_lists_what_no_row_had_asked_for)
{
    COUNTS("import", put("a.csv", "index,sender_name,receiver_names,tags\n"
                                  "\"=\"\"007\"\"\",Ida Lnag,Max Kurz,a|Riese\n"));
    const char *said = RUN(0, "show", last_import()).out;
    EXPECT_IN(said, "New provisional persons\n- Ida Lnag\n\nNew tags\n- Riese\n\nRepairs\n- Keys");
    EXPECT_IN(RUN(0, "show", last_import(), "--html").out, "New provisional persons");

    RUN(0, "import", put("box/A.pdf", pdf("1")), put("box/stray.pdf", pdf("2")));
    EXPECT_IN(RUN(0, "show", last_import()).out, "Scans that found no letter\n- stray.pdf\n");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(family_case(suite), questions_about_people_are_answered_with_a_person,
              near_misses_are_offered_and_not_applied, every_other_kind_of_question_can_be_answered,
              a_deleted_record_can_be_let_back, a_stale_answer_is_rejected_alone,
              exports_change_nothing_in_their_own_archive, exports_load_into_an_equal_archive,
              a_report_shows_text_as_text_and_caps_its_lists,
              only_a_report_with_nothing_to_say_says_that_everything_went_in,
              warnings_are_in_the_json_and_on_standard_error,
              a_report_lists_what_no_row_had_asked_for);
}
