#include "base/language.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"

static const struct language source_language = {.code = "en"};
static const struct language *_Atomic current = &source_language;

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* By gettext's rules: LANGUAGE goes first, unless the locale is C. */
static const char *code_of_locale(void)
{
    const char *locale = variable("LC_ALL");
    locale = locale ? locale : variable("LC_MESSAGES");
    locale = locale ? locale : variable("LANG");
    if (!locale || !strcmp(locale, "C") || !strncmp(locale, "C.", 2) || !strcmp(locale, "POSIX"))
        return source_language.code;
    const char *preferred = variable("LANGUAGE");
    return preferred ? preferred : locale;
}

void language_choose(const char *code)
{
    code = code && *code ? code : code_of_locale();
    const struct language *chosen = &source_language;
    for (const struct language *language = languages; language->code; language++) {
        size_t size = strlen(language->code);
        if (!strncasecmp(code, language->code, size) && !isalpha((unsigned char)code[size]))
            chosen = language;
    }
    current = chosen;
}

const struct language *language_current(void)
{
    return current;
}

static int by_english(const void *english, const void *message)
{
    return strcmp(english, ((const struct message *)message)->english);
}

const char *language_translate_to(const struct language *language, const char *english)
{
    const struct message *found =
        language->count
            ? bsearch(english, language->messages, language->count, sizeof *found, by_english)
            : NULL;
    return found ? found->text : english;
}

const char *language_translate(const char *english)
{
    return language_translate_to(current, english);
}

struct sentence say(const char *format, ...)
{
    struct sentence sentence;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence.text, sizeof sentence.text, _(format), arguments);
    va_end(arguments);
    utf8_mend(sentence.text);
    return sentence;
}

struct amount amount_of(long count, const char *noun)
{
    struct amount amount;
    char digits[24];
    size_t length = (size_t)snprintf(digits, sizeof digits, "%ld", count);
    size_t size = 0;
    for (size_t i = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0)
            amount.text[size++] = _("1,000")[1];
        amount.text[size++] = digits[i];
    }
    amount.text[size] = '\0';
    AUTO_FREE char *plural = string_format("%ss", noun);
    if (*noun)
        snprintf(amount.text + size, sizeof amount.text - size, " %s",
                 _(count == 1 ? noun : plural));
    return amount;
}
