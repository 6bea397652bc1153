#include "format/number_format.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLACEHOLDERS "0#?"

/* The code's first section, with \1 for a digit that is always shown and \2 for one that may be
 * left out. */
static bool read_code(const char *code, struct buffer *form, int *decimals)
{
    bool is_fraction = false;
    for (; *code && *code != ';'; code++) {
        if (*code == '"' || *code == '[') {
            const char *end = strchr(code + 1, *code == '"' ? '"' : ']');
            if (!end)
                return false;
            if (*code == '"')
                buffer_add(form, code + 1, (size_t)(end - code - 1));
            code = end;
        } else if (strchr("\\_*", *code) && code[1]) {
            if (*code++ == '\\')
                buffer_add_char(form, *code);
        } else if (strchr(PLACEHOLDERS, *code)) {
            *decimals += is_fraction;
            if (!is_fraction)
                buffer_add_char(form, *code == '0' ? '\1' : '\2');
        } else if (*code == '.' && code[1] == '0' && !is_fraction) {
            is_fraction = true;
            buffer_add_char(form, '\3');
        } else if (isalpha((unsigned char)*code) || strchr("%/@", *code)) {
            return false;
        } else if (*code != ',') {
            buffer_add_char(form, *code);
        }
    }
    return form->size < 100 && *decimals < 10 && strpbrk(buffer_text(form), "\1\2");
}

bool number_format_add(const char *code, double value, struct buffer *out)
{
    AUTO(buffer_free) struct buffer form = {0};
    int decimals = 0;
    if (!(value >= 0 && value < 1e15) || !read_code(code, &form, &decimals))
        return false;
    char digits[40];
    char exact[40];
    snprintf(digits, sizeof digits, "%.*f", decimals, value);
    snprintf(exact, sizeof exact, "%.15g", value);
    if (strtod(digits, NULL) != strtod(exact, NULL))
        return false;

    size_t places = 0;
    for (const char *c = form.data; *c; c++)
        places += *c == '\1' || *c == '\2';
    size_t left = strcspn(digits, ".");
    const char *next = digits;
    for (const char *c = form.data; *c; c++) {
        if (*c == '\3') {
            buffer_add_text(out, digits + strcspn(digits, "."));
        } else if (*c != '\1' && *c != '\2') {
            buffer_add_char(out, *c);
        } else {
            /* The first place takes all the digits that the others have no room for. */
            size_t size = left >= places ? left - places + 1 : 0;
            buffer_add(out, size ? next : "0", size ? size : *c == '\1');
            next += size;
            left -= size;
            places--;
        }
    }
    return true;
}
