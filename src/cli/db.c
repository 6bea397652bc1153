#include <stdio.h>

#include "cli/command.h"
#include "db/cluster.h"
#include "db/conninfo.h"
#include "import/archive.h"

bool command_db_url(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    /* Whoever asks is about to connect, so the private server is started. */
    if (!settings->database && !(call->db = archive_open(settings, false, error)))
        return false;
    AUTO_FREE char *url = settings->database ? conninfo_public(settings->database, error)
                                             : cluster_url(settings->archive, error);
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
        puts(was_running ? "Stopped the private server." : "No private server is running.");
    return true;
}
