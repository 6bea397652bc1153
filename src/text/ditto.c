#include "text/ditto.h"

#include <ctype.h>
#include <string.h>

#include "text/text.h"

/* In lower case, without spaces. Those with a dot are also names without it. */
static const char marks[] =
    "dito dito. ditto ditto. dto dto. do. ders ders. dies. desgl desgl. dgl. s.o. s.o wieoben "
    "sieheoben ebd ebd. ebenda idem id. ibid ibid. same asabove \" \"\" '' „ “ ” 〃 -\"- -„- -〃-";

bool ditto_is_mark(const char *text)
{
    char plain[12] = "";
    size_t size = 0;
    for (const char *c = text; *c; c++) {
        if (size + 1 == sizeof plain || isdigit((unsigned char)*c))
            return false;
        if (*c != ' ')
            plain[size++] = (char)tolower((unsigned char)*c);
    }
    plain[size] = '\0';
    /* "S. O." are somebody's initials. */
    return text_is_among(plain, marks) && !(plain[1] == '.' && strchr(text, 'O'));
}
