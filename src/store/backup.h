/* An archive as a bag: data/ has database.sql, accession.conf, done/, failed/ and store/. */
#pragma once

#include "base/settings.h"
#include "db/db.h"

struct backup {
    long files;
    long copied; /* of the archive's files, this time */
    long faults; /* scans that the bag lacks, or has only damaged; each is logged */
};

/* It refuses the backup of another archive, or of a later state of this one. */
bool backup_write(struct db *db, const struct settings *settings, const char *folder,
                  struct backup *backup, struct error *error);

/* Checks the bag, and that the archive's folders hold nothing. */
bool restore_check(const char *folder, const char *archive, struct error *error);

/* After that check. It refuses a database that holds anything. If it is cut short, it can be run
 * again. */
bool restore_fill(struct db *db, const char *folder, const char *archive, struct error *error);
