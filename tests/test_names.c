/* Names, lists of names, ids and likenesses: pure functions. */
#include <stdint.h>
#include <string.h>

#include "harness.h"
#include "text/identity.h"
#include "text/likeness.h"
#include "text/name.h"
#include "text/name_list.h"
#include "text/sieve.h"

static void expect_all(const char *const (*cases)[2], size_t count,
                       const char *(*read)(const char *))
{
    AUTO(buffer_free) struct buffer wrong = {0};
    for (size_t i = 0; i < count; i++)
        if (strcmp(read(cases[i][0]), cases[i][1]) != 0)
            buffer_add_format(&wrong, " {%s: %s}", cases[i][0], read(cases[i][0]));
    EXPECT(buffer_text(&wrong), "");
}

static const char *read_name(const char *text)
{
    AUTO(name_free) struct name name = name_read(text);
    if (name.verdict != NAME_SOMEBODY)
        return name.verdict == NAME_NOBODY ? "nobody" : "doubtful";
    return TEXT(
        "%.1s|%s|%s|%s%s", name.type, name.first ? name.first : "", name.last,
        name.maiden ? name.maiden : "",
        name.birth_year || name.death_year ? TEXT("|%d-%d", name.birth_year, name.death_year) : "");
}

START_TEST(names_come_apart)
{
    static const char *const cases[][2] = {
        {"Ida Lang", "P|Ida|Lang|"},
        {"Lang, Ida", "P|Ida|Lang|"},
        {"Lang,Ida", "P|Ida|Lang|"},
        {"[Ida Lang]", "P|Ida|Lang|"},
        {"Anna Maria Lang", "P|Anna Maria|Lang|"},
        {"Otto von Muster", "P|Otto|von Muster|"},
        {"Muster, Otto von", "P|Otto von|Muster|"},
        {"Oma", "P||Oma|"},
        {", geb. Kurz", "P||, geb. Kurz|Kurz"},
        {"Ida Lang geb. Kurz", "P|Ida|Lang|Kurz"},
        {"Ida Lang (née Kurz)", "P|Ida|Lang|Kurz"},
        {"Lang, Ida, geb. von Kurz", "P|Ida|Lang|von Kurz"},
        {"Ida Lang (Tante)", "P|Ida|Lang (Tante)|"},
        {"Max Kurz jun.", "P|Max|Kurz jun.|"},
        {"Ida Lang, Gräfin von Berg", "P|Ida|Lang, Gräfin von Berg|"},
        {"Zinzendorf und Pottendorf", "P||Zinzendorf und Pottendorf|"},
        {"Muster u. Co", "I||Muster u. Co|"},
        {"Lang & Kurz", "I||Lang & Kurz|"},
        {"Standesamt Ulm", "I||Standesamt Ulm|"},
        {"Muster GmbH", "I||Muster GmbH|"},
        {"Anna Bank", "P|Anna|Bank|"},
        {"Familie Lang", "G||Familie Lang|"},
        {"Geschwister Kurz", "G||Geschwister Kurz|"},
        {"unbekannt", "nobody"},
        {"Unknown", "nobody"},
        {"N.N.", "nobody"},
        {"N. N.", "nobody"},
        {"?", "nobody"},
        {"[unbekannt]", "nobody"},
        {"[einen Amtsbruder?]", "nobody"},
        {"Rat zu Ulm", "I||Rat zu Ulm|"},
        {"Ida Lang oder Max Kurz", "doubtful"},
        {"Ida Lang?", "doubtful"},
        {"Ida (?) Lang", "doubtful"},
    };
    expect_all(cases, COUNT_OF(cases), read_name);
}

START_TEST(titles_roles_and_life_dates_are_no_part_of_a_name)
{
    static const char *const cases[][2] = {
        {"Dr. Ida Lang", "P|Ida|Lang|"},
        {"Herrn Prof. Dr. med. Max Kurz", "P|Max|Kurz|"},
        {"Lang, Dr. Ida", "P|Ida|Lang|"},
        {"Lang, Ida, Dr.", "P|Ida|Lang|"},
        {"Dr. Lang, Ida", "P|Ida|Lang|"},
        {"Frau Dr. Ida Lang", "P|Ida|Lang|"},
        {"Frl. Quirina Lang", "P|Quirina|Lang|"},
        {"Herr Lang", "P|Herr|Lang|"},
        {"Graf, Ida", "P|Ida|Graf|"},
        {"Ida Graf", "P|Ida|Graf|"},
        {"Max Born", "P|Max|Born|"},
        {"Ida Maria Schreiber", "P|Ida Maria|Schreiber|"},
        {"Frau Otto Lang", "P|Frau Otto|Lang|"},
        {"Frau Dr. O. Lang", "P|Frau O.|Lang|"},
        {"Kurz, Max, Mrs.", "P|Mrs. Max|Kurz|"},
        {"Kurz, Max, jun.", "P|Max|Kurz jun.|"},
        {"Max Kurz d. J.", "P|Max|Kurz d. J.|"},
        {"Lang, I.", "P|I.|Lang|"},
        {"Author (aut): Lang, Ida", "P|Ida|Lang|"},
        {"Lang, Ida, 1801-1870, author", "P|Ida|Lang||1801-1870"},
        {"Lang, Ida [Verfasserin]", "P|Ida|Lang|"},
        {"Ida Lang (1801–1870)", "P|Ida|Lang||1801-1870"},
        {"Ida Lang (*1801 †1870)", "P|Ida|Lang||1801-1870"},
        {"Lang, Ida, 1801-", "P|Ida|Lang||1801-0"},
        {"Lang, Ida, ca. 1801-1870", "P|Ida|Lang||0-1870"},
        {"Lang, Ida, 1801?-1870", "P|Ida|Lang||1801-1870"},
        {"Ida Lang, gest. 1870", "P|Ida|Lang||0-1870"},
        {"Ida Lang geb. Kurz (1801 - 1870)", "P|Ida|Lang|Kurz|1801-1870"},
        {"LANG Ida", "P|Ida|LANG|"},
        {"von BERG Otto", "P|Otto|von BERG|"},
        {"IDA LANG", "P|IDA|LANG|"},
        {"IDA Lang", "P|IDA|Lang|"},
        {"#N/A", "doubtful"},
        {"JRR Lang", "P|JRR|Lang|"},
        {"Nora O’Berg\u200e", "P|Nora|O'Berg|"},
        {"Lang, Ida u.a.", "P|Ida|Lang|"},
        {"Ida Lang u. a.", "P|Ida|Lang|"},
        {"Ida Lang et al.", "P|Ida|Lang|"},
        {"Ida Lang (et al.)", "P|Ida|Lang|"},
        {"k. A.", "nobody"},
        {"n/a", "nobody"},
        {"NA", "nobody"},
        {"None", "nobody"},
        {"ohne Absender", "nobody"},
        {"unleserlich", "nobody"},
        {"inconnu", "nobody"},
        {"ukjent", "nobody"},
        {"Unbekannt (Pfarrer)", "nobody"},
        {"N. N. Lang", "P|N. N.|Lang|"},
        {"dito", "doubtful"},
    };
    expect_all(cases, COUNT_OF(cases), read_name);
}

static const char *split(const char *text)
{
    AUTO(strings_free) struct strings names = {0};
    enum name_count count = name_list_split(text, &names);
    struct buffer out = {0};
    for (size_t i = 0; i < names.count; i++)
        buffer_add_item(&out, "|", names.items[i]);
    buffer_add_text(&out, count == NAMES_UNSURE ? "unsure" : "");
    return keep(buffer_take(&out));
}

START_TEST(a_cell_is_split_only_when_sure)
{
    static const char *const cases[][2] = {
        {"Walter und Eugenie Muster", "Walter Muster|Eugenie Muster"},
        {"Walter u. Eugenie von Muster", "Walter von Muster|Eugenie von Muster"},
        {"Quirin & Xenia Muster", "Quirin Muster|Xenia Muster"},
        {"Ida, Max und Udo Lang", "Ida Lang|Max Lang|Udo Lang"},
        {"Ida Lang and Max Kurz", "Ida Lang|Max Kurz"},
        {"Lang, Ida u. Max", "Lang, Ida|Lang, Max"},
        {"Lang, Ida and Kurz, Max", "Lang, Ida|Kurz, Max"},
        {"Lang, Ida, Kurz, Max", "Lang, Ida|Kurz, Max"},
        {"Lang, Ida, 1801-1870 and Kurz, Max, 1799-1860",
         "Lang, Ida, 1801-1870|Kurz, Max, 1799-1860"},
        {"Ida Lang, Max Kurz", "Ida Lang|Max Kurz"},
        {"Dr. Ida Lang, Dr. Max Kurz und Udo Berg", "Dr. Ida Lang|Dr. Max Kurz|Udo Berg"},
        {"Ida Lang\nMax Kurz", "Ida Lang|Max Kurz"},
        {"Ida Lang / Max Kurz", "Ida Lang|Max Kurz"},
        {"Lang, Ida; Max Kurz", "Lang, Ida|Max Kurz"},
        {"Mr. and Mrs. Max Kurz", "Mr. Max Kurz|Mrs. Max Kurz"},
        {"Herr und Frau Kurz", "Herr Kurz|Frau Kurz"},
        {"Max Kurz und Frau", "Max Kurz|Frau Max Kurz"},

        {"Ida\nLang", ""},
        {"Johann Wolfgang\nvon Berg", ""},
        {"Lang,\nIda", ""},
        {"Ida Lang\n(Tante)", ""},
        {"Lang, Ida u.a.", ""},
        {"Ida Lang et al.", ""},
        {"Lang, Ida, geb. Kurz", ""},
        {"Lang, Ida, Dr.", ""},
        {"Kurz, Max, Mrs.", ""},
        {"von Berg, Anna Maria", ""},
        {"Garcia Lopez, Anna Maria", ""},
        {"Ida Lang, Gräfin von Berg", ""},
        {"Kurz von Berg, Quirin Xaver", ""},
        {"Muster, Otto von", ""},
        {"Max Kurz, jun.", ""},
        {"Martin Berg, Ida", ""},
        {"Ida Lang (Lange; geb. Kurz)", ""},
        {"Muster u. Co", ""},
        {"Muster und Söhne GmbH", ""},
        {"Lang & Kurz", ""},
        {"Verein für Kunst und Gewerbe", ""},
        {"Zinzendorf und Pottendorf", ""},
        {"Graf von Zinzendorf und Pottendorf", ""},
        {"Otto von und zu Berg", ""},
        {"Zinzendorf und Pottendorf, Erdmuthe von", ""},

        {"Lang; Ida", "unsure"},
        {"Ida und Max", "unsure"},
        {"Hans Peter und Eugenie Muster", "unsure"},
        {"Walter und Familie Muster", "unsure"},
        {"Quirin Lang, Xaver Kurz", "unsure"},
        {"Ida Lang, Bonn", "unsure"},
        {"Lang, Kurz, Berg", "unsure"},
        {"Max Kurz und Ida", "unsure"},
    };
    expect_all(cases, COUNT_OF(cases), split);
}

static struct portrait portrait_named(const char *text)
{
    AUTO(name_free) struct name name = name_read(text);
    return portrait_of(&(struct person){name.first ? name.first : "",
                                        name.last,
                                        name.maiden ? name.maiden : "",
                                        "",
                                        *name.type != 'P',
                                        true,
                                        {name.birth_year, name.birth_year},
                                        {name.death_year, name.death_year}});
}

START_TEST(the_sieve_misses_no_two_whose_beginnings_agree)
{
    random_seed(1);
    AUTO(sieve_free) struct sieve sieve = sieve_new(2000);
    int needless = 0;
    for (int32_t key = 0; key < 2000; key++) {
        uint32_t masks[2] = {0};
        for (size_t i = 0; i < 2; i++)
            for (size_t names = 1 + random_below(3); names; names--)
                masks[i] |= random_below(20) ? 1U << random_below(32) : UINT32_MAX;
        sieve_add_key(&sieve, key, masks[0]);
        bool is_shared = sieve_add_key(&sieve, key, masks[1]);
        ck_assert(is_shared || !beginnings_agree(masks[0], masks[1]));
        needless += is_shared && !beginnings_agree(masks[0], masks[1]);
    }
    ck_assert_int_lt(needless, 100);
}

static bool has_key(const struct portrait_keys *keys, int32_t key)
{
    size_t i = 0;
    while (i < keys->count && keys->keys[i] != key)
        i++;
    return i < keys->count;
}

/* Of "A = B". Two that are alike must also be found by their keys, from either side. */
static const char *likeness(const char *pair)
{
    const char *sign = strstr(pair, " = ");
    AUTO(portrait_free)
    struct portrait a = portrait_named(keep(string_slice(pair, (size_t)(sign - pair))));
    AUTO(portrait_free) struct portrait b = portrait_named(sign + 3);
    enum likeness found = portraits_compare(&a, &b);
    if (!found != !portraits_compare(&b, &a))
        return "one-sided";
    struct portrait_keys own = portrait_keys_of(&a);
    struct portrait_keys other = portrait_keys_of(&b);
    bool meet = has_key(&own, other.probe) && has_key(&other, own.probe) &&
                (own.probe_beginnings & b.beginnings);
    for (size_t i = 0; i < own.count; i++)
        meet |= has_key(&other, own.keys[i]) && beginnings_agree(a.beginnings, b.beginnings);
    return !found ? "" : !meet ? "never met" : found == LIKENESS_SAME ? "same" : "shorter";
}

START_TEST(spellings_are_alike_and_relatives_are_not)
{
    static const char *const cases[][2] = {
        {"Hans Möllenbeck = Hans Moelenbek", "same"},
        {"Carl Meyer = Karl Maier", "same"},
        {"Zoë Groß = Zoe Gross", "same"},
        {"Sophia Schmidt = Sofie Schmitt", "same"},
        {"Johannes Mahler = Johann Maler", "same"},
        {"Lang Ida = Ida Lang", "same"},
        {"Ida Maria Lang = Maria Ida Lang", "same"},
        {"Otto Graf von Berg = Otto Berg", "same"},
        {"Ida Lang (Tante) = Ida Lang", "same"},
        {"Ida Lang geb. Kurz = Ida Kurz", "same"},
        {"Ida Kurz (verh. Lang) = Ida Lang", "same"},
        {"Ida Lang-Kurz = Ida Kurz", "same"},
        {"Ida Du Berg = Ida Duberg", "same"},
        {"Hans Möllenbeck = Hans Möllenback", "same"},
        {"Hans Möllenbeck = Hans Nöllenbeck", "same"},
        {"Mrs. Max Kurz = Frau Max Kurz", "same"},
        {"Max Kurz sen. = Max Kurz", "same"},
        {"Max Kurz d. J. = Max Kurz jr", "same"},
        {"Verlag Müller in Ulm = Verlag Mueller, Ulm", "same"},
        {"I. Lang = Ida Lang", "shorter"},
        {"Joh. Chr. Lang = Johann Christian Lang", "shorter"},
        {"Maria Lang = Ida Maria Lang", "shorter"},
        {"Max Kurz = Max Kurz von Berg", "shorter"},

        {"Paul Stein = Paula Stein", ""},
        {"Christian Lang = Christina Lang", ""},
        {"Ida Lang = Ida Lange", ""},
        {"Otto Horn sen. = Otto Horn jun.", ""},
        {"Otto Horn = Otto Horn (Sohn)", ""},
        {"Otto Horn = Frau Otto Horn", ""},
        {"Otto Horn II = Otto Horn III", ""},
        {"Ida Lang1 = Ida Lang2", ""},
        {"Lang = Ida Lang", ""},
        {"Ida Lang (1801-1870) = Ida Lang (1802-1870)", ""},
        {"Ida Lang (-1870) = Ida Lang (1880-)", ""},
        {"Ida Lang geb. Kurz = Ida Lang geb. Berg", ""},
        {"Ida Maria Lang = Ida Sophie Lang", ""},
        {"Johann Baumann = Johann Naumann", ""},
        {"Karl von Berg-Ost = Karl von Berg-West", ""},
        {"Familie Lang = Ida Lang", ""},
    };
    expect_all(cases, COUNT_OF(cases), likeness);
}

static const char *identity(const char *id, bool may_be_bare)
{
    AUTO(buffer_free) struct buffer out = {0};
    return identity_add(&out, id, may_be_bare) ? TEXT("%s", buffer_text(&out)) : "nobody";
}

START_TEST(authority_ids_have_one_spelling)
{
    EXPECT(identity("http://d-nb.info/gnd/12345678X", false), "gnd:12345678X");
    EXPECT(identity("https://d-nb.info/gnd/12345678x/", false), "gnd:12345678X");
    EXPECT(identity("1234567-8", true), "gnd:1234567-8");
    EXPECT(identity("123456789", false), "123456789");
    EXPECT(identity("https://viaf.org/viaf/4711/", false), "viaf:4711");
    EXPECT(identity("http://correspSearch.net/unknown", false), "nobody");
}

START_TEST(ids_of_one_authority_are_two_people)
{
    ck_assert(identities_differ("gnd:1", "gnd:2") &&
              identities_differ("https://x.org/p/1/", "https://x.org/p/2/"));
    ck_assert(!identities_differ("gnd:1", "viaf:2") && !identities_differ("p1", "p2") &&
              !identities_differ("gnd:1", ""));
    AUTO(strings_free) struct strings ids = {0};
    identity_split("Lang, Ida", &ids);
    identity_split("https://x.org/a,b", &ids);
    ck_assert_uint_eq(ids.count, 0);
    identity_split("P1, ida", &ids);
    ck_assert_uint_eq(ids.count, 2);
}

void add_tests(Suite *suite)
{
    ADD_TESTS(folder_case(suite), names_come_apart,
              titles_roles_and_life_dates_are_no_part_of_a_name, a_cell_is_split_only_when_sure,
              spellings_are_alike_and_relatives_are_not, authority_ids_have_one_spelling,
              ids_of_one_authority_are_two_people, the_sieve_misses_no_two_whose_beginnings_agree);
}
