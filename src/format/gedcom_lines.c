#include "format/gedcom_lines.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "format/ansel.h"

#define TAG_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/* What the header's CHAR says, as iconv calls it; NULL if it says nothing of use. */
static const char *declared_encoding(int fd, bool *is_ansel, struct error *error)
{
    static const char *const names[][2] = {{"ANSEL", "ISO-8859-1"},
                                           {"ANSI", "WINDOWS-1252"},
                                           {"IBM WINDOWS", "WINDOWS-1252"},
                                           {"IBM_WINDOWS", "WINDOWS-1252"},
                                           {"WINDOWS-1250", "WINDOWS-1250"},
                                           {"WINDOWS-1251", "WINDOWS-1251"},
                                           {"WINDOWS", "WINDOWS-1252"},
                                           {"IBM", "CP437"},
                                           {"MSDOS", "CP850"},
                                           {"MAC", "MACINTOSH"}};
    char head[1 << 14] = "";
    size_t size;
    const char *line =
        file_read(fd, 0, head, sizeof head - 1, &size, error) ? strstr(head, "1 CHAR ") : NULL;
    for (size_t i = 0; line && i < COUNT_OF(names); i++) {
        if (!strncasecmp(line + strlen("1 CHAR "), names[i][0], strlen(names[i][0]))) {
            *is_ansel = !i;
            return names[i][1];
        }
    }
    return NULL;
}

/* Programs go on declaring ANSI when they write UTF-8, so the bytes have the first word. */
bool gedcom_lines_open(struct gedcom_lines *lines, struct reader *reader, int fd,
                       const char *encoding, struct error *error)
{
    if (!(lines->decoder = decoder_open(reader, fd, encoding, error)))
        return false;
    const char *declared = reader->is_encoding_guessed && strncmp(reader->encoding, "UTF", 3) != 0
                               ? declared_encoding(fd, &lines->is_ansel, error)
                               : NULL;
    reader->is_encoding_guessed &= strncmp(reader->encoding, "UTF", 3) != 0;
    if (!declared)
        return true;
    decoder_close(&lines->decoder);
    lines->decoder = decoder_open(reader, fd, declared, error);
    reader->encoding = lines->is_ansel ? "ANSEL" : declared;
    return lines->decoder != NULL;
}

void gedcom_lines_rewind(struct gedcom_lines *lines)
{
    decoder_rewind(lines->decoder);
    lines->chunk.size = 0;
    lines->number = 0;
    lines->is_raw_waiting = lines->is_after_return = false;
}

/* A line ends with CR, LF or both. */
static enum step read_raw(struct gedcom_lines *lines, struct error *error)
{
    struct span *chunk = &lines->chunk;
    buffer_cut(&lines->raw, 0);
    lines->number++;
    for (;;) {
        enum step step = chunk->size ? STEP_ITEM : decoder_next(lines->decoder, chunk, error);
        if (step != STEP_ITEM)
            return step == STEP_END && lines->raw.size ? STEP_ITEM : step;
        size_t size = 0;
        while (size < chunk->size && chunk->text[size] != '\n' && chunk->text[size] != '\r')
            size++;
        buffer_add(&lines->raw, chunk->text, size);
        if (!record_check_cell(lines->number, lines->raw.size, error))
            return STEP_FAILED;
        bool is_ended = size < chunk->size;
        bool is_second_half = !size && *chunk->text == '\n' && lines->is_after_return;
        lines->is_after_return = is_ended && chunk->text[size] == '\r';
        *chunk = (struct span){chunk->text + size + is_ended, chunk->size - size - is_ended};
        if (is_ended && !is_second_half)
            return STEP_ITEM;
    }
}

/* "LEVEL [@ID@] TAG [VALUE]". */
struct parts {
    long level;
    struct span id;
    struct span tag;
    struct span value;
};

static bool split(const struct buffer *raw, struct parts *parts)
{
    const char *at = raw->data + strspn(raw->data, " \t");
    size_t digits = strspn(at, "0123456789");
    if (!digits || digits > 2 || at[digits] != ' ')
        return false;
    parts->level = strtol(at, NULL, 10);
    at += digits + strspn(at + digits, " ");
    const char *end = *at == '@' ? strchr(at + 1, '@') : NULL;
    parts->id = (struct span){at, end ? (size_t)(end + 1 - at) : 0};
    at += parts->id.size + strspn(at + parts->id.size, " ");
    parts->tag = (struct span){at, strspn(at, TAG_CHARACTERS)};
    at += parts->tag.size;
    bool is_whole = parts->tag.size && (*at == ' ' || *at == '\t' || !*at || *at == '\x1a');
    at += *at != '\0';
    parts->value = (struct span){at, raw->size - (size_t)(at - raw->data)};
    return is_whole;
}

static bool has_tag(const struct parts *parts, const char *tag)
{
    return parts->tag.size == strlen(tag) && !strncasecmp(parts->tag.text, tag, parts->tag.size);
}

static struct gedcom_line *add_line(struct gedcom_lines *lines, const struct parts *parts)
{
    if (lines->count == lines->made) {
        lines->lines = memory_grow(lines->lines, lines->made, sizeof *lines->lines);
        lines->lines[lines->made++] = (struct gedcom_line){0};
    }
    assert(lines->lines);
    struct gedcom_line *line = &lines->lines[lines->count++];
    *line = (struct gedcom_line){(int)parts->level, lines->number, .value = line->value};
    for (size_t i = 0; i < parts->tag.size && i + 1 < sizeof line->tag; i++)
        line->tag[i] = (char)toupper((unsigned char)parts->tag.text[i]);
    buffer_cut(&line->value, 0);
    return line;
}

/* An "@" in text is doubled. */
static void add_value(struct buffer *out, struct span value)
{
    for (const char *pair; (pair = memmem(value.text, value.size, "@@", 2));) {
        size_t size = (size_t)(pair + 1 - value.text);
        buffer_add(out, value.text, size);
        value = (struct span){pair + 2, value.size - size - 1};
    }
    buffer_add(out, value.text, value.size);
}

/* Some programs break a note's lines without a CONT. Anywhere else that is damage. */
static bool take_raw(struct gedcom_lines *lines, const struct parts *parts, struct error *error)
{
    struct gedcom_line *last = lines->count ? &lines->lines[lines->count - 1] : NULL;
    if (!parts && !(last && text_is_among(last->tag, "NOTE SNOTE TEXT")))
        return error_set(error, ERROR_DATA,
                         "line %ld is no GEDCOM: it does not begin with a level and a tag",
                         lines->number);
    if (last && (!parts || has_tag(parts, "CONT")))
        buffer_add_char(&last->value, '\n');
    else if (!last || !has_tag(parts, "CONC"))
        last = add_line(lines, parts);
    add_value(&last->value, parts ? parts->value : (struct span){lines->raw.data, lines->raw.size});
    return true;
}

/* Reads up to the next record's first line, which then waits in `raw`. */
static bool read_record(struct gedcom_lines *lines, struct error *error)
{
    for (size_t size = 0;; lines->is_raw_waiting = false) {
        enum step step = lines->is_raw_waiting ? STEP_ITEM : read_raw(lines, error);
        if (step == STEP_END)
            error_set(error, ERROR_DATA, "the GEDCOM is cut off after line %ld: it has no trailer",
                      lines->number - 1);
        if (step != STEP_ITEM)
            return false;
        struct parts parts;
        bool is_line = split(&lines->raw, &parts);
        if (!is_line && !lines->raw.data[strspn(lines->raw.data, " \t")])
            continue;
        if (is_line && !parts.level && lines->count)
            return lines->is_raw_waiting = true;
        if (is_line && !lines->count)
            buffer_add(&lines->id, parts.id.text, parts.id.size);
        size += sizeof *lines->lines + lines->raw.size;
        if (!take_raw(lines, is_line ? &parts : NULL, error) ||
            !record_check_row(lines->lines->number, size, error))
            return false;
        if (!strcmp(lines->lines->tag, "TRLR"))
            return true;
    }
}

enum step gedcom_lines_next(struct gedcom_lines *lines, struct error *error)
{
    buffer_cut(&lines->id, 0);
    lines->count = 0;
    if (!read_record(lines, error))
        return STEP_FAILED;
    for (size_t i = 0; lines->is_ansel && i < lines->count; i++)
        ansel_mend(&lines->lines[i].value);
    if (strcmp(lines->lines->tag, "TRLR") != 0)
        return STEP_ITEM;

    /* A second tree that was pasted after the first must not be lost in silence. */
    enum step step;
    for (struct parts parts; (step = read_raw(lines, error)) == STEP_ITEM;)
        if (split(&lines->raw, &parts))
            return error_set(error, ERROR_DATA, "line %ld follows the GEDCOM's trailer",
                             lines->number),
                   STEP_FAILED;
    return step;
}

size_t gedcom_after(const struct gedcom_lines *lines, size_t parent)
{
    size_t at = parent + 1;
    while (at < lines->count && lines->lines[at].level > lines->lines[parent].level)
        at++;
    return at;
}

const char *gedcom_child(const struct gedcom_lines *lines, size_t parent, const char *tag)
{
    for (size_t at = parent + 1, end = gedcom_after(lines, parent); at < end;
         at = gedcom_after(lines, at))
        if (!strcmp(lines->lines[at].tag, tag))
            return buffer_text(&lines->lines[at].value);
    return "";
}

void gedcom_lines_free(struct gedcom_lines *lines)
{
    decoder_close(&lines->decoder);
    for (size_t i = 0; i < lines->made; i++)
        buffer_free(&lines->lines[i].value);
    free(lines->lines);
    buffer_free(&lines->id);
    buffer_free(&lines->raw);
}
