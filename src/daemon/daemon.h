/* The inbox daemon. */
#pragma once

#include "base/settings.h"

/* Runs until SIGTERM or SIGINT. SIGHUP loads `*settings` again, from `flags` and the rest. */
bool daemon_run(struct settings *settings, const struct strings *flags, struct error *error);
