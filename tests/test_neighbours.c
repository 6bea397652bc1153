/* Imports, corrections and undo beside other programs' columns, triggers and tables. */
#include <stdlib.h>
#include <string.h>

#include "db/sql.h"
#include "family.h"
#include "letters.h"
#include "scans.h"

#define RELEASE_FILE(name) source_path("tests/releases/072f14b/files/" name)

static void as_admin(const char *script)
{
    struct error error;
    AUTO(db_close)
    struct db *admin = connect_to(TEXT("%s user=archivist", getenv("ACCESSION_DATABASE")));
    ck_assert_msg(db_run(admin, script, &error), "%s", error.message);
}

static void expect_undo_restores(const char *before)
{
    RUN(0, "undo", last_import());
    EXPECT_SAME(snapshot(), before);
}

static void add_trigger(const char *when, const char *table, const char *body)
{
    execute(TEXT("create function on_%s() returns trigger language plpgsql as $$ begin %s; end $$;"
                 "create trigger theirs %s on %s for each row execute function on_%s()",
                 table, body, when, table, table));
}

START_TEST(added_columns_get_their_defaults_and_do_not_hinder_undo)
{
    execute("create domain state as text not null default 'new';"
            "do $$ declare t text; begin for t in select accession.public_tables() loop "
            "execute format('alter table %I add token uuid unique default gen_random_uuid(), add "
            "visible boolean default true, add state state, "
            "add serial_number int generated always as identity unique, add ratio float8 default "
            "1.0 / 3, "
            "add created_at timestamptz not null default clock_timestamp()', t); end loop; end $$");
    const char *before = snapshot();
    static const char letters[] = "index,sender_name,receiver_names,tags,transcription\n"
                                  "C,Udo Neu|Ida Lang,Max Kurz,T/x,Hallo\nA,Ida Lang,Udo Neu,c,\n";
    const char *const files[] = {"person_id,maiden_name\neva,Tal\nida,Berg\n",
                                 "person_id,related_person_id,type\nida,max,OTHER\n", letters,
                                 "index,block,text,mention_person_ids\nB,1,x,ida\n",
                                 "journey,position,index\nm,1,B\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        setenv("PGTZ", "America/Lima", true);
        EXPECT_IN(load(files[i]), "1 created");
        EXPECT_NOT_IN(snapshot(), "\"visible\": null");
        setenv("PGTZ", "Pacific/Auckland", true);
        expect_undo_restores(before);
    }
    const char *const *corrections[] = {WORDS("person", "merge", "max", "ida"),
                                        WORDS("person", "delete", "ida"),
                                        WORDS("document", "delete", "A")};
    for (size_t i = 0; i < COUNT_OF(corrections); i++) {
        setenv("PGTZ", "America/Lima", true);
        EXPECT(counts_of(corrections[i]), "1 deleted");
        setenv("PGTZ", "Pacific/Auckland", true);
        expect_undo_restores(before);
    }
    for (int import = 4; import; import--)
        RUN(0, "undo", TEXT("%d", import));
}

START_TEST(undo_respects_an_edit_in_a_column_added_before_or_after)
{
    execute("alter table documents add remark text default 'none'; alter table document_tags add "
            "weight int");
    load("index,tags\nC,a\n");
    const char *import = last_import();
    execute("alter table documents add shelf text");
    static const char *const edits[][3] = {
        {"update documents set remark = 'mine'", "update documents set remark = 'none'",
         "remark in documents"},
        {"update documents set shelf = 'mine'", "update documents set shelf = null",
         "shelf in documents"},
        {"update document_tags set weight = 2", "update document_tags set weight = null",
         "weight in document_tags"}};
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        execute(edits[i][0]);
        EXPECT_IN(RUN(1, "undo", import).err, TEXT("\"C\" has been changed: %s", edits[i][2]));
        execute(edits[i][1]);
    }
    RUN(0, "undo", import);

    load("index,location,tags\nA,Köln,a|b|c\n");
    execute("update documents set remark = 'mine'; update document_tags set weight = 2");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "has been changed: weight");
    execute("update document_tags set weight = null");
    RUN(0, "undo", last_import());
    EXPECT_ROWS("select place, remark from documents where source_ref = 'A'", "Bonn|mine");
}

START_TEST(what_a_trigger_stores_is_no_edit_for_undo)
{
    execute("alter table documents add updated_at timestamptz, add slug text");
    add_trigger("before insert or update", "documents",
                "new.updated_at := clock_timestamp(); new.slug := lower(new.source_ref); "
                "new.box := upper(new.box); return new");
    load("index,box,location\nC,b1,Ulm\n");
    const char *first = last_import();
    EXPECT(load("index,box,location\nC,b1,Rom\nA,b2,Bonn\n"), "2 updated");
    RUN(0, "undo", last_import());
    EXPECT_ROWS("select box, place, slug from documents order by id", "|Bonn|a;|Kiel|;B1|Ulm|c");
    RUN(0, "undo", first);
}

START_TEST(a_trigger_that_drops_or_refuses_rows_refuses_the_file)
{
    const char *before = snapshot();
    add_trigger("before insert or update", "persons",
                "if new.last_name = 'Nein' then raise 'not here'; end if; return null");
    EXPECT(load("person_id\neva\n"),
           "refused: a trigger or rule on the table persons let only 0 of 1 rows through");
    EXPECT_IN(load("person_id,last_name\nida,Neu\n"), "let only 0 of 1");
    EXPECT(load("person_id,last_name\neva,Nein\n"), "refused: not here");
    EXPECT_SAME(snapshot(), before);
}

START_TEST(rows_that_refer_to_ours_are_moved_and_restored_however_deep)
{
    execute("create table notes (id int generated always as identity primary key, about text "
            "references persons (source_ref) "
            "on delete cascade, answers int references notes on delete cascade, made timestamptz "
            "default now());"
            "create table likes (note int references notes on delete cascade, who text);"
            "create table loans (id serial primary key, borrower uuid references persons on delete "
            "set null);"
            "create table marks (document_id uuid, person_id uuid, primary key (document_id, "
            "person_id), "
            "foreign key (document_id, person_id) references document_receivers on delete cascade);"
            "insert into notes (about, answers) values ('max', null), ('ida', 1), ('ida', 2);"
            "insert into likes values (3, 'x'), (3, 'x'); insert into loans (borrower) select id "
            "from persons;"
            "insert into marks table document_receivers");
    const char *before = snapshot();
    EXPECT_IN(RUN(0, "person", "delete", "max", "--dry-run").out, "likes");
    EXPECT(COUNTS("person", "delete", "max"), "1 deleted");
    EXPECT_ROWS("select (select count(*) from notes), (select count(*) from likes), "
                "count(borrower) from loans",
                "0|0|1");
    expect_undo_restores(before);

    EXPECT(COUNTS("person", "merge", "max", "ida"), "1 deleted");
    EXPECT_ROWS("select (select count(*) from notes where about = 'ida'), count(distinct "
                "borrower), count(borrower) from loans",
                "3|1|2");
    expect_undo_restores(before);

    EXPECT(load("index,receiver_person_ids\nA,\n"), "1 updated");
    expect_undo_restores(before);

    load("index,receiver_person_ids\nA,max|ida\n");
    execute("insert into marks table document_receivers on conflict do nothing");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "rows in marks refer to what it made");
}

START_TEST(rows_without_a_key_are_moved_but_not_moved_back)
{
    execute("create table portraits (person_id uuid references persons on delete cascade);"
            "insert into portraits select id from persons");
    RUN(0, "person", "merge", "max", "ida");
    EXPECT_ROWS("select count(*), count(distinct person_id) from portraits", "2|1");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "rows in portraits were changed or deleted");
}

START_TEST(a_table_that_we_may_not_read_is_named_only_if_it_is_touched)
{
    as_admin("create schema theirs; create table theirs.comments (id serial primary key, "
             "document_id uuid references documents on delete cascade, "
             "person_id uuid references persons on delete cascade)");
    const char *before = snapshot();
    const char *const *requests[] = {WORDS("document", "delete", "A"),
                                     WORDS("person", "merge", "max", "ida"),
                                     WORDS("import", put("c.csv", "index\nC\n"))};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        run_words(0, requests[i]);
        expect_undo_restores(before);
    }

    RUN(0, "import", "c.csv");
    as_admin("insert into theirs.comments (document_id, person_id) select d.id, p.id from "
             "documents d, persons p");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "theirs.comments");
    EXPECT_IN(RUN(1, "person", "merge", "max", "ida").err,
              "rows in theirs.comments refer to the person");
    RUN(0, "document", "delete", "A");
    EXPECT_IN(RUN(1, "undo", last_import()).err, "theirs.comments");
}

START_TEST(a_large_first_load_keeps_to_their_triggers_and_keys)
{
    static const char *const theirs[] = {
        "create function look() returns trigger language plpgsql as 'begin return null; end';"
        "create constraint trigger look after insert on documents deferrable initially deferred "
        "for each row execute function look()",
        "drop trigger look on documents; create table loans (document_id uuid references "
        "documents)"};
    put("big.csv",
        ask("select 'index' || string_agg(E'\\n' || n, '') from generate_series(1, 10000) n"));
    const char *key = ask("select 'documents_pkey'::regclass::oid");
    for (size_t i = 0; i < COUNT_OF(theirs); i++) {
        execute(theirs[i]);
        EXPECT(COUNTS("import", "big.csv"), "10000 created");
        EXPECT_ROWS("select 'documents_pkey'::regclass::oid", key);
        RUN(0, "undo", last_import());
    }
}

START_TEST(the_servers_time_outs_change_nothing)
{
    execute("do $$ declare name text; begin for name in select s.name from pg_settings s where "
            "s.name in "
            "('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout', "
            "'idle_session_timeout') "
            "loop execute format('alter database %I set %I = 500', current_database(), name); end "
            "loop; end $$");
    add_trigger("before insert", "documents", "perform pg_sleep(0.6); return new");
    EXPECT(load("index\nA\n"), "1 created");
    AUTO(db_close) struct db *own = connect_to(getenv("ACCESSION_DATABASE"));
    EXPECT(ask_of(own, "select current_setting('idle_session_timeout'), "
                       "current_setting('idle_in_transaction_session_timeout')"),
           "0|0");
}

START_TEST(a_preview_of_many_files_takes_no_more_locks_than_one_of_few)
{
    for (int n = 0; n < 150; n++)
        put(TEXT("many/%d.csv", n), TEXT("index,tags\nA-%d,t\n", n));
    EXPECT_NOT_IN(COUNTS("import", "many", "--dry-run"), "refused");
}

/* Every word of the routines, as a column that nothing can be compared with. */
static void add_columns_named_like_our_words(void)
{
    AUTO(buffer_free) struct buffer all = {0};
    for (const struct sql_file *file = sql_files; file->name; file++)
        if (!strstr(file->name, "migrations/"))
            buffer_add_text(&all, file->text);
    struct error error;
    ck_assert(
        db_do(database,
              "create temp table names as select distinct word[1] as name from regexp_matches("
              "regexp_replace($1, '--[^\\n]*|accession\\.\\w+', '', 'g'), '\\m[a-z][a-z_]{2,}\\M', "
              "'g') word "
              "except select word from pg_get_keywords() where catcode = 'R' "
              "except values ('ctid'), ('tableoid')",
              PARAMS(all.data), &error));
    execute("do $$ declare t text; begin for t in select accession.public_tables() loop execute "
            "(select format('alter table %I %s', t, string_agg(format('add if not exists %I "
            "point', name), ', ')) "
            "from names); end loop; end $$");
}

/* Goes through every kind of file, question and correction, and returns all the counts. */
static const char *live_through_everything(void)
{
    struct buffer out = {0};
#define NOTE(text) buffer_add_item(&out, "\n", text)
    NOTE(COUNTS("import", RELEASE_FILE("persons.csv"), RELEASE_FILE("relationships.csv"),
                RELEASE_FILE("letters.csv"), RELEASE_FILE("keyless.csv"),
                RELEASE_FILE("blocks.csv"), RELEASE_FILE("journeys.csv"), put("A-1.pdf", pdf("1")),
                put("box/A-1.pdf", pdf("2")), put("box/sub/1922_Spät_Lina.pdf", pdf("3")), "box",
                "--subfolder-tags"));
    NOTE(COUNTS(
        "import", RELEASE_FILE("tags.csv"), RELEASE_FILE("later-persons.csv"),
        source_path("samples/1-vocabulary.rdf"),
        put("v.rdf", "<RDF xmlns:s='http://www.w3.org/2004/02/skos/core#'><s:Concept about='p'/>"
                     "<s:Concept about='q'/><s:Concept about='r'><s:broader resource='p'/>"
                     "<s:broader resource='q'/></s:Concept></RDF>"),
        put("tree.json",
            "{\"persons\": [{\"rowId\": 1, \"personId\": \"alt\", \"birthYear\": 1862}]}")));
    long before_edit = strtol(last_import(), NULL, 10);
    execute("update documents set summary = 'mine' where source_ref = 'A-2'");
    NOTE(COUNTS("document", "delete", "A-6"));
    NOTE(COUNTS("import", RELEASE_FILE("corrected.csv"),
                put("keyless.csv", "Absender,Datum\nEva Roth,1904\n"), "--collection", "keyless"));
    NOTE(load_as("Post.csv", NUMBERED(TAUFE, ERNTE, UMZUG)));
    NOTE(load_as("Post 2.csv", NUMBERED(ERNTE, TAUFE, HAFEN)));
    NOTE(answer_all("different_record", "add"));
    NOTE(load_as("Lose.csv", KEYLESS(MARKT, PAKET)));
    NOTE(load_as("Lose.csv", replaced(KEYLESS(MARKT, PAKET), "Leer", "Aurich")));
    NOTE(answer_all("missing_from_source", "merge"));
    NOTE(load(replaced(RUN(0, "export", "documents").out, "Aurich", "Norden")));
    NOTE(load("index,block,text,mention_person_ids\nA-3,1,@Ida Lang,alt|jung\nA-3,2,x,nobody\n"));
    NOTE(load("journey,position,index,note\nj,1,A-2,new\n"));
    NOTE(DROP("S-1_2.pdf", "S-1_1.pdf", "S-02.pdf", "1930_Kurz_Max_an_Roth_Eva.pdf", "S-3.pdf"));
    NOTE(load("index,file\nS-1,1930_Kurz_Max_an_Roth_Eva|absent\nS-2,\n"));
    NOTE(answer_all("possible_duplicate_document", "merge"));
    NOTE(COUNTS("document", "merge", "A-3", "S-1"));
    NOTE(COUNTS("document", "delete", "S-3"));
    NOTE(DROP("S-3.pdf", "A-3_2.pdf"));
    NOTE(load(
        "index,sender,receiver_id,receiver,date\nP-1,\"Meier, Carl, "
        "1801-1870\",eva,Oma,1.3.10\nP-2,Dr. Karl O'Meier,eva,Oma,03/04/11\nP-3,K. Mayer,,,\n"));
    NOTE(answer_first("unreadable_date", "1873-1972"));
    NOTE(load_as("Fremd.csv", "Signatur,Hand,Datum,Schlagwort\nF-1,Eva Roth,1901,\"Meer, Neu\"\n"));
    NOTE(answer_all("unknown_column", "Hand"));
    NOTE(answer_all("ambiguous_receiver", "jung"));
    NOTE(load("person_id,first_name,last_name\nalt,Ida,Weiß\neva,Eva,Blau\n"));
    NOTE(COUNTS("person", "rename", "max", "--last-name", "Klein"));
    NOTE(COUNTS("person", "merge", "kopie", "max"));
    NOTE(COUNTS("person", "delete", "fort"));
    NOTE(questions());
    RUN(0, "review");
    static const char *const answers[][2] = {
        {"edit_conflict", "take"},      {"doubtful_name", "max"},
        {"unreadable_date", "1900"},    {"several_parents", "q"},
        {"ambiguous_mention", "take"},  {"possible_duplicate_person", "merge"},
        {"missing_from_source", "take"}};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        NOTE(answer_all(answers[i][0], answers[i][1]));
    NOTE(COUNTS("person", "merge", "alt", "jung"));

    static const char *const formats[] = {"letter.xml", "register.xml", "tree.ged", "aid.xml",
                                          "list.xls"};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        NOTE(COUNTS("import", source_path(TEXT("tests/formats/%s", formats[i]))));
    const char *letter = slurp(source_path("tests/formats/letter.xml"));
    NOTE(load_as("letter.xml", replaced(letter, "Lieber", "Bester")));

    static const char *const kinds[] = {"tags",      "persons",        "relationships",
                                        "documents", "transcriptions", "journeys"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        NOTE(load(RUN(0, "export", kinds[i]).out));
    RUN(0, "status");
    RUN(0, "verify");
    RUN(0, "export", "cmif");
    RUN(0, "export", "site", "--out", "site");
    RUN(0, "export", "scans", "--out", "scans");
    for (long import = strtol(last_import(), NULL, 10); import; import--) {
        if (import == before_edit)
            execute("update documents set summary = 'second' where source_ref = 'A-2'");
        RUN(0, "show", TEXT("%ld", import), "--html");
        NOTE(COUNTS("undo", TEXT("%ld", import)));
    }
    EXPECT(snapshot(), "");
#undef NOTE
    return keep(buffer_take(&out));
}

START_TEST(their_columns_may_have_any_name)
{
    const char *plain = live_through_everything();
    EXPECT_NOT_IN(plain, "refused");
    execute("drop schema accession, public cascade; create schema public");
    remove_tree("archive");
    remove_tree("box");
    RUN(0, "init");
    add_columns_named_like_our_words();
    EXPECT_SAME(live_through_everything(), plain);
}

void add_tests(Suite *suite)
{
    ADD_TESTS(family_case(suite), added_columns_get_their_defaults_and_do_not_hinder_undo,
              undo_respects_an_edit_in_a_column_added_before_or_after,
              what_a_trigger_stores_is_no_edit_for_undo,
              a_trigger_that_drops_or_refuses_rows_refuses_the_file,
              rows_that_refer_to_ours_are_moved_and_restored_however_deep,
              rows_without_a_key_are_moved_but_not_moved_back,
              a_table_that_we_may_not_read_is_named_only_if_it_is_touched);
    ADD_TESTS(database_case(suite), a_large_first_load_keeps_to_their_triggers_and_keys,
              the_servers_time_outs_change_nothing,
              a_preview_of_many_files_takes_no_more_locks_than_one_of_few,
              their_columns_may_have_any_name);
}
