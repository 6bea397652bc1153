/* The commands, from one table that parsing, help and dispatch all read. */
#pragma once

#include "base/settings.h"
#include "db/db.h"
#include "report/outcome.h"

struct call {
    const struct command *command;
    struct strings operands;
    struct strings flags; /* as settings_load() takes them */
    struct settings settings;
    struct db *db;    /* open if the command's `needs` says so */
    bool has_refused; /* and has said why, so that the status is 1 although nothing failed */
};

enum needs {
    NEEDS_NOTHING,
    NEEDS_ARCHIVE
};

struct command {
    const char *name;
    const char *operands; /* as help shows them; their number is checked against this */
    unsigned groups;      /* of the settings that it takes as flags */
    enum needs needs;
    bool (*run)(struct call *call, struct error *error);
    const char *summary;
};

/* Ends with an entry whose name is NULL. */
extern const struct command command_table[];

bool command_init(struct call *call, struct error *error);
bool command_import(struct call *call, struct error *error);
bool command_watch(struct call *call, struct error *error);
bool command_inspect(struct call *call, struct error *error);
bool command_status(struct call *call, struct error *error);
bool command_log(struct call *call, struct error *error);
bool command_show(struct call *call, struct error *error);
bool command_undo(struct call *call, struct error *error);
bool command_review(struct call *call, struct error *error);
bool command_export(struct call *call, struct error *error);
bool command_person_rename(struct call *call, struct error *error);
bool command_person_merge(struct call *call, struct error *error);
bool command_person_delete(struct call *call, struct error *error);
bool command_document_merge(struct call *call, struct error *error);
bool command_document_delete(struct call *call, struct error *error);
bool command_verify(struct call *call, struct error *error);
bool command_backup(struct call *call, struct error *error);
bool command_restore(struct call *call, struct error *error);
bool command_db_upgrade(struct call *call, struct error *error);
bool command_db_url(struct call *call, struct error *error);
bool command_db_stop(struct call *call, struct error *error);

/* Prints an import's result and its troubles, and notes in the call whether it had any. */
bool call_report(struct call *call, const struct outcome *outcome, struct error *error);

/* The first operand as an import's number. */
bool call_import_number(const struct call *call, long *number, struct error *error);

/* For a command that writes a folder: that --out names one, outside the archive's own. */
bool call_check_folder(const struct call *call, struct error *error);

/* Fails if any scans were missing or damaged. */
bool call_check_faults(long faults, struct error *error);

/* Prints {"name": "text"}, whatever bytes `text` holds. */
void print_json_text(const char *name, const char *text);
