/* What a date or number of an OpenDocument sheet is, given the value that is stored and the text
 * that is shown. */
#pragma once

#include <stdbool.h>

/* As it is shown, but with dates as ISO and a point before decimals. The caller frees the result.
 */
char *ods_value_as_shown(const char *value, const char *shown, bool is_date, bool is_libreoffice);

/* As the first release read it. */
char *ods_value_plain(const char *value, const char *shown, bool is_date);
