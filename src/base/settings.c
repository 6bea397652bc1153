#include "base/settings.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <ini.h>
#include <pwd.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/files.h"
#include "base/log.h"

#define VARIABLE_PREFIX "ACCESSION_"

/* Sources are read from the strongest down, and each sets only what is still open. */
struct loader {
    struct settings *settings;
    uint64_t settled; /* by a stronger source; a bit for each entry of the table */
    uint64_t given;
    struct error *error;
    FILE *file;
    int line;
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
        return parse_seconds(text, slot) ? NULL : "a number of seconds, such as 0.5 or 10min";
    case SETTING_YEARS:
        return parse_years(text, slot) ? NULL : "at most a hundred years, such as 1873-1972";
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

static char *read_line(char *line, int size, void *context)
{
    struct loader *loader = context;
    if (loader->error->class != ERROR_NONE)
        return NULL;
    loader->line++;
    return fgets(line, size, loader->file);
}

static int on_entry(void *context, const char *section, const char *name, const char *text)
{
    struct loader *loader = context;
    if (!strcasecmp(section, "columns")) {
        strings_add(&loader->settings->columns, string_format("%s=%s", name, text));
        return true;
    }
    if (*section && strcasecmp(section, "accession") != 0)
        return error_set(loader->error, ERROR_USAGE, "there is no section [%s]", section);

    const struct setting *setting = setting_find(name);
    if (!setting || setting->reach < REACH_FILE) {
        /* Only the first word: the rest of a mangled line might be a password. */
        error_set(loader->error, ERROR_USAGE, "there is no setting \"%.*s\"",
                  (int)strcspn(name, " "), name);
        return error_hint(loader->error, "accession.conf(5) lists the settings.");
    }
    return !*text || assign(loader, setting, text);
}

/* Notepad saves "Unicode" as UTF-16. Puts a stream of its text as UTF-8 in the file's place. */
static void decode_utf16(FILE **file)
{
    int first = getc(*file);
    if (first != 0xff && first != 0xfe) {
        ungetc(first, *file);
        return;
    }
    char wide[1 << 16] = {(char)first};
    char text[3 * sizeof wide / 2];
    size_t left = 1 + fread(wide + 1, 1, sizeof wide - 1, *file);
    size_t room = sizeof text;
    char *in = wide;
    char *out = text;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    bool is_whole = feof(*file) && iconv(converter, &in, &left, &out, &room) == 0;
    iconv_close(converter);
    FILE *decoded = is_whole ? fmemopen(NULL, sizeof text + 1, "w+") : NULL;
    if (decoded) {
        fwrite(text, 1, (size_t)(out - text), decoded);
        fclose(*file);
        *file = decoded;
    }
    rewind(*file);
}

static bool load_file(struct loader *loader, const char *path, bool is_required)
{
    loader->file = fopen(path, "re");
    if (!loader->file)
        return (!is_required && (errno == ENOENT || errno == ENOTDIR)) ||
               error_system(loader->error, ERROR_USAGE, "could not read \"%s\"", path);

    decode_utf16(&loader->file);

    /* Connection strings are long and may hold " ;", and an indented line is just a line. */
    ini_max_line = 16384;
    ini_allow_inline_comments = false;
    ini_allow_multiline = false;
    loader->error->class = ERROR_NONE;
    int line = ini_parse_stream(read_line, loader, on_entry, loader);
    bool is_read = !ferror(loader->file) ||
                   error_system(loader->error, ERROR_USAGE, "could not read \"%s\"", path);
    fclose(loader->file);
    if (!is_read || !line)
        return is_read;
    if (loader->error->class == ERROR_NONE || line != loader->line)
        error_set(loader->error, ERROR_USAGE, "expected \"name = value\" or \"[section]\"");
    return error_wrap(loader->error, "\"%s\", line %d", path, line);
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

    AUTO_FREE char *own = path_join(settings->archive, "accession.conf");
    AUTO_FREE char *named = string_copy(settings->config);
    if (!load_file(&loader, named ? named : own, named != NULL))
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
