#include "text/file_name.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "text/text.h"

/* Scanners and cameras put these beside the day on which they ran, which is not the letter's. */
static const char device_words[] =
    "scan scans scanned img image bild foto photo doc document dokument "
    "dsc pxl screenshot";

static void drop_copy_number(char *stem)
{
    char *open = strrchr(stem, '(');
    size_t digits = open ? strspn(open + 1, "0123456789") : 0;
    /* "Briefe (1921)" is a name of its own. */
    if (digits && digits < 4 && open > stem + 1 && open[-1] == ' ' &&
        !strcmp(open + 1 + digits, ")"))
        open[-1] = '\0';
}

static bool has_date_form(const char *word)
{
    static const char *const forms[] = {"9999-00-00", "99990000", "9999-00", "9999", "00.00.9999"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        size_t at = 0;
        while (word[at] && (isdigit((unsigned char)forms[i][at]) ? isdigit((unsigned char)word[at])
                                                                 : word[at] == forms[i][at]))
            at++;
        /* A year has no leading zero; "0001" is a running number. */
        if (!word[at] && !forms[i][at] && word[strcspn(forms[i], "9")] != '0')
            return true;
    }
    return false;
}

static bool is_name_word(const char *word)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    return *squeezed && !strpbrk(word, "0123456789") && !text_is_among(squeezed, device_words);
}

struct scan_name scan_name_read(const char *stem)
{
    AUTO_FREE char *plain = string_copy(stem);
    drop_copy_number(plain);
    AUTO(strings_free) struct strings words = {0};
    struct span word;
    for (const char *rest = plain; span_next_entry(&rest, '_', &word);)
        if (word.size)
            strings_add(&words, string_slice(word.text, word.size));
    if (words.count < 2)
        return (struct scan_name){0};

    size_t from = 0;
    size_t to = words.count;
    const char *date;
    if (has_date_form(words.items[0])) {
        date = words.items[from++];
        while (to > 3 && strpbrk(words.items[to - 1], "0123456789")) /* a page number */
            to--;
    } else if (words.count > 2 && has_date_form(words.items[to - 1])) {
        date = words.items[--to];
    } else {
        return (struct scan_name){0};
    }
    for (size_t i = from; i < to; i++)
        if (!is_name_word(words.items[i]))
            return (struct scan_name){0};

    struct scan_name name = {.date = string_copy(date)};
    if (to - from > 1)
        name.first = string_copy(words.items[--to]);
    struct buffer last = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_item(&last, " ", words.items[i]);
    name.last = buffer_take(&last);
    return name;
}

void scan_name_free(struct scan_name *name)
{
    free(name->date);
    free(name->first);
    free(name->last);
    *name = (struct scan_name){0};
}

char *scan_stem_of(const char *file_name)
{
    const char *extension = path_extension(file_name);
    /* "A-1.2" has no extension; its bytes said that it is a scan. */
    AUTO_FREE char *stem = *extension && text_is_number(extension + 1)
                               ? string_copy(path_name(file_name))
                               : path_stem(file_name);
    struct span trimmed = span_trim(span_of(stem));
    return string_slice(trimmed.text, trimmed.size);
}

void stem_drop_rejected(char *stem)
{
    if (text_has_suffix(stem, REJECTED_MARK))
        stem[strlen(stem) - strlen(REJECTED_MARK)] = '\0';
}

char *collection_of(const char *file_name)
{
    char *stem = path_stem(file_name);
    for (size_t size = 0; size != strlen(stem);) {
        size = strlen(stem);
        drop_copy_number(stem);
        stem_drop_rejected(stem);
    }
    return stem;
}
