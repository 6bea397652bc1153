#include "base/settings.h"

#include <ctype.h>
#include <errno.h>
#include <pwd.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/files.h"
#include "base/ini.h"
#include "base/log.h"

#define VARIABLE_PREFIX "ACCESSION_"

/* Sources are read from the strongest down, and each sets only what is still open. */
struct loader {
    struct settings *settings;
    uint64_t settled; /* by a stronger source; a bit for each entry of the table */
    uint64_t given;
    struct error *error;
};

const struct setting *setting_find(const char *name)
{
    for (const struct setting *setting = setting_table; setting->name; setting++) {
        size_t i = 0;
        while (name[i] &&
               (name[i] == '-' ? '_' : tolower((unsigned char)name[i])) == setting->name[i])
            i++;
        if (!name[i] && !setting->name[i])
            return setting;
    }
    return NULL;
}

/* The position of `word` in "a|b|c", or -1. */
static int choice_index(const char *choices, const char *word)
{
    for (int index = 0; *choices; index++) {
        size_t size = strcspn(choices, "|");
        if (size == strlen(word) && !strncasecmp(choices, word, size))
            return index;
        choices += size + (choices[size] == '|');
    }
    return -1;
}

static bool parse_seconds(const char *text, double *seconds)
{
    static const double factors[] = {1, 0.001, 60, 60, 3600};
    char *unit;
    *seconds = strtod(text, &unit);
    bool has_number = unit != text;
    unit += strspn(unit, " ");
    int index = *unit ? choice_index("s|ms|m|min|h", unit) : 0;
    if (!has_number || index < 0)
        return false;
    *seconds *= factors[index];
    return *seconds >= 0 && *seconds <= 1e6;
}

static bool parse_years(const char *text, struct year_window *window)
{
    char *rest;
    long first = strtol(text, &rest, 10);
    rest += strspn(rest, " ");
    long last = *rest == '-' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || first < 1000 || last < first || last - first > 99 || last > 9999)
        return false;
    *window = (struct year_window){(int)first, (int)last};
    return true;
}

static void add_patterns(struct strings *list, const char *text)
{
    while (*(text += strspn(text, ",| \t"))) {
        size_t size = strcspn(text, ",|");
        size_t trimmed = size;
        while (text[trimmed - 1] == ' ')
            trimmed--;
        strings_add(list, string_slice(text, trimmed));
        text += size;
    }
}

/* Returns what the value should have been, or NULL when it was taken. */
static const char *parse(struct settings *settings, const struct setting *setting, const char *text)
{
    void *slot = (char *)settings + setting->offset;
    int index;
    switch (setting->type) {
    case SETTING_SWITCH:
        index = choice_index("off|on|no|yes|false|true|0|1", text);
        *(bool *)slot = index % 2 == 1;
        return index < 0 ? "on|off" : NULL;
    case SETTING_CHOICE:
        index = choice_index(setting->value, text);
        *(int *)slot = index;
        return index < 0 ? setting->value : NULL;
    case SETTING_SECONDS:
        return parse_seconds(text, slot) ? NULL : _("a number of seconds, such as 0.5 or 10min");
    case SETTING_YEARS:
        return parse_years(text, slot) ? NULL : _("at most a hundred years, such as 1873-1972");
    case SETTING_LIST:
        if (slot == &settings->ignore)
            add_patterns(slot, text);
        else if (strchr(text, '='))
            strings_add(slot, string_copy(text));
        else
            return setting->value;
        return NULL;
    case SETTING_TEXT:
        string_replace(slot, string_copy(text));
        return NULL;
    }
    return NULL;
}

static bool assign(struct loader *loader, const struct setting *setting, const char *text)
{
    uint64_t bit = UINT64_C(1) << (setting - setting_table);
    loader->given |= bit;

    /* An overridden value is still checked, so that it does not fail on some later day. */
    AUTO(settings_free) struct settings overridden = {0};
    const char *wanted =
        parse(loader->settled & bit ? &overridden : loader->settings, setting, text);
    return !wanted || error_set(loader->error, ERROR_USAGE, "%s cannot be \"%s\"; it takes %s",
                                setting->name, text, wanted);
}

static bool load_flags(struct loader *loader, const struct strings *flags)
{
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        AUTO_FREE char *name = string_slice(flag, strcspn(flag, "="));
        if (!assign(loader, setting_find(name), flag + strlen(name) + 1))
            return false;
    }
    loader->settled = loader->given;
    return true;
}

static bool load_variables(struct loader *loader)
{
    for (char **variable = environ; *variable; variable++) {
        if (strncmp(*variable, VARIABLE_PREFIX, strlen(VARIABLE_PREFIX)) != 0)
            continue;
        AUTO_FREE char *name = string_slice(*variable, strcspn(*variable, "="));
        const char *text = getenv(name);
        const struct setting *setting = setting_find(name + strlen(VARIABLE_PREFIX));
        if (!setting || setting->reach < REACH_VARIABLE)
            log_warning("the variable %s names no setting", name);
        else if (text && *text && !assign(loader, setting, text))
            return error_wrap(loader->error, "%s", name);
    }
    loader->settled = loader->given;
    return true;
}

static bool load_line(void *context, const struct ini_line *line, struct error *error)
{
    struct loader *loader = context;
    if (!line->name || line->is_comment)
        return true;
    if (!strcasecmp(line->section, "columns")) {
        strings_add(&loader->settings->columns, string_format("%s=%s", line->name, line->value));
        return true;
    }
    if (*line->section && strcasecmp(line->section, "accession") != 0)
        return error_set(error, ERROR_USAGE, "there is no section [%s]", line->section);

    const struct setting *setting = setting_find(line->name);
    if (!setting || setting->reach < REACH_FILE) {
        /* Only the first word: the rest of a mangled line might be a password. */
        error_set(error, ERROR_USAGE, "there is no setting \"%.*s\"", (int)strcspn(line->name, " "),
                  line->name);
        return error_hint(error, "accession.conf(5) lists the settings.");
    }
    return !*line->value || assign(loader, setting, line->value);
}

/* Leaves in `config` the file that was read, if one was. */
static bool load_file(struct loader *loader)
{
    struct settings *settings = loader->settings;
    if (!settings->config) {
        AUTO_FREE char *own = path_join(settings->archive, "accession.conf");
        if (access(own, F_OK) < 0 && (errno == ENOENT || errno == ENOTDIR))
            return true;
        settings->config = string_copy(own);
    }
    return ini_read(settings->config, load_line, loader, loader->error);
}

static bool write_portable_line(void *out, const struct ini_line *line, struct error *error)
{
    (void)error;
    const struct setting *setting =
        line->name && strcasecmp(line->section, "columns") != 0 ? setting_find(line->name) : NULL;
    if (setting != setting_find("database") && setting != setting_find("archive"))
        fprintf(out, "%s\n", line->text);
    return true;
}

bool settings_write_portable(const char *path, FILE *out, struct error *error)
{
    return ini_read(path, write_portable_line, out, error);
}

static char *default_archive(void)
{
    const char *data = getenv("XDG_DATA_HOME");
    if (data && *data == '/')
        return path_join(data, "accession");
    const char *home = getenv("HOME");
    const struct passwd *user = home && *home ? NULL : getpwuid(geteuid());
    if (user)
        home = user->pw_dir;
    return path_join(home ? home : "", ".local/share/accession");
}

bool settings_load(struct settings *settings, const struct strings *flags, struct error *error)
{
    *settings = (struct settings){0};
    for (const struct setting *setting = setting_table; setting->name; setting++)
        if (setting->fallback)
            parse(settings, setting, setting->fallback);

    struct loader loader = {.settings = settings, .error = error};
    if (!load_flags(&loader, flags) || !load_variables(&loader))
        return false;
    if (!settings->archive)
        settings->archive = default_archive();

    if (!load_file(&loader))
        return false;

    if (!*settings->archive)
        return error_set(error, ERROR_USAGE, "the archive's name is empty");
    if (*settings->archive != '/') {
        AUTO_FREE char *here = getcwd(NULL, 0);
        if (!here)
            return error_system(error, ERROR_UNAVAILABLE, "could not find the current folder");
        string_replace(&settings->archive, path_join(here, settings->archive));
    }
    return settings->rescan > 0 || error_set(error, ERROR_USAGE, "rescan must be more than 0");
}

void settings_free(struct settings *settings)
{
    for (const struct setting *setting = setting_table; setting->name; setting++) {
        void *slot = (char *)settings + setting->offset;
        if (setting->type == SETTING_TEXT)
            string_replace(slot, NULL);
        else if (setting->type == SETTING_LIST)
            strings_free(slot);
    }
}
