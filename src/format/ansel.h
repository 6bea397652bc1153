/* ANSEL (ANSI Z39.47), the encoding of older GEDCOM files, which iconv lacks. */
#pragma once

#include "base/buffer.h"

/* Takes text that was decoded as ISO-8859-1, and makes it what it means in ANSEL. A byte that means
 * nothing becomes 0xff, as in decoder.h. */
void ansel_mend(struct buffer *text);
