#include "base/stop.h"

#include <stdatomic.h>

static atomic_bool requested;

void stop_request(void)
{
    requested = true;
}

bool stop_is_requested(void)
{
    return requested;
}

bool stop_check(struct error *error)
{
    return !requested || error_set(error, ERROR_STOPPED, "asked to stop");
}
