/* XLS: a workbook that xlwt wrote, and records made by hand. */
#include <unistd.h>

#include "compound.h"
#include "harness.h"

#define LIST source_path("tests/formats/list.xls")
#define RECORD(out, type, bytes) add_record(out, type, bytes, sizeof(bytes) - 1)

static struct buffer globals;
static struct buffer sheet;

static void add_record(struct buffer *out, unsigned type, const char *bytes, size_t size)
{
    add_number(out, type | size << 16, 4);
    buffer_add(out, bytes, size);
}

/* Uses up `globals` and `sheet`. */
static const char *put_xls(unsigned version)
{
    const char begin[] = {0, (char)(version == 8 ? 6 : 5), 0, 0};
    AUTO(buffer_free) struct buffer stream = {0};
    add_record(&stream, 0x809, begin, sizeof begin);
    buffer_add(&stream, buffer_text(&globals), globals.size);
    add_number(&stream, 0x090085, 4);
    add_number(&stream, stream.size + 13, 9);
    RECORD(&stream, 0x0a, "");
    add_record(&stream, 0x809, begin, sizeof begin);
    buffer_add(&stream, buffer_text(&sheet), sheet.size);
    RECORD(&stream, 0x0a, "");
    buffer_free(&globals);
    buffer_free(&sheet);
    AUTO(buffer_free)
    struct buffer file =
        compound_file(version == 8 ? "Workbook" : "Book", stream.data, stream.size);
    return put_bytes("t.xls", file.data, file.size);
}

static const char *cells(unsigned version)
{
    return RUN(0, "inspect", "--cells", put_xls(version)).out;
}

START_TEST(a_workbook_loads_as_it_is_shown)
{
    EXPECT(COUNTS("import", LIST), "1 created; 3 created");
    EXPECT_ROWS("select d.source_ref, p.source_ref, sender_text, date_start, place from documents "
                "d left join "
                "persons p on p.id = sender_id order by d.id",
                "Q-0012|ida|Ida Müller|1921-03-04|Köln;Q-0013|ida|Ida "
                "Müller|1922-01-01|Łódź;3.10|||1899-12-24|");
    EXPECT_IN(ask("select warnings from accession.imports"), "it is hidden");
}

START_TEST(cells_of_every_sort_are_read_in_any_order)
{
    /* A string that goes on in a continuation, where its characters widen; then one with runs. */
    RECORD(&globals, 0xfc, "\2\0\0\0\2\0\0\0\4\0\0a\xe4");
    RECORD(&globals, 0x3c, "\1\x3d\xd8\x00\xde\1\0\x08\1\0b\0\0\0\0");
    RECORD(&sheet, 0xbd, "\1\0\0\0\0\0\xe6\xff\xff\xff\0\0\xf3\1\0\0\0\0\0\0\xf8\x3f\2\0");
    RECORD(&sheet, 0xfd, "\0\0\1\0\0\0\1\0\0\0");
    RECORD(&sheet, 0x06, "\2\0\0\0\0\0\0\0\0\0\0\0\xff\xff");
    RECORD(&sheet, 0x4bc, "");
    RECORD(&sheet, 0x207, "\2\0\0ok");
    RECORD(&sheet, 0x06, "\2\0\1\0\0\0\2\0\7\0\0\0\xff\xff");
    RECORD(&sheet, 0x06, "\2\0\2\0\0\0\0\0\0\0\0\0\4\x40");
    RECORD(&sheet, 0x205, "\2\0\3\0\0\0\1\0");
    RECORD(&sheet, 0xfd, "\0\0\0\0\0\0\0\0\0\0");
    /* A chart's cells are none of the sheet's. */
    RECORD(&sheet, 0x809, "\0\6\x20\0");
    RECORD(&sheet, 0x205, "\0\0\0\0\0\0\0\0");
    RECORD(&sheet, 0x0a, "");
    EXPECT(cells(8), "[\"aä😀\", \"b\"]\n[\"-7\", \"1.24\", \"1.5\"]\n[\"ok\", \"#DIV/0!\", "
                     "\"2.5\", \"TRUE\"]\n");
}

START_TEST(biff_5_has_a_code_page_and_may_count_from_1904)
{
    RECORD(&globals, 0x42, "\xe2\4");
    RECORD(&globals, 0x22, "\1\0");
    RECORD(&globals, 0x41e,
           "\xa4\0\x0a"
           "dd.mm.yyyy");
    RECORD(&globals, 0xe0, "\0\0\xa4\0");
    RECORD(&sheet, 0x204,
           "\0\0\0\0\0\0\4\0\xa3\xf3"
           "d\x9f");
    RECORD(&sheet, 0x27e, "\0\0\1\0\0\0\x06\0\0\0");
    EXPECT(cells(5), "[\"Łódź\", \"1904-01-02\"]\n");
}

START_TEST(a_links_address_is_kept)
{
    RECORD(&sheet, 0x204, "\0\0\0\0\0\0\5\0\0index");
    RECORD(&sheet, 0x204, "\1\0\0\0\0\0\1\0\0A");
    RECORD(&sheet, 0x1b8,
           "\1\0\1\0\0\0\0\0................\2\0\0\0\3\0\0\0\xe0\xc9\xea\x79............"
           "\x08\0\0\0x\0:\0y\0\0\0");
    EXPECT(COUNTS("import", put_xls(8)), "1 created");
    EXPECT_ROWS("select extra from documents", "{\"index (link)\": \"x:y\"}");
}

START_TEST(damage_is_refused_with_its_place)
{
    RECORD(&globals, 0x2f, "");
    EXPECT_IN(COUNTS("import", put_xls(8)), "is encrypted");
    RECORD(&sheet, 0x204, "\0\0\0\0\0\0\x50\0\0index");
    EXPECT_IN(COUNTS("import", put_xls(8)), "the record at byte 33 of its stream is not whole");
    RECORD(&sheet, 0xfd, "\0\0\0\0\0\0\x09\0\0\0");
    EXPECT_IN(COUNTS("import", put_xls(8)), "uses a string that is not in it");

    ck_assert(truncate(put_xls(8), 3000) == 0);
    EXPECT_IN(COUNTS("import", "t.xls"), "is cut off");
    AUTO(buffer_free) struct buffer loop = compound_file("Workbook", "", 0);
    loop.data[512 + 4 * 4] = 2;
    EXPECT_IN(COUNTS("import", put_bytes("t.xls", loop.data, loop.size)),
              "do not fit together near byte");
    AUTO(buffer_free) struct buffer word = compound_file("WordDocument", "", 0);
    EXPECT_IN(COUNTS("import", put_bytes("t.doc", word.data, word.size)), "no workbook");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(database_case(suite), a_workbook_loads_as_it_is_shown,
              cells_of_every_sort_are_read_in_any_order,
              biff_5_has_a_code_page_and_may_count_from_1904, a_links_address_is_kept,
              damage_is_refused_with_its_place);
}
