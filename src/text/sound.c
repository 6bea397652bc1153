#include "text/sound.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

#include "base/buffer.h"
#include "base/utf8.h"
#include "text/text.h"

/* The letters that Unicode does not take apart. */
static const struct {
    int32_t letter;
    const char *plain;
} letters[] = {{L'ß', "ss"}, {L'æ', "ae"}, {L'œ', "oe"}, {L'ø', "o"},
               {L'ł', "l"},  {L'đ', "d"},  {L'ð', "d"},  {L'þ', "th"}};

/* The first that fits is taken. */
static const struct {
    char written[3];
    char sound[3];
} spellings[] = {
    {"ae", "a"}, {"oe", "o"}, {"ue", "u"}, {"ou", "u"}, {"ai", "ei"}, {"ay", "ei"}, {"ey", "ei"},
    {"ph", "f"}, {"th", "t"}, {"dt", "t"}, {"tz", "z"}, {"ch", "X"},  {"ce", "ze"}, {"ci", "zi"},
    {"cz", "z"}, {"c", "k"},  {"x", "ks"}, {"y", "i"},  {"v", "f"},
};

/* Each line has the forms of one first name, as sound_of() gives them with "e" for a last "a". */
static const char *const first_names[] = {
    "johan johanes jean",
    "nikolaus nikolas niklas niklaus",
    "ditriX dideriX",
    "ludwig ludewig luis",
    "stanislaus stanislaw",
    "andreas andre",
    "franz franzois",
    "wilhelm wilem wiliam",
    "georg george georges",
    "Xristof Xristofer kristof",
    "margarete margarite margaret margrete",
    "katarine katerine katrine",
    "dorotee dorote doroti",
    "elisabet elizabet",
    "frideriX fridriX frederik frederiX",
};

static void add_foreign_letter(struct buffer *out, int32_t c)
{
    int32_t parts[8];
    c = utf8proc_tolower(c);
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        if (letters[i].letter == c) {
            buffer_add_text(out, letters[i].plain);
            return;
        }
    }
    /* A ligature comes apart into letters, and an accent is none. */
    utf8proc_ssize_t count = utf8proc_decompose_char(c, parts, COUNT_OF(parts),
                                                     UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    for (utf8proc_ssize_t i = 0; i < count && count <= (utf8proc_ssize_t)COUNT_OF(parts); i++) {
        utf8proc_uint8_t bytes[4];
        utf8proc_category_t category = utf8proc_category(parts[i]);
        if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO)
            buffer_add(out, bytes, (size_t)utf8proc_encode_char(parts[i], bytes));
    }
}

char *sound_letters_of(const char *word)
{
    struct buffer out = {0};
    int32_t c;
    for (size_t size = strlen(word), length; (length = utf8_next(word, size, &c));
         word += length, size -= length) {
        if (c >= 0x80)
            add_foreign_letter(&out, c);
        else if (isalpha(c))
            buffer_add_char(&out, (char)tolower(c));
    }
    return buffer_take(&out);
}

static bool is_vowel(char c)
{
    return c && strchr("aeiouy", c);
}

char *sound_of(const char *word)
{
    AUTO_FREE char *plain = sound_letters_of(word);
    struct buffer out = {0};
    for (const char *at = plain; *at;) {
        size_t i = 0;
        while (i < COUNT_OF(spellings) &&
               (at[0] != spellings[i].written[0] ||
                (spellings[i].written[1] && at[1] != spellings[i].written[1])))
            i++;
        char own[] = {*at, '\0'};
        const char *sound = i < COUNT_OF(spellings) ? spellings[i].sound : own;
        at += i < COUNT_OF(spellings) ? strlen(spellings[i].written) : 1;

        char before = (char)(out.size ? out.data[out.size - 1] : '\0');
        if (*own == 'j' && before && !is_vowel(*at))
            *own = 'i';
        else if (*own == 'd' && !*at)
            *own = 't';
        /* These only make a vowel long. */
        else if ((*own == 'h' && is_vowel(before) && !is_vowel(*at)) ||
                 (*own == 'e' && before == 'i' && *at))
            continue;
        for (sound += *sound == before && (unsigned char)before < 0x80; *sound; sound++)
            buffer_add_char(&out, *sound);
    }
    return buffer_take(&out);
}

char *sound_of_first_name(const char *word)
{
    char *sound = sound_of(word);
    size_t size = strlen(sound);
    if (size > 3 && sound[size - 1] == 'a')
        sound[size - 1] = 'e';
    for (size_t i = 0; size > 3 && i < COUNT_OF(first_names); i++)
        if (text_is_among(sound, first_names[i]))
            string_replace(&sound, string_slice(first_names[i], strcspn(first_names[i], " ")));
    return sound;
}

char sound_initial(const char *plain)
{
    return (char)(*plain == 'c' ? 'k' : *plain);
}

bool sound_is_one_slip(const char *a, const char *b)
{
    for (; *a && *a == *b; b++)
        a++;
    if (!*a || !*b)
        return strlen(a) + strlen(b) == 1;
    return !strcmp(a + 1, b + 1) || !strcmp(a + 1, b) || !strcmp(a, b + 1) ||
           (a[0] == b[1] && a[1] == b[0] && !strcmp(a + 2, b + 2));
}
