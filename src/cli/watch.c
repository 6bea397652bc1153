#include "cli/command.h"
#include "daemon/daemon.h"

bool command_watch(struct call *call, struct error *error)
{
    return daemon_run(&call->settings, &call->flags, error);
}
