#include <dirent.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zip.h>

#include "base/files.h"
#include "harness.h"

const char *put_bytes(const char *path, const void *bytes, size_t size)
{
    struct error error;
    ck_assert_msg(folder_make(keep(path_folder(path)), &error), "%s", error.message);
    FILE *file = fopen(path, "we");
    ck_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

const char *put(const char *path, const char *text)
{
    return put_bytes(path, text, strlen(text));
}

const char *put_encoded(const char *path, const char *text, const char *encoding)
{
    size_t left = strlen(text);
    size_t room = 4 * left + 4;
    char *in = keep(string_copy(text));
    char *bytes = keep(memory_new(room));
    char *out = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert(iconv(converter, &in, &left, &out, &room) == 0);
    iconv_close(converter);
    return put_bytes(path, bytes, (size_t)(out - bytes));
}

const char *put_zip(const char *path, const char *const *parts)
{
    put(path, "");
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; *parts; parts += 2)
        ck_assert(zip_file_add(zip, parts[0], zip_source_buffer(zip, parts[1], strlen(parts[1]), 0),
                               0) >= 0);
    ck_assert(zip_close(zip) == 0);
    return path;
}

const char *pdf(const char *mark)
{
    return TEXT(
        "%%PDF-1.4\n%% %s\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%%%EOF\n",
        mark);
}

const char *slurp(const char *path)
{
    FILE *file = fopen(path, "re");
    ck_assert_msg(file, "there is no file %s", path);
    struct buffer text = {0};
    char chunk[4096];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file));)
        buffer_add(&text, chunk, size);
    fclose(file);
    return keep(buffer_take(&text));
}

bool exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

static void list(const char *folder, const char *relative, struct buffer *out)
{
    AUTO_FREE char *path = path_join(folder, relative);
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        AUTO_FREE char *child = path_join(relative, entries[i]->d_name);
        if (entries[i]->d_name[0] != '.' && entries[i]->d_type == DT_DIR)
            list(folder, child, out);
        else if (entries[i]->d_name[0] != '.')
            buffer_add_item(out, " ", child);
        free(entries[i]);
    }
    free(entries);
}

const char *files_in(const char *folder)
{
    struct buffer out = {0};
    list(folder, "", &out);
    return keep(buffer_take(&out));
}

const char *source_path(const char *relative)
{
    return keep(path_join(getenv("TEST_SOURCE"), relative));
}
