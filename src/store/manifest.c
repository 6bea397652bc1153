#include "store/manifest.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

static bool needs_code(int32_t character)
{
    return character == '%' || character == '\n' || character == '\r';
}

void manifest_write(FILE *out, const struct digest *digest, const char *path)
{
    fprintf(out, "%s  ", digest->hex);
    for (const char *end = path + strlen(path); path < end;) {
        int32_t character;
        size_t size = utf8_next(path, (size_t)(end - path), &character);
        if (size && !needs_code(character))
            fwrite(path, 1, size, out);
        else
            fprintf(out, "%%%02X", (unsigned char)*path);
        path += size ? size : 1;
    }
    fputc('\n', out);
}

static char *decoded(const char *text)
{
    struct buffer path = {0};
    while (*text && *text != '\r' && *text != '\n') {
        bool has_digits = *text == '%' && strspn(text + 1, "0123456789ABCDEFabcdef") >= 2;
        int32_t byte = has_digits ? (int32_t)strtol((char[]){text[1], text[2], '\0'}, NULL, 16) : 0;
        bool is_code = needs_code(byte) || byte > 0x7f;
        buffer_add_char(&path, (char)(is_code ? byte : *text));
        text += is_code ? 3 : 1;
    }
    return buffer_take(&path);
}

bool manifest_next(struct manifest *manifest, struct error *error)
{
    enum {
        DIGITS = sizeof manifest->digest.hex - 1
    };
    char line[1 << 14];
    string_replace(&manifest->path, NULL);
    if (!manifest->file || !fgets(line, sizeof line, manifest->file))
        return !manifest->file || !ferror(manifest->file) ||
               error_system(error, ERROR_UNREADABLE, "reading failed");
    manifest->line++;
    if (strspn(line, "0123456789abcdef") == DIGITS && line[DIGITS] == ' ') {
        memcpy(manifest->digest.hex, line, DIGITS);
        manifest->path = decoded(line + DIGITS + strspn(line + DIGITS, " "));
        AUTO_FREE char *steps = string_format("/%s/", manifest->path);
        if (!strstr(steps, "/../") && !strstr(steps, "/./") && !strstr(steps, "//"))
            return true;
    }
    return error_set(error, ERROR_DATA, "line %ld of the manifest is malformed", manifest->line);
}

bool manifest_open(struct manifest *manifest, const char *path, struct error *error)
{
    manifest->file = fopen(path, "re");
    return manifest->file ? manifest_next(manifest, error)
                          : error_system(error, ERROR_DATA, "could not read \"%s\"", path);
}

void manifest_close(struct manifest *manifest)
{
    if (manifest->file)
        fclose(manifest->file);
    string_replace(&manifest->path, NULL);
    *manifest = (struct manifest){0};
}
