/* The command line. Flags may stand anywhere, as "--name value" or "--name=value". */
#pragma once

#include "cli/command.h"

/* Fills the call's command, operands and flags. After printing help or the version, it succeeds
 * and leaves the command NULL. */
bool options_parse(int argc, char **argv, struct call *call, struct error *error);
