/* The people of one cell. */
#pragma once

#include "base/buffer.h"

enum name_count {
    NAMES_ONE,
    NAMES_SEVERAL,
    NAMES_UNSURE, /* it may be several, who cannot be told apart */
};

/* Takes clean text, which may have several lines. For several people it adds their names, each
 * whole: "Walter und Eugenie Muster" gives "Walter Muster" and "Eugenie Muster". */
enum name_count name_list_split(const char *text, struct strings *names);
