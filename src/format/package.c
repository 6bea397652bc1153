#include "format/package.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

struct package {
    zip_t *zip;
};

struct part {
    zip_file_t *file;
    uint64_t left;
};

static bool refuse(struct error *error, const char *cause)
{
    error_set(error, ERROR_DATA, "the workbook or ZIP file is damaged: %s", cause);
    return error_hint(error, "Save it again as XLSX or ODS, or pack the folder again.");
}

zip_t *package_open_zip(int fd, bool (*refuse_as)(struct error *error, const char *cause),
                        struct error *error)
{
    int own = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (own < 0)
        return error_system(error, ERROR_UNREADABLE, "reading failed"), NULL;
    int code = 0;
    zip_t *zip = zip_fdopen(own, 0, &code);
    if (!zip) {
        close(own);
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        refuse_as(error, zip_error_strerror(&cause));
        zip_error_fini(&cause);
    }
    return zip;
}

struct package *package_open(int fd, struct error *error)
{
    zip_t *zip = package_open_zip(fd, refuse, error);
    if (!zip)
        return NULL;
    struct package *package = memory_new(sizeof *package);
    package->zip = zip;
    return package;
}

void package_close(struct package **package)
{
    if (*package)
        zip_discard((*package)->zip);
    free(*package);
    *package = NULL;
}

bool package_has(struct package *package, const char *part)
{
    return zip_name_locate(package->zip, part, ZIP_FL_NOCASE) >= 0;
}

uint64_t package_size(struct package *package, const char *part)
{
    zip_stat_t status;
    return zip_stat(package->zip, part, ZIP_FL_NOCASE, &status) == 0 ? status.size : 0;
}

static ssize_t read_part(void *context, char *bytes, size_t capacity, struct error *error)
{
    struct part *part = context;
    zip_int64_t size = zip_fread(part->file, bytes, capacity);
    if (size < 0)
        return refuse(error, zip_file_strerror(part->file)), -1;
    if ((uint64_t)size > part->left)
        return refuse(error, _("a part is larger than it says")), -1;
    part->left -= (uint64_t)size;
    return (ssize_t)size;
}

static void close_part(void *context)
{
    zip_fclose(((struct part *)context)->file);
    free(context);
}

bool package_mentions(struct package *package, const char *part, const char *word,
                      const char *other)
{
    enum {
        OVERLAP = 32
    };
    char bytes[1 << 16] = {0};
    zip_file_t *file = zip_fopen(package->zip, part, ZIP_FL_NOCASE);
    bool is_found = false;
    uint64_t left = package_size(package, part);
    for (zip_int64_t size; file && !is_found &&
                           (size = zip_fread(file, bytes + OVERLAP, sizeof bytes - OVERLAP)) > 0 &&
                           (uint64_t)size <= left;) {
        left -= (uint64_t)size;
        is_found = memmem(bytes, (size_t)size + OVERLAP, word, strlen(word)) ||
                   memmem(bytes, (size_t)size + OVERLAP, other, strlen(other));
        memmove(bytes, bytes + size, OVERLAP);
    }
    if (file)
        zip_fclose(file);
    return is_found;
}

struct xml *package_read(struct package *package, const char *name, struct error *error)
{
    zip_file_t *file = zip_fopen(package->zip, name, ZIP_FL_NOCASE);
    if (!file) {
        AUTO_FREE char *cause = string_format("%s: %s", name, zip_strerror(package->zip));
        return refuse(error, cause), NULL;
    }
    struct part *part = memory_new(sizeof *part);
    *part = (struct part){file, package_size(package, name)};
    struct xml *xml =
        xml_open((struct xml_source){read_part, close_part, part, (off_t)(part->left & INT64_MAX)});
    if (xml_next(xml, error) != STEP_ITEM)
        xml_close(&xml);
    return xml;
}
