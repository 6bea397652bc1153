#include "cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/text.h"

static char *flag_of(const struct setting *setting)
{
    char *flag = string_format("--%s", setting->name);
    for (char *c = flag; (c = strchr(c, '_'));)
        *c = '-';
    return flag;
}

static void print_flags(unsigned groups)
{
    for (const struct setting *setting = setting_table; setting->name; setting++) {
        if (!(setting->group & groups))
            continue;
        AUTO_FREE char *flag = flag_of(setting);
        AUTO_FREE char *usage = string_format("%s %s", flag, setting->value ? setting->value : "");
        printf("  %-29s %s", usage, setting->help);
        if (setting->fallback)
            printf(" (default: %s)", setting->fallback);
        putchar('\n');
    }
}

static void print_help(const struct command *chosen)
{
    if (chosen) {
        printf("Usage: accession %s%s%s [OPTION...]\n\n%s.\n", chosen->name,
               *chosen->operands ? " " : "", chosen->operands, chosen->summary);
        if (chosen->groups) {
            puts("\nOptions:");
            print_flags(chosen->groups);
        }
    } else {
        puts("Usage: accession COMMAND [OPTION...]\n\nLoads a letter archive into "
             "PostgreSQL.\n\nCommands:");
        for (const struct command *command = command_table; command->name; command++) {
            AUTO_FREE char *usage = string_format("%s %s", command->name, command->operands);
            printf("  %-29s %s\n", usage, command->summary);
        }
    }
    puts("\nOptions of every command:");
    print_flags(GROUP_COMMON);
    printf("  %-29s %s\n  %-29s %s\n", "--help", "Show help, also for one command", "--version",
           "Show the version");
}

/* Takes the command's one or two words off the operands. */
static const struct command *take_command(struct strings *words)
{
    for (size_t count = 1; count <= 2 && count <= words->count; count++) {
        AUTO_FREE char *name = count == 1
                                   ? string_copy(words->items[0])
                                   : string_format("%s %s", words->items[0], words->items[1]);
        for (const struct command *command = command_table; command->name; command++) {
            if (strcmp(command->name, name) != 0)
                continue;
            for (size_t i = 0; i < count; i++)
                free(words->items[i]);
            words->count -= count;
            memmove(words->items, words->items + count, words->count * sizeof *words->items);
            return command;
        }
    }
    return NULL;
}

/* Reads the flag at `**argument`, and moves on if its value is the next one. */
static bool take_flag(char ***argument, struct strings *flags, struct error *error)
{
    const char *text = **argument;
    /* The value is never quoted back: it may hold a password. */
    AUTO_FREE char *name = string_slice(text, strcspn(text, "="));
    const struct setting *setting = name[1] == '-' ? setting_find(name + 2) : NULL;
    if (!setting)
        return error_set(error, ERROR_USAGE, "there is no option %s", name);

    const char *value = "on";
    if (text[strlen(name)])
        value = text + strlen(name) + 1;
    else if (setting->type != SETTING_SWITCH)
        value = *++*argument;
    if (!value)
        return error_set(error, ERROR_USAGE, "%s needs a value: %s", name, setting->value);
    strings_add(flags, string_format("%s=%s", setting->name, value));
    return true;
}

static bool check_call(const struct call *call, struct error *error)
{
    const struct command *command = call->command;
    for (size_t i = 0; i < call->flags.count; i++) {
        AUTO_FREE char *name =
            string_slice(call->flags.items[i], strcspn(call->flags.items[i], "="));
        const struct setting *setting = setting_find(name);
        AUTO_FREE char *flag = flag_of(setting);
        if (!(setting->group & (command->groups | GROUP_COMMON)))
            return error_set(error, ERROR_USAGE, "\"%s\" does not take %s", command->name, flag);
    }
    size_t wanted = *command->operands != '\0';
    if (strchr(command->operands, ' '))
        wanted++;
    if (call->operands.count < wanted ||
        (call->operands.count > wanted && !text_has_suffix(command->operands, "...")))
        return error_set(error, ERROR_USAGE, "\"%s\" takes %s", command->name,
                         wanted ? command->operands : _("only options"));
    return true;
}

bool options_parse(int argc, char **argv, struct call *call, struct error *error)
{
    bool wants_help = false;
    bool has_flags_left = true;
    for (char **argument = argv + (argc > 0); *argument; argument++) {
        if (!has_flags_left || (*argument)[0] != '-' || !(*argument)[1])
            strings_add(&call->operands, string_copy(*argument));
        else if (!strcmp(*argument, "--"))
            has_flags_left = false;
        else if (!strcmp(*argument, "--version"))
            return puts("accession " ACCESSION_VERSION), true;
        else if (text_is_among(*argument, "--help -h"))
            wants_help = true;
        else if (!take_flag(&argument, &call->flags, error))
            return error_hint(error, "See \"accession --help\".");
    }

    const struct command *command = take_command(&call->operands);
    if (wants_help || (!command && strings_contain(&call->operands, "help")))
        return print_help(command), true;
    if (!command) {
        const char *word = call->operands.count ? call->operands.items[0] : NULL;
        if (!word)
            error_set(error, ERROR_USAGE, "a command is needed");
        else
            error_set(error, ERROR_USAGE,
                      text_is_among(word, "person document db")
                          ? N_("\"%s\" needs a second word that says what to do")
                          : N_("there is no command \"%s\""),
                      word);
        return error_hint(error, "\"accession --help\" lists the commands.");
    }
    call->command = command;
    return check_call(call, error) ||
           error_hint(error, "See \"accession %s --help\".", command->name);
}
