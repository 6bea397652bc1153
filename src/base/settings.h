/* Settings, from one table: flags, then ACCESSION_* variables, then the INI file, then defaults. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/error.h"

/* The choices of a setting, in the order in which its `value` spells them. */
enum blank {
    BLANK_CLEAR,
    BLANK_KEEP
};
enum mention_text {
    MENTION_REWRITE,
    MENTION_KEEP
};
enum date_order {
    DATE_ORDER_UNKNOWN,
    DATE_ORDER_DMY,
    DATE_ORDER_MDY
};

/* A hundred years at most; all zero when there is no window. */
struct year_window {
    int first;
    int last;
};

struct settings {
    char *archive;  /* absolute */
    char *database; /* NULL for the private cluster */
    char *config;   /* NULL when there is no such file */
    bool json;

    bool dry_run;
    bool strict;
    char *kind;
    char *collection;
    char *sheet;
    char *encoding;
    struct strings columns;          /* "Header=field"; the first that fits counts */
    struct strings answered_columns; /* the same from the archive, which an import lends; they give
                                        way to any other header */
    int blank;
    int date_order;
    struct year_window two_digit_years;
    char *language;
    bool subfolder_tags;
    struct strings ignore;
    int mention_text;
    double lock_timeout;

    double settle;
    double rescan;
    double incomplete_timeout;
    bool allow_deletes;
    bool catalogue;
    char *metrics_file;

    bool cells;
    bool html;
    char *out;
    char *first_name;
    char *last_name;
};

/* Which commands take a setting as a flag. */
enum setting_group {
    GROUP_COMMON = 1 << 0,
    GROUP_READING = 1 << 1,
    GROUP_ONE_RUN = 1 << 2,
    GROUP_LOADING = 1 << 3,
    GROUP_CHANGING = 1 << 4,
    GROUP_PREVIEW = 1 << 5,
    GROUP_WATCH = 1 << 6,
    GROUP_INSPECT = 1 << 7,
    GROUP_SHOW = 1 << 8,
    GROUP_OUT = 1 << 9,
    GROUP_RENAME = 1 << 10,
};

enum setting_type {
    SETTING_SWITCH,
    SETTING_TEXT,
    SETTING_LIST,
    SETTING_CHOICE,
    SETTING_SECONDS,
    SETTING_YEARS
};

/* The furthest source that may give a setting. */
enum setting_reach {
    REACH_FLAG,
    REACH_VARIABLE,
    REACH_FILE
};

struct setting {
    const char *name; /* with underscores; the flag has hyphens */
    enum setting_type type;
    size_t offset;
    enum setting_group group;
    enum setting_reach reach;
    const char *value; /* what to call the value in help; for a choice, "a|b" */
    const char *fallback;
    const char *help;
};

/* Ends with an entry whose name is NULL. */
extern const struct setting setting_table[];

/* Hyphens and underscores are alike in `name`. */
const struct setting *setting_find(const char *name);

/* `flags` holds "name=value" for each flag given, with names from the table. Whether it succeeds
 * or not, release `settings` with settings_free(). */
bool settings_load(struct settings *settings, const struct strings *flags, struct error *error);
void settings_free(struct settings *settings);

/* Copies a settings file less the lines, commented out or not, that say where an archive is. */
bool settings_write_portable(const char *path, FILE *out, struct error *error);
