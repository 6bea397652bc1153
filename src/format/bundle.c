#include "format/bundle.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include "base/files.h"
#include "base/limits.h"
#include "base/stop.h"
#include "format/package.h"
#include "text/text.h"

struct bundle {
    zip_t *zip;
    char *scratch;
    pthread_mutex_t turn; /* libzip reads one file through one stream */
};

static bool refuse_damaged(struct error *error, const char *cause)
{
    error_set(error, ERROR_DATA, "the ZIP file is damaged: %s", cause);
    return error_hint(error, "Pack the folder again, or drop the folder itself.");
}

bool bundle_is_one(int fd)
{
    static const char *const office_parts[] = {"[Content_Types].xml", "_rels/.rels",
                                               "xl/workbook.xml", "content.xml", "mimetype"};
    struct error ignored;
    zip_t *zip = package_open_zip(fd, refuse_damaged, &ignored);
    if (!zip)
        return false;
    bool is_one = true;
    for (size_t i = 0; i < COUNT_OF(office_parts); i++)
        is_one &= zip_name_locate(zip, office_parts[i], ZIP_FL_NOCASE) < 0;
    zip_discard(zip);
    return is_one;
}

static bool check_directory(const struct bundle *bundle, uint64_t own_size, struct error *error)
{
    size_t count = bundle_count(bundle);
    if (count > LIMIT_ZIP_ENTRIES)
        return error_set(error, ERROR_DATA, "the ZIP file is over the limit of 100,000 entries");
    uint64_t room = own_size * LIMIT_ZIP_GROWTH;
    for (size_t i = 0; i < count; i++) {
        zip_stat_t entry;
        if (zip_stat_index(bundle->zip, i, 0, &entry) < 0)
            return refuse_damaged(error, zip_strerror(bundle->zip));
        if (entry.encryption_method != ZIP_EM_NONE)
            return error_set(error, ERROR_DATA, "the ZIP file is encrypted");
        if (entry.size > room)
            return error_set(error, ERROR_DATA,
                             "the ZIP file is over the limit of 100 times its own size unpacked");
        room -= entry.size;
    }
    return true;
}

struct bundle *bundle_open(int fd, const char *scratch, struct error *error)
{
    struct stat status;
    if (fstat(fd, &status) < 0)
        return error_system(error, ERROR_UNREADABLE, "reading failed"), NULL;
    zip_t *zip = package_open_zip(fd, refuse_damaged, error);
    if (!zip)
        return NULL;
    struct bundle *bundle = memory_new(sizeof *bundle);
    *bundle = (struct bundle){zip, string_copy(scratch), PTHREAD_MUTEX_INITIALIZER};
    if (!check_directory(bundle, (uint64_t)status.st_size, error)) {
        error_hint(error, "Unpack it, and drop the folder.");
        bundle_close(&bundle);
    }
    return bundle;
}

void bundle_close(struct bundle **bundle)
{
    if (*bundle) {
        zip_discard((*bundle)->zip);
        free((*bundle)->scratch);
    }
    free(*bundle);
    *bundle = NULL;
}

size_t bundle_count(const struct bundle *bundle)
{
    return (size_t)zip_get_num_entries(bundle->zip, 0);
}

/* libzip reads a name that is not UTF-8 as DOS wrote it, where the letters lie below 0xa6 but for
 * "ß". Some programs write Windows-1252, where they lie from 0xc0 up. */
static char *name_of(zip_t *zip, size_t entry)
{
    const char *raw = zip_get_name(zip, entry, ZIP_FL_ENC_RAW);
    for (const unsigned char *c = (const unsigned char *)raw; c && *c; c++)
        if (*c >= 0xc0 && *c != 0xe1)
            return text_from_file_name(raw);
    const char *guessed = zip_get_name(zip, entry, ZIP_FL_ENC_GUESS);
    return text_from_file_name(guessed ? guessed : "");
}

char *bundle_path(struct bundle *bundle, size_t entry)
{
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    pthread_mutex_lock(&bundle->turn);
    AUTO_FREE char *name = name_of(bundle->zip, entry);
    zip_file_get_external_attributes(bundle->zip, entry, 0, &system, &attributes);
    pthread_mutex_unlock(&bundle->turn);
    if ((system == ZIP_OPSYS_UNIX && S_ISLNK(attributes >> 16)) || text_has_suffix(name, "/") ||
        text_has_suffix(name, "\\"))
        return NULL;

    AUTO(buffer_free) struct buffer path = {0};
    char *state = NULL;
    for (char *step = strtok_r(name, "/\\", &state); step; step = strtok_r(NULL, "/\\", &state))
        if (!text_is_among(step, ". .."))
            buffer_add_item(&path, "/", step);
    return path.size ? buffer_take(&path) : NULL;
}

static int open_nameless(const char *folder)
{
    int fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (fd >= 0)
        return fd;
    /* A network file system has no nameless files. */
    AUTO_FREE char *path = path_join(folder, ".unpacked-XXXXXX");
    fd = mkostemp(path, O_CLOEXEC);
    if (fd >= 0)
        unlink(path);
    return fd;
}

static bool copy_entry(zip_t *zip, size_t entry, int fd, struct error *error)
{
    zip_stat_t status;
    zip_file_t *file =
        zip_stat_index(zip, entry, 0, &status) ? NULL : zip_fopen_index(zip, entry, 0);
    if (!file)
        return refuse_damaged(error, zip_strerror(zip));

    char bytes[1 << 16];
    bool is_sound = true;
    uint64_t left = status.size;
    for (zip_int64_t size; is_sound && (size = zip_fread(file, bytes, sizeof bytes));) {
        if (size < 0)
            is_sound = refuse_damaged(error, zip_file_strerror(file));
        else if ((uint64_t)size > left)
            is_sound = refuse_damaged(error, _("an entry is larger than it says"));
        else
            is_sound = stop_check(error) && file_write(fd, bytes, (size_t)size, error);
        left -= (uint64_t)size;
    }
    zip_fclose(file);
    return is_sound;
}

int bundle_unpack(struct bundle *bundle, size_t entry, struct error *error)
{
    const char *system = getenv("TMPDIR");
    int fd = open_nameless(bundle->scratch);
    if (fd < 0 && (fd = open_nameless(system ? system : "/tmp")) < 0)
        return error_system(error, ERROR_UNAVAILABLE, "could not write in \"%s\"", bundle->scratch),
               -1;
    pthread_mutex_lock(&bundle->turn);
    bool is_copied = copy_entry(bundle->zip, entry, fd, error);
    pthread_mutex_unlock(&bundle->turn);
    if (!is_copied || lseek(fd, 0, SEEK_SET) < 0)
        file_close(&fd);
    return fd;
}
