/* An export that comes back brings only what was edited in it. */
#include <string.h>

#include "family.h"
#include "letters.h"

#define KINDS WORDS("tags", "persons", "relationships", "documents", "transcriptions", "journeys")
#define OF_A(what) "select " what " from documents d where source_ref = 'A'"
#define TAGS_OF_A                                                                                  \
    OF_A("(select string_agg(name, ' ' order by name) from document_tags join tags t on t.id = "   \
         "tag_id where document_id = d.id)")

static const char *export(const char *kind)
{
    return RUN(0, "export", kind).out;
}

static const char *bring(const char *sheet)
{
    return load_as("export.csv", sheet);
}

/* As the first release wrote it. */
static const char *unstamped(const char *sheet)
{
    return replaced(sheet, "as_exported", "rejected_line");
}

START_TEST(an_old_export_takes_nothing_back_and_revives_nothing)
{
    load("tag_path,tag_name\nT/x,x\nT/y,y\n");
    load("person_id,first_name,last_name,maiden_name\nulla,Ulla,Ost,Feld\nursel,Ursel,Ost,\n");
    load("person_id,related_person_id,type\nida,max,OTHER\n");
    load("index,sender_person_id,tags\nC,ursel,T/y\n");
    for (const char *const *kind = KINDS; *kind; kind++)
        put(TEXT("old/%s.csv", *kind), _i ? unstamped(export(*kind)) : export(*kind));

    load("index,location,date,tags,sender_person_id,summary\nA,Celle,1930,c,max,\n");
    load("person_id,maiden_name,birth_place\nulla,Moor,Stade\n");
    load("index,block,text,mention_person_ids\nA,1,neu,max\n");
    load("journey,title,position,index,note\nk,Neu,1,A,anders\n");
    RUN(0, "person", "merge", "ursel", "ulla");
    RUN(0, "document", "delete", "B");
    execute("delete from tags where name = 'y'; delete from person_relationships;"
            "update tags set name = 'z' where name = 'x'; update documents set box = 'K1'");
    const char *before = snapshot();
    EXPECT_NOT_IN(COUNTS("import", "old"), "ated");
    EXPECT_SAME(snapshot(), before);
    EXPECT(questions(), "");
}

START_TEST(edited_cells_are_hand_edits)
{
    const char *sheet = replaced(replaced(export("documents"), "Bonn", "Celle"), "a|b", "b|neu");
    sheet = replaced(replaced(sheet, "1921-03-04", "Mai 1922"), ",first,", ",,");
    load("index,tags,box\nA,a|b|c,K1\n");
    const char *before = snapshot();
    EXPECT(bring(_i ? unstamped(sheet) : sheet), "1 updated, 1 unchanged");
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);

    bring(_i ? unstamped(sheet) : sheet);
    EXPECT(bring(sheet), "2 unchanged");
    load(replaced(LETTERS, "a|b", "a|b|c|d"));
    EXPECT_ROWS(OF_A("place, date_start, date_precision, summary, box"),
                "Celle|1922-05-01|MONTH||K1");
    EXPECT_ROWS(TAGS_OF_A, "b c d neu");
    EXPECT(questions(), "");
}

START_TEST(an_edit_never_overwrites_a_later_one)
{
    const char *sheet = export("documents");
    bring(replaced(sheet, "Bonn", "Cele"));
    EXPECT(bring(replaced(sheet, "Bonn", "Celle")), "1 updated, 1 unchanged");
    execute("update documents set place = 'Hand' where source_ref = 'A'");
    EXPECT(bring(replaced(sheet, "Bonn", "Celle")), "2 unchanged");
    answer_all("edit_conflict", "keep");
    bring(replaced(sheet, "Bonn", "Celle"));
    EXPECT(questions(), "");
    EXPECT_ROWS(OF_A("place"), "Hand");
}

START_TEST(senders_and_receivers_are_edited_by_id_or_by_name)
{
    const char *sheet =
        replaced(export("documents"), "ida,Ida Lang,max,", "max|ida,Max Kurz|Ida Lang,,Ulla Ost");
    EXPECT(bring(sheet), "1 updated, 1 unchanged");
    EXPECT_ROWS(OF_A("(select source_ref from persons where id = sender_id), "
                     "(select source_ref from persons join document_co_senders on person_id = id), "
                     "(select alias from persons join document_receivers on person_id = id and "
                     "document_id = d.id)"),
                "max|ida|Ulla Ost");
}

START_TEST(what_a_spreadsheet_does_is_no_edit)
{
    load("index,box,location,date\nA,007,Lüneburg,1921-03-24\n");
    const char *sheet = export("documents");
    load("index,box,location,date\nA,8,Celle,1930\n");
    sheet = replaced(replaced(sheet, ",007,", ",7,"), "ü", "Ã¼");
    EXPECT(bring(replaced(replaced(sheet, "1921-03-24", "24.03.1921"), "1921-03-09", "9.3.21")),
           "2 unchanged");
    EXPECT(questions(), "");
}

START_TEST(a_row_follows_its_record_and_a_copied_row_is_new)
{
    load_as("Post.csv", NUMBERED(TAUFE, ERNTE));
    const char *sheet = export("documents");
    load_as("Post.csv", NUMBERED(UMZUG, TAUFE, ERNTE));
    const char *copy = replaced(strstr(sheet, "Post:2"), "Post:2", "Kopie");
    EXPECT(
        bring(TEXT("%s%s", replaced(replaced(sheet, "Celle", "Soltau"), "\nB,", "\nB-1,"), copy)),
        "1 created, 2 updated, 2 unchanged");
    EXPECT_ROWS("select source_ref, place from documents order by id",
                "A|Bonn;B-1|Kiel;Post:2|Soltau;Post:3|Lüneburg;Post:1|Stade;Kopie|Lüneburg");
}

START_TEST(new_columns_are_edits_and_missing_ones_are_not)
{
    const char *sheet = replaced(export("documents"), "location", "rejected_line");
    sheet =
        replaced(replaced(sheet, "index,", "Zustand,Transkription,index,"), "\nA,", "\ngut,,A,");
    EXPECT(bring(replaced(sheet, "\nB,", "\n,Liebe Ida,B,")), "2 updated");
    EXPECT_ROWS("select place, extra, left(text, 5) from documents d join transcription_blocks on "
                "document_id = d.id "
                "order by d.id",
                "Bonn|{\"Zustand\": \"gut\"}|@Ida ;Kiel|{}|Liebe");
}

START_TEST(every_kind_takes_edits)
{
    load("tag_path\nT/x\nU\n");
    EXPECT(bring(replaced(export("tags"), "T/x,x,T,T,", "T/x,y,T,U,")), "1 updated, 4 unchanged");
    EXPECT(bring(replaced(export("persons"), "Ida,Lang,,", "Ida,Berg,Ost,")),
           "1 updated, 1 unchanged");
    EXPECT(bring(replaced(export("transcriptions"), "ida|max", "ida")), "1 updated");
    EXPECT(
        bring(replaced(replaced(export("journeys"), "k,k,2,B", "k,Reise,2,B"), "j,1,A,", "j,1,B,")),
        "2 updated, 1 unchanged");
    EXPECT(bring(replaced(export("journeys"), "j,1,B,", "j,1,,")), "2 unchanged, 1 rejected");
    EXPECT(bring(replaced(export("journeys"), "j,1,B,", "j,1,Z,")), "2 unchanged, 1 rejected");
    EXPECT_IN(bring(replaced(export("tags"), "U,U,,,", "U,U,,T/x,")), "its own ancestor");
    RUN(0, "import", "1.csv", "3.csv", "4.csv");
    EXPECT_ROWS(
        "select (select p.name from tags t join tags p on p.id = t.parent_id where t.name = 'y'), "
        "(select last_name from person_name_aliases), (select left(text, 9) from "
        "transcription_blocks), "
        "(select count(*) from transcription_block_mentioned_persons), "
        "(select title from journeys where source_ref = 'k')",
        "U|Ost|@Ida Berg|1|Reise");
}

START_TEST(another_archive_takes_it_whole_and_then_only_its_edits)
{
    for (const char *const *kind = KINDS; *kind; kind++)
        put(TEXT("all/%s.csv", *kind), export(*kind));
    const char *ids = ask("select id from documents order by id");
    execute("drop schema accession, public cascade; create schema public");
    RUN(0, "import", "all");
    EXPECT_ROWS("select id from documents order by id", ids);
    load("index,location\nA,Celle\n");
    RUN(0, "document", "delete", "B");
    const char *before = snapshot();
    RUN(0, "import", "all");
    EXPECT_SAME(snapshot(), before);
}

void add_tests(Suite *suite)
{
    TCase *tcase = family_case(suite);
    ADD_TESTS(tcase, an_edit_never_overwrites_a_later_one,
              senders_and_receivers_are_edited_by_id_or_by_name, what_a_spreadsheet_does_is_no_edit,
              a_row_follows_its_record_and_a_copied_row_is_new,
              new_columns_are_edits_and_missing_ones_are_not, every_kind_takes_edits,
              another_archive_takes_it_whole_and_then_only_its_edits);
    tcase_add_loop_test(tcase, an_old_export_takes_nothing_back_and_revives_nothing, 0, 2);
    tcase_add_loop_test(tcase, edited_cells_are_hand_edits, 0, 2);
}
