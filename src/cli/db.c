#include <stdio.h>

#include "cli/command.h"
#include "db/cluster.h"
#include "db/conninfo.h"
#include "db/upgrade.h"
#include "import/archive.h"
#include "report/grid.h"

bool command_db_url(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    /* Whoever asks is about to connect, so the private server is started. */
    if (!settings->database && !(call->db = archive_open(settings, false, error)))
        return false;
    AUTO_FREE char *url = settings->database ? conninfo_public(settings->database, error)
                                             : cluster_url(settings->archive, CLUSTER_PORT, error);
    if (url && settings->json)
        print_json_text("url", url);
    else if (url)
        puts(url);
    return url != NULL;
}

bool command_db_stop(struct call *call, struct error *error)
{
    bool was_running;
    if (!cluster_stop(call->settings.archive, &was_running, error))
        return false;
    if (call->settings.json)
        printf("{\"stopped\": %s}\n", was_running ? "true" : "false");
    else
        puts(was_running ? _("Stopped the private server.") : _("No private server is running."));
    return true;
}

bool command_db_upgrade(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    if (settings->database || !cluster_exists(settings->archive))
        return error_set(error, ERROR_DATA,
                         "the archive in \"%s\" has no private server to upgrade",
                         settings->archive);
    struct upgrade upgrade;
    if (!upgrade_cluster(settings->archive, &upgrade, error) ||
        !(call->db = archive_open(settings, false, error)))
        return false;
    if (settings->json)
        printf("{\"from\": %ld, \"to\": %ld}\n", upgrade.from, upgrade.to);
    else if (upgrade.from == upgrade.to)
        print_line("The archive is on PostgreSQL %ld, and no newer one is installed.", upgrade.to);
    else
        print_line("The archive is now on PostgreSQL %ld, with every row verified. The old cluster "
                   "is in %s/postgres/data-%ld, which you may remove.",
                   upgrade.to, settings->archive, upgrade.from);
    return true;
}
