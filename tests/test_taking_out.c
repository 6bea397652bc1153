/* Exports of scans, of CMIF and of the catalogue's files. */
#include <unistd.h>

#include "inbox.h"
#include "scans.h"

#define HASHES                                                                                     \
    "select coalesce(d.source_ref, d.summary), d.sender_text, s.position, s.file_hash from "       \
    "documents d left join document_scans s on s.document_id = d.id order by 1, 3"

static void begin_anew(void)
{
    execute("drop schema accession, public cascade; create schema public");
    remove_tree("archive");
    RUN(0, "init");
}

START_TEST(scans_come_out_under_readable_names_and_go_in_again)
{
    load("index,file\nQ/"
         "1,b.pdf|a.pdf\nQ-1_1,c.pdf\nq-1,d.pdf\n\"..;|,\",e.pdf\nCON,f.pdf\nR,i.pdf|h.pdf\nNone,"
         "\n");
    load_as("keyless.csv", "sender,date,summary,file\nIda Lang,1921-03-04,keyless,g.pdf\n");
    DROP("a.pdf", "b.pdf", "c.pdf", "d.pdf", "e.pdf", "f.pdf", "g.pdf", "h.pdf", "i.pdf",
         "1930-01-02_Roth_Eva.pdf");
    const char *before = ask(HASHES);
    EXPECT_IN(RUN(0, "export", "scans", "--out", "out").out, "10 scans");
    const char *files = files_in("out");
    EXPECT_IN(files, "1921-03-04 - Ida Lang.pdf 1930-01-02_Roth_Eva.pdf CON_.pdf Q-1_1 [");
    EXPECT_IN(files, "].pdf R_1.pdf R_2.pdf documents.csv persons.csv q-1.pdf scan.pdf");
    EXPECT(slurp("out/R_2.pdf"), pdf("h.pdf"));

    EXPECT(COUNTS("import", "out"), "1 unchanged; 9 unchanged; 10 unchanged");
    EXPECT_ROWS(HASHES, before);
    begin_anew();
    RUN(0, "import", "out");
    EXPECT_ROWS(HASHES, before);
    RUN(0, "verify");
}

START_TEST(an_export_replaces_its_own_files_and_no_others)
{
    DROP("A.pdf", "B.pdf");
    put("theirs/index.html", "theirs");
    for (const char *const *kind = WORDS("scans", "site"); *kind; kind++) {
        EXPECT_IN(RUN(1, "export", *kind, "--out", "theirs").err, "holds other files");
        EXPECT_IN(RUN(2, "export", *kind, "--out", "archive/inbox/x").err, "lies within");
        EXPECT_IN(RUN(2, "export", *kind).err, "--out DIR");
        RUN(0, "export", *kind, "--out", *kind);
    }
    EXPECT(files_in("theirs"), "index.html");

    put("scans/notes.txt", "");
    COUNTS("document", "delete", "A");
    RUN(0, "export", "scans", "--out", "scans");
    EXPECT(files_in("scans"), "B.pdf documents.csv notes.txt");
    RUN(0, "export", "site", "--out", "site");
    EXPECT(files_in("site/scans"), ask("select file_path from documents"));
}

START_TEST(a_damaged_scan_is_named_and_the_others_are_written)
{
    DROP("A.pdf", "B.pdf");
    unlink(ask("select 'archive/store/' || file_path from documents where source_ref = 'A'"));
    execute("insert into documents (source_ref, file_path) values ('C', '../../accession.conf')");
    EXPECT_IN(RUN(1, "export", "scans", "--out", "out").err, "is missing or damaged");
    EXPECT(files_in("out"), "B.pdf documents.csv");
    RUN(1, "export", "site", "--out", "site");
    EXPECT_NOT_IN(slurp("site/data.js"), "accession.conf");
}

START_TEST(cmif_gives_the_same_letters_again)
{
    static const char letters[] =
        "select s.source_ref, s.last_name, s.person_type, d.date_start, d.date_end, "
        "d.date_precision, "
        "d.place, (select count(*) from document_co_senders where document_id = d.id), (select "
        "string_agg(last_name, ' ' order by last_name) from document_receivers join persons p on "
        "p.id = person_id where document_id = d.id) from documents d left join persons s on s.id = "
        "sender_id order by d.id";
    load("index,sender_person_id,sender_name,receiver_names,date,location\n"
         "A,gnd:100000001,Ida Lang,Max Kurz|Eva Roth,1921-03-04,Köln & <Deutz>\n"
         "B,viaf:42,Max Groß,,März 1922,\nC,,Muster & Co,Max Kurz,1923,\n"
         "D,,Eva Roth|Max Kurz,,um 1900,\nE,,,,1914-1918,\nF,,,,vor 1900,\nG,,,,,\n");
    const char *before = ask(letters);
    RUN(0, "export", "cmif", "--out", "out.xml");
    const char *cmif = slurp("out.xml");
    EXPECT_IN(cmif, "<persName ref=\"https://d-nb.info/gnd/100000001\">Ida Lang<");
    EXPECT_IN(cmif, "<date when=\"1922-03\">März 1922<");
    EXPECT_IN(cmif, "<orgName>Muster &#38; Co<");
    begin_anew();
    EXPECT(COUNTS("import", "out.xml"), "7 created");
    EXPECT_ROWS(letters, before);

    execute("update documents set place = U&'a\\0001b\\ffff'");
    EXPECT(COUNTS("import", "--dry-run", put("again.xml", RUN(0, "export", "cmif").out)),
           "7 created");
}

START_TEST(a_file_does_not_wait_for_the_catalogue)
{
    load("index\nA\n");
    execute("begin; lock table journeys");
    pid_t daemon = WATCH();
    UNTIL_ROWS("select count(*) from pg_locks where not granted", "1");
    drop("a.csv", "tag_path\nMeer\n");
    UNTIL_FILES("inbox", "");
    stop(daemon);
    execute("commit");
    EXPECT_ROWS("select name from tags", "Meer");
}

START_TEST(the_catalogue_can_be_turned_off)
{
    pid_t daemon = WATCH("--catalogue=off");
    UNTIL(exists("archive/review.xlsx"));
    let_a_round_pass();
    stop(daemon);
    ck_assert(!exists("archive/catalogue"));
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), scans_come_out_under_readable_names_and_go_in_again,
              an_export_replaces_its_own_files_and_no_others,
              a_damaged_scan_is_named_and_the_others_are_written, cmif_gives_the_same_letters_again,
              a_file_does_not_wait_for_the_catalogue, the_catalogue_can_be_turned_off);
}
