/* The man pages and the example settings say what the tables say. */
#include <string.h>

#include "cli/command.h"
#include "harness.h"
#include "table/field.h"

static const char *hyphenated(const char *name)
{
    char *flag = keep(string_copy(name));
    for (char *c = flag; (c = strchr(c, '_'));)
        *c = '-';
    return flag;
}

/* The names that lines of `text` begin with, between `before` and `after`, must all be settings. */
static void expect_only_settings(const char *text, const char *before, const char *after)
{
    for (const char *at = text; (at = strstr(at, before)); at++) {
        const char *name = at + strlen(before);
        name = keep(string_slice(name, strspn(name, "abcdefghijklmnopqrstuvwxyz_-")));
        if (*name && strcmp(name, "help") != 0 &&
            !strncmp(at + strlen(before) + strlen(name), after, strlen(after)))
            ck_assert_msg(setting_find(name), "there is no setting %s", name);
    }
}

START_TEST(the_manual_has_every_command_and_option)
{
    const char *page = slurp(source_path("docs/accession.1.scd"));
    for (const struct command *command = command_table; command->name; command++)
        EXPECT_IN(page, TEXT("\n*%s*", command->name));
    for (const struct setting *setting = setting_table; setting->name; setting++)
        if (setting->reach < REACH_FILE)
            EXPECT_IN(page, TEXT("*--%s*", hyphenated(setting->name)));
    expect_only_settings(page, "\n*--", "*");
}

START_TEST(the_manual_and_the_example_have_every_setting_and_default)
{
    const char *page = slurp(source_path("docs/accession.conf.5.scd"));
    const char *example = slurp(source_path("config/accession.conf"));
    for (const struct setting *setting = setting_table; setting->name; setting++) {
        if (setting->reach < REACH_FILE)
            continue;
        bool is_off = setting->type == SETTING_SWITCH && !setting->fallback;
        const char *fallback = is_off ? "off" : setting->fallback;
        const char *entry = strstr(page, TEXT("\n*%s* = ", setting->name));
        ck_assert_msg(entry, "%s is not in the manual", setting->name);
        EXPECT_IN(example, fallback ? TEXT("\n#%s = %s\n", setting->name, fallback)
                                    : TEXT("\n#%s = ", setting->name));
        if (fallback)
            EXPECT_IN(keep(string_slice(entry, (size_t)(strstr(entry, "\n\n") - entry))),
                      TEXT("Default: %s.", fallback));
    }
    expect_only_settings(page, "\n*", "* = ");
}

START_TEST(the_example_loads_with_every_line_in_force)
{
    char *example = keep(string_copy(slurp(source_path("config/accession.conf"))));
    for (char *at = example; (at = strstr(at, "\n#")); at++)
        if (!strchr("# ", at[2]))
            at[1] = ' ';
    EXPECT_IN(
        RUN(0, "inspect", put("t.csv", "index,Schreiber\n"), "--config", put("all.conf", example))
            .out,
        "sender_name");
}

void add_tests(Suite *suite)
{
    ADD_TESTS(folder_case(suite), the_manual_has_every_command_and_option,
              the_manual_and_the_example_have_every_setting_and_default,
              the_example_loads_with_every_line_in_force);
}
