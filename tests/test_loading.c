/* Rows, keys and transactions. */
#include <stdlib.h>
#include <sys/resource.h>

#include "harness.h"
#include "workbooks.h"

#define DATES "select date_start, date_end, date_precision, date_text from documents order by id"

START_TEST(text_stays_text)
{
    load("index,summary,tags,Zu\"stand\n1,\"a\tb\n\\.\nc\",\"{x,\"\"y\\}\",\\N\n2,'); drop table "
         "documents; --,NULL,007\n");
    EXPECT_ROWS("select summary, extra ->> 'Zu\"stand' from documents order by id",
                "a\tb\n\\.\nc|\\N;'); drop table documents; --|007");
    EXPECT_ROWS("select name from tags order by id", "{x,\"y\\};NULL");
}

START_TEST(json_in_a_cell_is_text_too)
{
    load("person_id,notes,alias\nida,x,Oma\n");
    EXPECT(load("person_id,notes,alias\nida,\"{\"\"extra.a\"\": \"\"\"\"}, b: \",\n"), "1 updated");
    EXPECT_ROWS("select notes, alias is null, extra from persons", "{\"extra.a\": \"\"}, b:|t|{}");
}

START_TEST(days_of_every_century_are_stored_as_written)
{
    put("days.csv", ask("select 'index,date' || string_agg(E'\\n' || n || ',' || (date "
                        "'1000-01-01' + n * 59), '') "
                        "from generate_series(0, 6000) n"));
    EXPECT(COUNTS("import", "days.csv"), "6001 created");
    EXPECT_ROWS("select count(*) from documents where date_start::text = date_text and date_end = "
                "date_start",
                "6001");
}

START_TEST(a_word_counts_although_its_first_row_is_passed_over)
{
    load("index,tags,receiver_names\n1,Meer,Ida Lang\n");
    execute("delete from tags; delete from persons");
    EXPECT(load("index,tags,receiver_names,date_precision\n1,Meer,Ida Lang,\n2,Berg,Max Kurz,WEEK\n"
                "3,Berg|Meer,Max Kurz|Ida Lang,\n"),
           "1 created, 1 unchanged, 1 rejected");
    EXPECT_ROWS("select name from tags join document_tags on tag_id = id order by id", "Berg;Meer");
    EXPECT_ROWS("select alias from persons join document_receivers on person_id = id order by id",
                "Max Kurz;Ida Lang");
}

START_TEST(a_vocabulary_larger_than_memory_is_linked_whole)
{
    /* Each tag is written in two ways, and once more in the next row. */
    put("words.csv",
        ask("select 'index,tags' || string_agg(format(E'\\n%s,%s|%s|%s', n, repeat('a', 980) || n, "
            "repeat('A', 980) || n, repeat('a', 980) || n / 2), '') from generate_series(0, 10999) "
            "n"));
    EXPECT(COUNTS("import", "words.csv"), "11000 created");
    EXPECT_ROWS("select count(*), count(distinct tag_id), bool_and(ltrim(name, 'a')::integer in "
                "(d.source_ref::integer, d.source_ref::integer / 2)) from document_tags "
                "join tags t on t.id = tag_id join documents d on d.id = document_id",
                "21999|11000|t");
}

START_TEST(a_batch_of_scans_keeps_each_with_its_own_bytes)
{
    for (int n = 0; n < 60; n++)
        put(TEXT("scans/%d.pdf", n), n % 20 == 7 ? "%PDF-1.4 cut off" : pdf(TEXT("%d", n)));
    EXPECT(COUNTS("import", "scans"), "57 created, 3 rejected");
    for (int n = 0; n < 60; n += 3)
        if (n % 20 != 7)
            EXPECT(
                slurp(ask(TEXT(
                    "select 'archive/store/' || file_path from documents where source_ref = '%d'",
                    n))),
                pdf(TEXT("%d", n)));
    RUN(0, "verify");
}

START_TEST(a_bad_row_is_rejected_alone_with_its_line)
{
    static const char text[] = "person_id,first_name,person_type\na,\"Iä\nda\",\nb,Mäx,TEAPOT\n,"
                               "Eva,\nc,x,PERSON,stray\nd,\xff,\ne,a\0b,\n"
                               "a,Other,\nperson_id,first_name,person_type\nf,Ölga,group\n";
    put_bytes("people.csv", text, sizeof text - 1);
    EXPECT_IN(COUNTS("import", "people.csv", "--strict"),
              "refused: line 4: the person_type \"TEAPOT\"");
    EXPECT(snapshot(), "");
    EXPECT(COUNTS("import", "people.csv"), "2 created, 7 rejected");
    const char *said = RUN(1, "import", "people.csv").err;
    static const char *const causes[] = {"\"people.csv\", line 5: the row has no person_id",
                                         "line 6: the row has more cells",
                                         "line 7: the cell under \"first_name\" is not valid UTF-8",
                                         "line 8: the cell under \"first_name\" holds a NUL",
                                         "line 9: line 2 has the same key",
                                         "line 10: the row repeats the header"};
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        EXPECT_IN(said, causes[i]);
    EXPECT(load(TEXT("index,tags\n%s,a\n2,%s\n3,%s\n4,a\n", repeated("k", 3000),
                     repeated("t", 3000), repeated("a/", 65))),
           "1 created, 3 rejected");
}

START_TEST(a_broken_file_changes_nothing_and_the_next_still_loads)
{
    put("box/a.csv", TEXT("index,tags\n%sB,\"open\n", repeated("A,t\n", 30000)));
    put("box/b.xml",
        TEXT("<tags>\n%s<tag name='x'>\n</tags>", repeated("<tag name='a'/>\n", 3000)));
    put("box/c.csv", "person_id\nida\n");
    const char *counts = COUNTS("import", "box", "missing.csv");
    EXPECT_IN(counts, "refused: the XML is not well formed on line 3003");
    EXPECT_IN(counts, "; 1 created; refused: the quote opened on line 30002 is never closed; "
                      "refused: could not open it");
    EXPECT_ROWS("select (select count(*) from tags), (select count(*) from documents)", "0|0");
    EXPECT_ROWS("select count(*) from accession.imports where outcome = 'refused'", "3");
}

START_TEST(files_found_together_load_in_the_order_of_their_kinds)
{
    put("box/a.csv", "journey,position,index\nj,1,A\n");
    put("box/b.csv", "index,block,text\nA,1,x\n");
    put("box/c.pdf", pdf("c"));
    put("box/d.csv", "index,sender_name,tags\nA,Ida Lang,Meer\n");
    put("box/e.csv", "person_id,related_person_id,type\nida,max,spouse of\n");
    put_xlsx("box/f.xlsx", "", "",
             WORDS("S", xlsx_rows("person_id,first_name,last_name\nida,Ida,Lang\nmax,Max,Kurz")));
    put("box/g.jsonl", "{\"tag_path\": \"Reise/Meer\"}\n");
    RUN(0, "import", "box");
    EXPECT_ROWS("select string_agg(kind, ' ' order by id) from accession.imports",
                "tags persons relationships documents scans transcriptions journeys");
    EXPECT_ROWS("select (select count(*) from tags), (select count(*) from persons)", "2|2");
}

START_TEST(running_numbers_belong_to_their_catalogue)
{
    COUNTS("import", put("lang.csv", "Nr.,edition,sender\n1,I,a\n1,II,b\n"));
    COUNTS("import", put("kurz.csv", "key,sender\n1,c\n"));
    EXPECT(COUNTS("import", put("kurz (2).csv", "key,sender\n1,d\n")), "1 updated");
    EXPECT(COUNTS("import", "kurz.csv", "--collection", "Ost"), "1 created");
    EXPECT_ROWS("select source_ref, sender_text from documents order by id",
                "lang:I:1|a;lang:II:1|b;kurz:1|d;Ost:1|c");
}

START_TEST(a_repeated_key_is_a_copy_or_a_second_document)
{
    const char *text = "index,summary\nA,one\nA,one\nA,two\nA,two\nA,three\nA~2,own\n";
    EXPECT(load(text), "4 created, 2 unchanged");
    EXPECT_ROWS("select source_ref, summary from documents order by id",
                "A|one;A~2~2|two;A~3|three;A~2|own");
    EXPECT(questions(), "duplicate_key duplicate_key");
    EXPECT(load(text), "6 unchanged");
}

START_TEST(rows_without_a_key_load_once_and_are_missed)
{
    const char *text = "sender,date\nIda Lang,1921\nIda Lang,1921\nMax Kurz,1922\n";
    EXPECT(load(text), "3 created");
    EXPECT(load("Datum;Notiz;Absender\n1922;;Max Kurz\n1921;;Ida Lang\n"), "2 unchanged");
    EXPECT(questions(), "missing_from_source");
    EXPECT(load(text), "3 unchanged");
    EXPECT(questions(), "");
    EXPECT_ROWS("select count(*), count(source_ref) from documents", "3|0");
    EXPECT(COUNTS("import", put("people.csv", "Vorname,Familienname\nEva,Ost\n"), "people.csv"),
           "1 created; 1 unchanged");
}

START_TEST(a_given_precision_and_end_are_honoured)
{
    load("index,date_iso,date_raw,date_precision,date_end\n1,1921-03-04,März "
         "21,month,\n2,1921-07-01,,SEASON,\n3,1921-03-04,,APPROX,\n"
         "4,1921-03-04,,RANGE,1921-04\n5,,Ostern 1914,,\n6,,vor dem "
         "Krieg,,1914\n7,1921,,UNKNOWN,\n");
    EXPECT_ROWS(
        DATES, "1921-03-01|1921-03-31|MONTH|März "
               "21;1921-06-01|1921-08-31|SEASON|1921-07-01;1921-03-04|1921-03-04|APPROX|1921-03-04;"
               "1921-03-04|1921-04-30|RANGE|1921-03-04;1914-04-12|1914-04-12|APPROX|Ostern "
               "1914;|1914-12-31|RANGE|vor dem Krieg;||UNKNOWN|1921");
    EXPECT(load("index,date,date_precision\n8,1921,WEEK\n"), "1 rejected");
}

START_TEST(day_and_month_are_settled_by_the_column_or_not_at_all)
{
    load("index,date\n1,03/04/1921\n");
    load("index,date\n2,03/04/1921\n3,03/25/1921\n");
    load("index,date\n4,03/04/1921\n5,03/25/1921\n6,25/03/1921\n");
    COUNTS("import", put("t.csv", "index,date\n7,03/04/1921\n8,4.3.21\n"), "--date-order", "dmy",
           "--two-digit-years", "1873-1972");
    EXPECT_ROWS("select date_start from documents order by id",
                ";1921-03-04;1921-03-25;;1921-03-25;1921-03-25;1921-04-03;1921-03-04");
    EXPECT(questions(), "unreadable_date unreadable_date");
}

START_TEST(repeated_list_columns_add_up)
{
    load("index,Schlagwort,An,Schlagwort,An\n1,a,,b|c,Ida Lang\n");
    EXPECT_ROWS("select receiver_text, (select count(*) from document_tags) from documents",
                "Ida Lang|3");
}

START_TEST(completeness_follows_any_client)
{
    execute("insert into persons default values; insert into documents (date_end) values "
            "('1921-03-04')");
    EXPECT_ROWS("select metadata_complete from documents", "f");
    EXPECT_ROWS(
        "update documents set sender_id = (select id from persons) returning metadata_complete",
        "t");
}

START_TEST(imports_from_several_processes_take_turns)
{
    pid_t importers[4];
    for (size_t i = 0; i < COUNT_OF(importers); i++)
        importers[i] = START(
            "import",
            put(TEXT("%zu.csv", i), TEXT("index,sender_name,tags\n%zu,Ida Lang,Meer|A/b\n", i)),
            "--archive", TEXT("host%zu", i % 2));
    for (size_t i = 0; i < COUNT_OF(importers); i++)
        ck_assert_int_eq(finish(importers[i]), 0);
    EXPECT_ROWS("select (select count(*) from documents), (select count(*) from persons), (select "
                "count(*) from tags)",
                "4|1|3");
}

/* Counted, not timed: a lookup that misses its index reads rows by the million here. */
START_TEST(resolving_reads_few_rows_for_each_name)
{
    struct buffer file = {0};
    buffer_add_text(&file, "index,sender_name,tags\n");
    for (int n = 0; n < 1000; n++)
        buffer_add_format(&file, "%d,Ida Lang%d,w%d|P/p%d\n", n, n, n, n);
    load(keep(buffer_take(&file)));
    load(ask("select 'tag_path' || string_agg(E'\\nT/w' || n, '') from generate_series(0, 999) n"));
    load(ask("select 'person_id,first_name,last_name' || string_agg(E'\\n' || n || ',Ida,Lang' || "
             "n, '') from generate_series(0, 999) n"));
    UNTIL_ROWS("select n_tup_ins from pg_stat_user_tables where relname = 'persons'", "2000");
    EXPECT_ROWS("select relname, seq_tup_read + idx_tup_fetch from pg_stat_user_tables where "
                "seq_tup_read + idx_tup_fetch > 200000",
                "");
}

START_TEST(a_bulk_first_load_leaves_the_schema_as_it_was)
{
    static const char schema[] =
        "select md5(string_agg(part, ';' order by part)) from (select indexdef from pg_indexes "
        "where schemaname !~ '^pg_' "
        "union all select relname || reloptions::text from pg_class where reloptions is not null "
        "union all select conname || pg_get_constraintdef(oid) from pg_constraint) parts (part)";
    execute("alter table document_tags set (parallel_workers = 3)");
    const char *before = ask(schema);
    const char *keys = ask("select 'documents_pkey'::regclass::oid");
    put("big.csv", ask("select 'index,receiver_names,tags' || string_agg(E'\\n' || n || ',Ida "
                       "Lang,a|A', '') from generate_series(1, 10000) n"));

    /* Not while somebody is reading. */
    execute("begin; select from persons");
    EXPECT(COUNTS("import", "big.csv"), "10000 created");
    execute("commit");
    EXPECT_ROWS("select 'documents_pkey'::regclass::oid", keys);
    RUN(0, "undo", last_import());

    EXPECT(COUNTS("import", "big.csv"), "10000 created");
    ck_assert_str_ne(ask("select 'documents_pkey'::regclass::oid"), keys);
    EXPECT_ROWS(schema, before);
    EXPECT_ROWS("select count(*) from document_tags", "10000");
}

START_TEST(every_sample_imports)
{
    RUN(0, "import", source_path("samples"));
    EXPECT_ROWS("select count(*) from accession.imports where created = 0", "0");
    EXPECT(questions(), "ambiguous_sender ambiguous_sender");
    EXPECT_ROWS("select original_filename from document_scans where position > 1 order by position",
                "Q-004_2.pdf;Q-004_Umschlag.pdf");
    EXPECT_NOT_IN(COUNTS("import", source_path("samples")), "ated");
}

START_TEST(cells_that_have_gone_wrong_name_nobody)
{
    EXPECT(load("index,sender_name,sender_person_id\n1,#N/"
                "A,\n2,1914,\n3,\"{\"\"a\"\":1}\",\n#NV,Ida Lang,\n5,,#REF!\n"),
           "3 created, 2 rejected");
    EXPECT(questions(), "doubtful_name doubtful_name doubtful_name");
    EXPECT_ROWS("select count(*) from persons", "0");
}

START_TEST(rows_that_swallow_others_are_rejected)
{
    EXPECT(load("index;sender;date\n1;Ida Lang;1921\n2;\";1922\n3;\";1923\n4;Max Kurz;1924\n"),
           "2 created, 1 rejected");
    EXPECT(
        COUNTS("import",
               put("a.json",
                   "{\"title\": \"t\", \"date\": \"1921\", \"letters\": [{\"index\": \"A\"}]}")),
        "refused: line 1: the file is one object that wraps a list of rows; save that list alone");
    EXPECT(
        COUNTS("import",
               put("b.jsonl",
                   "{\"index\": \"A\", \"persons\": [], \"pages\": [{}]}\n{\"index\": \"B\"}\n")),
        "2 created");
}

START_TEST(numbers_of_any_form_belong_to_their_register)
{
    COUNTS("import", put("a.csv", "Nr.;Vorname\n2a;Eva\n"), put("b.csv", "Nr.;Vorname\n2a;Ole\n"),
           put("c.csv", "Nr.;Edition:;Ort\n1;II;Ulm\n"));
    EXPECT_ROWS("select source_ref from persons union all select source_ref from documents",
                "a:2a;b:2a;c:II:1");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(
        database_case(suite), text_stays_text, json_in_a_cell_is_text_too,
        days_of_every_century_are_stored_as_written,
        a_word_counts_although_its_first_row_is_passed_over,
        a_vocabulary_larger_than_memory_is_linked_whole,
        a_batch_of_scans_keeps_each_with_its_own_bytes, a_bad_row_is_rejected_alone_with_its_line,
        a_broken_file_changes_nothing_and_the_next_still_loads,
        files_found_together_load_in_the_order_of_their_kinds,
        running_numbers_belong_to_their_catalogue, a_repeated_key_is_a_copy_or_a_second_document,
        rows_without_a_key_load_once_and_are_missed, a_given_precision_and_end_are_honoured,
        day_and_month_are_settled_by_the_column_or_not_at_all, repeated_list_columns_add_up,
        completeness_follows_any_client, imports_from_several_processes_take_turns,
        resolving_reads_few_rows_for_each_name, a_bulk_first_load_leaves_the_schema_as_it_was,
        every_sample_imports, cells_that_have_gone_wrong_name_nobody,
        rows_that_swallow_others_are_rejected, numbers_of_any_form_belong_to_their_register);
}
