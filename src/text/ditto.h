/* The marks by which a table's cell says that it is as the one above. */
#pragma once

#include <stdbool.h>

bool ditto_is_mark(const char *text);
