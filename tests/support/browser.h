/* A real Chromium, driven through its debugging pipe. It ends with the test. */
#pragma once

#include "harness.h"

/* Opens FOLDER/index.html as a file, in a window of that width, and waits for the transcriptions.
 */
void browse(const char *folder, const char *address, int width);

/* The value of a JavaScript expression, as text. Any exception of the page fails the test. */
const char *evaluate(const char *expression);
#define UNTIL_PAGE(expression, expected) UNTIL(!strcmp(evaluate(expression), expected))

/* The texts of the elements that a selector finds, joined by "|". */
const char *texts_of(const char *selector);

/* Presses a key such as "Tab", "Enter" or "a". */
void press(const char *key);
void emulate_printer(void);
void browser_close(void);
