/* Text as it is stored: valid UTF-8, trimmed, NFC, with LF line ends. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

/* A piece of another string, not NUL-terminated. */
struct span {
    const char *text;
    size_t size;
};

struct span span_of(const char *text);

/* Without white space of any script, zero-width spaces and stray BOMs at either end. */
struct span span_trim(struct span span);

/* Takes the next entry, trimmed, off a list such as "a|b". "" is one empty entry; after the last,
 * `*list` is NULL and the result false. */
bool span_next_entry(const char **list, char separator, struct span *entry);

/* Adds `raw` as it is stored. Returns NULL, or why it cannot be stored, and then adds nothing. */
const char *text_add_clean(struct buffer *out, struct span raw);

/* Makes each run of white space in clean text, no-break spaces included, one plain space; or
 * a line end, if it has one and those are kept. */
void text_unify_spaces(struct buffer *text, bool keeps_lines);

/* These take valid UTF-8, and the caller frees the result. */
char *text_lower(const char *text);

/* Lower-case letters and digits alone, so that "Geb. als" and "geb_als" compare equal. */
char *text_squeeze(const char *text);

/* A file's name as NFC, reading it as Windows-1252 where it is not UTF-8. The caller frees it. */
char *text_from_file_name(const char *name);

/* Whether `word` is one of the words in `list`, which spaces separate. */
bool text_is_among(const char *word, const char *list);

/* Whether it is what a spreadsheet shows for a formula that failed, such as "#N/A". */
bool text_is_formula_error(const char *text);

bool text_has_suffix(const char *text, const char *suffix);
bool text_is_number(const char *text);
