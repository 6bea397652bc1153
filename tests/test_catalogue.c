/* The catalogue, opened as a file in a real browser. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "browser.h"
#include "inbox.h"

enum {
    PHONE = 360,
    DESKTOP = 1280,
    SKIPPED = 77 /* to Meson */
};

#define MARKUP "</script><img src=x onerror=document.title=6*7>"
#define HEADINGS texts_of("h3 a")

static void load_archive(void)
{
    RUN(0, "import",
        put("p.csv", "person_id,first_name,last_name,maiden_name,birth_date,death_date\n"
                     "ida,Ida,Müller,Weiß,1884,1961\nmax,Max,Kurz,,,\neva,Eva,Kurz,,,\n"),
        put("r.csv", "person_id,related_person_id,type\nida,eva,PARENT_OF\nmax,ida,SPOUSE_OF\n"),
        put("l.csv", "index,sender_person_id,receiver_person_ids,date,location,tags,summary\n"
                     "A/1,ida,max,1921-03-04,Köln,Feste/Ostern,Weihnachtsbrief\n"
                     "B,max,ida,1925,Kiel,Feste,Ernte\n"
                     "C,ida,eva,bald,," MARKUP "," MARKUP "\n"),
        put("b.csv", "index,block,text,mention_person_ids\n"
                     "A/1,1,Grüße aus Österreich an @Eva Kurz und Eva Kurz-Lang,eva\n"),
        put("j.csv", "journey,title,position,index,note\nj,Anfang,1,B,Zuerst\nj,Anfang,2,A/1,\n"),
        put("B_2.pdf", pdf("2")), put("B_1.pdf", pdf("1")), source_path("docs/report.png"));
    COUNTS("document", "merge", "report", "B");
    RUN(0, "export", "site", "--out", "site");
}

static const char *found_by(const char *address)
{
    browse("site", address, DESKTOP);
    return HEADINGS;
}

START_TEST(a_search_ignores_case_and_accents)
{
    static const char *const searches[] = {"q=OSTERREICH", "q=mueller+brief", "q=koln",
                                           "q=grusse",     "q=ostern",        "q=%22aus+öst%22",
                                           "q=weiss+1921"};
    for (size_t i = 0; i < COUNT_OF(searches); i++)
        EXPECT(found_by(searches[i]), "Ida Müller to Max Kurz");
    EXPECT(found_by("q=%22österreich+aus%22"), "");
    found_by("q=grusse+osterr");
    EXPECT(texts_of("mark"), "Grüße|Österr");
}

START_TEST(letters_are_filtered_by_person_tag_and_year)
{
    EXPECT(found_by("with=ida&and=eva"), "Ida Müller to Eva Kurz");
    EXPECT(found_by("tag=Feste"), "Ida Müller to Max Kurz|Max Kurz to Ida Müller");
    EXPECT(found_by("tag=Feste&year=1925"), "Max Kurz to Ida Müller");
    EXPECT(found_by("year=1920-1924"), "Ida Müller to Max Kurz");
    EXPECT(found_by("with=nobody"), "");
}

START_TEST(each_record_has_its_view)
{
    browse("site", "letter=A%2F1", DESKTOP);
    EXPECT(texts_of(".transcription p"), "Grüße aus Österreich an Eva Kurz und Eva Kurz-Lang");
    EXPECT(evaluate("[...document.querySelectorAll('.transcription a')].map(a => a.hash)"),
           "#person=eva");

    browse("site", "letter=B", DESKTOP);
    EXPECT(texts_of("figcaption a"), "B_1.pdf|B_2.pdf|report.png");
    evaluate("document.querySelector('figure img').scrollIntoView()");
    UNTIL_PAGE("document.querySelector('figure img').naturalWidth > 0", "true");

    browse("site", "person=ida", DESKTOP);
    EXPECT(texts_of("dd"), "Weiß|1884|1961|Max Kurz|Eva Kurz");
    EXPECT(texts_of(".exchanges p"), "1 sent, 1 received · 1921–1925|1 sent, 0 received");
    browse("site", "person=eva", DESKTOP);
    EXPECT(texts_of(".mentions h3"), "Ida Müller to Max Kurz");

    EXPECT(found_by("journey=j"), "Max Kurz to Ida Müller|Ida Müller to Max Kurz");
    browse("site", "letter=C", DESKTOP);
    EXPECT_IN(texts_of(".question"), "The date \"bald\" is not in a form");
    browse("site", "letter=gone", DESKTOP);
    EXPECT(texts_of("h1"), "Not found");
}

START_TEST(every_view_keeps_text_as_text_and_fits_a_phone)
{
    static const char *const views[] = {"",           "q=img",         "letter=C",  "letter=B",
                                        "person=ida", "view=persons",  "view=tags", "view=journeys",
                                        "journey=j",  "view=questions"};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        browse("site", views[i], PHONE);
        EXPECT(evaluate("document.querySelectorAll('img[src=x]').length"), "0");
        ck_assert_msg(
            !strcmp(evaluate("document.documentElement.scrollWidth <= innerWidth"), "true"),
            "#%s is wider than the phone", views[i]);
    }
    browse("site", "letter=C", PHONE);
    EXPECT(texts_of(".lead"), MARKUP);
    emulate_printer();
    EXPECT(evaluate("document.querySelector('header').offsetHeight"), "0");
}

START_TEST(the_keyboard_reaches_a_letter_and_a_year)
{
    browse("site", "", DESKTOP);
    for (const char *const *key = WORDS("/", "e", "r", "n", "t"); *key; key++)
        press(*key);
    EXPECT(HEADINGS, "Max Kurz to Ida Müller");
    EXPECT(evaluate("location.hash"), "#q=ernt");
    press("Enter");
    press("Enter");
    UNTIL_PAGE("document.querySelector('h1').textContent", "Max Kurz to Ida Müller");
    evaluate("history.go(-2)");
    UNTIL_PAGE("document.querySelectorAll('h3').length", "3");

    for (int n = 0; strcmp(evaluate("document.activeElement.title"), "1921: 1 letter") != 0; n++) {
        ck_assert_int_lt(n, 12);
        press("Tab");
    }
    press("ArrowRight");
    press("Enter");
    UNTIL_PAGE("location.hash", "#year=1925");
}

START_TEST(it_speaks_german)
{
    RUN(0, "export", "site", "--out", "site", "--language", "de");
    EXPECT(found_by("year=1921"), "Ida Müller an Max Kurz");
    EXPECT(texts_of("h1, .when"), "Briefe 1 Brief|4. März 1921");
    EXPECT(evaluate("document.documentElement.lang"), "de");
}

START_TEST(the_daemons_catalogue_links_to_the_store_and_follows_edits)
{
    pid_t daemon = START("watch", "--settle", "0.05", "--rescan", "0.2");
    UNTIL(exists("archive/catalogue/search.js"));
    browse("archive/catalogue", "letter=B", DESKTOP);
    evaluate("document.querySelector('figure img').scrollIntoView()");
    UNTIL_PAGE("document.querySelector('figure img').naturalWidth > 0", "true");
    ck_assert(!exists("archive/catalogue/scans"));

    drop("new.csv", "index,summary\nD,dropped\n");
    UNTIL(strstr(slurp("archive/catalogue/data.js"), "dropped"));
    execute("update documents set summary = 'by hand' where source_ref = 'B';"
            "select pg_stat_force_next_flush()");
    UNTIL(strstr(slurp("archive/catalogue/data.js"), "by hand"));
    stop(daemon);
}

void add_tests(Suite *suite)
{
    /* NOLINTNEXTLINE(cert-env33-c): the shell knows where programs are */
    if (system("chromium --version >/dev/null 2>&1") != 0) {
        puts("These tests need Chromium.");
        exit(SKIPPED);
    }
    TCase *tcase = database_case(suite);
    tcase_add_checked_fixture(tcase, load_archive, browser_close);
    ADD_TESTS(tcase, a_search_ignores_case_and_accents, letters_are_filtered_by_person_tag_and_year,
              each_record_has_its_view, every_view_keeps_text_as_text_and_fits_a_phone,
              the_keyboard_reaches_a_letter_and_a_year, it_speaks_german,
              the_daemons_catalogue_links_to_the_store_and_follows_edits);
}
