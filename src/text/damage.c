#include "text/damage.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "base/utf8.h"

static const char digits[] = "0123456789";

static bool begins_damage(int32_t character, unsigned char next)
{
    switch (character) {
    case 0xfffd:
        return true;
    case '?':
        return isalpha(next) || next == '?';
    /* What the first byte of a character in UTF-8 shows as: Â Ã Ä Å Ð Ñ â ï √ */
    case 0xc2:
    case 0xc3:
    case 0xc4:
    case 0xc5:
    case 0xd0:
    case 0xd1:
    case 0xe2:
    case 0xef:
    case 0x221a:
        return next >= 0x80;
    default:
        return false;
    }
}

bool text_may_be_damaged(const char *text)
{
    while (*(text += strcspn(text, "?\xc3\xe2\xef"))) {
        int32_t character = 0;
        size_t size = utf8_next(text, strnlen(text, 4), &character);
        text += size ? size : 1;
        if (begins_damage(character, (unsigned char)*text))
            return true;
    }
    return false;
}

bool id_has_lost_digits(const char *id)
{
    if (!isdigit((unsigned char)*id++))
        return false;
    if (*id == '.' || *id == ',')
        id += 1 + strspn(id + 1, digits);
    return (*id == 'E' || *id == 'e') && id[1] == '+' && text_is_number(id + 2);
}

struct span id_unwrapped(struct span id)
{
    bool is_wrapped = id.size > 3 && !strncmp(id.text, "=\"", 2) && id.text[id.size - 1] == '"';
    return is_wrapped ? (struct span){id.text + 2, id.size - 3} : id;
}

struct span id_without_fraction(struct span id)
{
    bool has_fraction = id.size > 2 && strspn(id.text, digits) == id.size - 2 &&
                        !strncmp(id.text + id.size - 2, ".0", 2);
    return has_fraction ? (struct span){id.text, id.size - 2} : id;
}
