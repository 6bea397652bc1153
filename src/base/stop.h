/* The process-wide request to stop, which long loops look at. Safe from any thread. */
#pragma once

#include "base/error.h"

void stop_request(void);
bool stop_is_requested(void);

/* Fails with ERROR_STOPPED once a stop has been requested. */
bool stop_check(struct error *error);
