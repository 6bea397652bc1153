/* The marks by which scanners and people number a letter's pages, such as "_2", "-002r", " (2)" and
 * "_Rückseite". The functions take a scan's name without its extension, as clean text. */
#pragma once

#include "base/buffer.h"

/* Where the mark at the end of `stem` begins; its length if it has none. */
size_t page_mark_start(const char *stem);

/* Adds the stem less one mark, less two, and so on. Only one of them may be a page's number, since
 * "A-1_2" is no page of "A". */
void page_add_roots(const char *stem, struct strings *roots);

/* Text whose bytes sort as pages do: 2 before 10, front before back, the envelope last. The whole
 * `name` decides between equals. The caller frees it. */
char *page_sort_key(const char *stem, const char *name);
