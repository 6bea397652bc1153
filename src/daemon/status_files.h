/* What the daemon keeps current for others to read: review.xlsx, and the metrics file. */
#pragma once

#include "base/settings.h"
#include "db/db.h"

struct status_files {
    char *snapshot;  /* of the database when it was last looked at */
    char *questions; /* a digest of those in review.xlsx */
    char *metrics;   /* the database's part, as last known */
};

/* Costs one trivial query when nothing has been written to the database since the last time. */
bool status_files_refresh(struct status_files *status_files, struct db *db,
                          const struct settings *settings, struct error *error);

/* Does nothing without the setting metrics_file. */
bool status_files_write_metrics(const struct status_files *status_files,
                                const struct settings *settings, size_t backlog,
                                bool is_database_up, struct error *error);

void status_files_free(struct status_files *status_files);
