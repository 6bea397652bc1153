#include <signal.h>
#include <stdio.h>

#include "base/log.h"
#include "cli/options.h"
#include "db/cluster.h"
#include "import/archive.h"

static bool run(struct call *call, struct error *error)
{
    if (!settings_load(&call->settings, &call->flags, error))
        return false;
    language_choose(call->settings.language);
    if (!archive_check_settings(&call->settings, error))
        return false;
    if (!call->settings.database)
        cluster_clear_environment();
    if (call->command->needs == NEEDS_ARCHIVE &&
        !(call->db = archive_open(&call->settings, false, error)))
        return false;
    return call->command->run(call, error);
}

int main(int argc, char **argv)
{
    /* A file size limit is a full disk, to be reported like one. */
    signal(SIGXFSZ, SIG_IGN);
    language_choose(NULL);
    struct call call = {0};
    struct error error = {0};
    bool is_done =
        options_parse(argc, argv, &call, &error) && (!call.command || run(&call, &error));
    if ((fflush(stdout) != 0 || ferror(stdout)) && is_done)
        is_done = error_system(&error, ERROR_UNAVAILABLE, "could not write the output");
    if (!is_done)
        log_error(&error);

    db_close(&call.db);
    settings_free(&call.settings);
    strings_free(&call.flags);
    strings_free(&call.operands);
    return is_done ? call.has_refused : error_exit_status(&error);
}
