#include "text/file_name.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "text/page.h"
#include "text/text.h"

/* Scanners and cameras put these beside the day on which they ran, which is not the letter's. */
static const char device_words[] =
    "scan scans scanned img image bild foto photo doc document dokument "
    "dsc pxl screenshot";

/* These stand between a sender and a receiver. */
static const char to_words[] = "an to";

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

/* Such as "2a" or "scan2", but not "Ida-2". */
static bool is_running_number(const char *word)
{
    return isdigit((unsigned char)word[strcspn(word, "-0123456789")]);
}

/* The words from `from` up to `to` are a last name and, if there are several, a first. */
static struct file_person read_person(const struct strings *words, size_t from, size_t to)
{
    struct file_person person = {to - from > 1 ? string_copy(words->items[--to]) : NULL, NULL};
    struct buffer last = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_item(&last, " ", words->items[i]);
    person.last = buffer_take(&last);
    return person;
}

/* "an" may begin a last name, as in "an der Heiden", so it needs a name on either side. */
static size_t find_to_word(const struct strings *words, size_t from, size_t to)
{
    for (size_t i = from + 1; i + 1 < to; i++)
        if (text_is_among(words->items[i], to_words))
            return i;
    return to;
}

static struct scan_name read_unmarked(const char *stem)
{
    AUTO(strings_free) struct strings words = {0};
    struct span word;
    for (const char *rest = stem; span_next_entry(&rest, '_', &word);)
        if (word.size)
            strings_add(&words, string_slice(word.text, word.size));
    if (words.count < 2)
        return (struct scan_name){0};

    size_t from = 0;
    size_t to = words.count;
    const char *date;
    if (has_date_form(words.items[0])) {
        date = words.items[from++];
        while (to > 3 && is_running_number(words.items[to - 1]))
            to--;
    } else if (words.count > 2 && has_date_form(words.items[to - 1])) {
        date = words.items[--to];
    } else {
        return (struct scan_name){0};
    }
    for (size_t i = from; i < to; i++)
        if (!is_name_word(words.items[i]))
            return (struct scan_name){0};

    size_t middle = find_to_word(&words, from, to);
    struct scan_name name = {string_copy(date), .sender = read_person(&words, from, middle)};
    if (middle < to)
        name.receiver = read_person(&words, middle + 1, to);
    return name;
}

struct scan_name scan_name_read(const char *stem)
{
    AUTO_FREE char *rest = string_copy(stem);
    for (;;) {
        char *mark = rest + page_mark_start(rest);
        /* A date's "-04" looks like a mark too. */
        if (!*mark || (*mark == '-' && text_is_number(mark + 1))) {
            struct scan_name name = read_unmarked(rest);
            if (name.date || !*mark)
                return name;
        }
        *mark = '\0';
    }
}

void scan_name_free(struct scan_name *name)
{
    free(name->date);
    free(name->sender.first);
    free(name->sender.last);
    free(name->receiver.first);
    free(name->receiver.last);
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
