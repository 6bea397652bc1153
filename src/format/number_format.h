/* The format codes by which a spreadsheet shows a number, such as "0.00" or "\"Q-\"000". */
#pragma once

#include "base/buffer.h"

/* Adds `value` as the code shows it, but never with thousands apart, which depends on the reader's
 * country. Adds nothing and fails if the code is of another kind, or would hide a digit. */
bool number_format_add(const char *code, double value, struct buffer *out);
