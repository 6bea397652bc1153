#include "base/ini.h"

#include <assert.h>
#include <ctype.h>
#include <fcntl.h>
#include <iconv.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/files.h"

enum {
    LARGEST_FILE = 1 << 20
};

/* Notepad saves "Unicode" as UTF-16. */
static void decode_utf16(struct buffer *text)
{
    struct buffer decoded = {0};
    size_t left = text->size;
    size_t room = 2 * left;
    char *in = text->data;
    char *out = buffer_reserve(&decoded, room);
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    buffer_cut(&decoded, (size_t)(out - decoded.data));
    /* What is no UTF-16 after all is left to fail on its first line. */
    buffer_free(left ? &decoded : text);
    if (!left)
        *text = decoded;
}

/* It may be a pipe. */
static bool read_text(const char *path, struct buffer *text, struct error *error)
{
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = fd;
    while (fd >= 0 && text->size <= LARGEST_FILE &&
           (size = read(fd, buffer_reserve(text, 4096), 4096)) > 0)
        buffer_cut(text, text->size + (size_t)size);
    if (size < 0)
        return error_system(error, ERROR_USAGE, "could not read \"%s\"", path);
    if (text->size > LARGEST_FILE)
        return error_set(error, ERROR_USAGE, "\"%s\" is too large to be a settings file", path);
    buffer_cut(text, text->size);
    if (!strncmp(text->data, "\xff\xfe", 2) || !strncmp(text->data, "\xfe\xff", 2))
        decode_utf16(text);
    return true;
}

static char *trimmed(char *text)
{
    size_t size = strlen(text);
    while (size && isspace((unsigned char)text[size - 1]))
        text[--size] = '\0';
    return text + strspn(text, " \t");
}

/* Cuts `text` into the line's parts, and keeps `*section` current. False if it is malformed. */
static bool parse(char *text, char **section, struct ini_line *line)
{
    text = trimmed(text);
    line->is_comment = !*text || strchr("#;", *text);
    char *mark = strpbrk(text, *text == '[' ? "]" : "=:");
    if (!mark)
        return line->is_comment;
    *mark = '\0';
    if (*text == '[') {
        string_replace(section, string_copy(text + 1));
    } else {
        line->name = trimmed(text + strspn(text, "#;"));
        line->value = trimmed(mark + 1);
    }
    line->section = *section;
    return true;
}

bool ini_read(const char *path, ini_visitor *visit, void *context, struct error *error)
{
    AUTO(buffer_free) struct buffer file = {0};
    if (!read_text(path, &file, error))
        return false;
    AUTO_FREE char *section = string_copy("");
    assert(file.data);
    char *rest = file.data + (strncmp(file.data, "\xef\xbb\xbf", 3) ? 0 : 3);
    for (int number = 1; rest && *rest; number++) {
        struct ini_line line = {.text = strsep(&rest, "\n"), .section = section};
        AUTO_FREE char *parts = string_copy(line.text);
        if (!parse(parts, &section, &line))
            error_set(error, ERROR_USAGE, "expected \"name = value\" or \"[section]\"");
        else if (visit(context, &line, error))
            continue;
        return error_wrap(error, "\"%s\", line %d", path, number);
    }
    return true;
}
