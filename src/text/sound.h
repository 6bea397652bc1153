/* Names as they sound, so that the spellings of one compare equal. All take valid UTF-8, and the
 * caller frees the result. */
#pragma once

#include <stdbool.h>

/* Its letters in lower case, without accents. */
char *sound_letters_of(const char *word);

/* Also without doubled letters and old spellings: "Möllenbeck" and "Moelenbek" are one. */
char *sound_of(const char *word);

/* Also the same for the forms of one first name, such as "Marie" and "Maria". */
char *sound_of_first_name(const char *word);

/* Of a word's letters: "C" is "K". */
char sound_initial(const char *plain);

/* Whether two differ by one letter that is added or changed, or by two that have changed places. */
bool sound_is_one_slip(const char *a, const char *b);
