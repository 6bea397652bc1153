#include "import/input.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/tree.h"
#include "table/header.h"
#include "table/table.h"

/* A batch shares one sync and one commit, and should not keep other imports waiting for long. */
enum {
    BATCH_FILES = 1000,
    BATCH_LETTERS = 20000,
    BATCH_BYTES = 1 << 30
};

/* clang-format off */
static const char *const debris[] = {
    ".*", "~$*", "*~", "*.part", "*.tmp", "*.crdownload", "*.filepart", "*.report.html",
    "Thumbs.db", "desktop.ini", "@eaDir", "__MACOSX", "#recycle", "$RECYCLE.BIN",
    /* What cameras and photo programs keep beside a picture. */
    "*.xmp", "*.aae", "*.thm", "*.pp3", "*.dop", "Picasa.ini", "*.supplemental-metadata.json",
    "*.jpg.json", "*.jpeg.json", "*.png.json", "*.heic.json", "*.webp.json", "*.tif.json",
};
/* clang-format on */

struct input *inputs_add(struct inputs *inputs, const char *path, size_t name_size,
                         const struct stat *status)
{
    inputs->items = memory_grow(inputs->items, inputs->count, sizeof *inputs->items);
    struct input *input = &inputs->items[inputs->count];
    *input = (struct input){.path = string_copy(path),
                            .status = *status,
                            .kind = KIND_UNKNOWN,
                            .sequence = inputs->count++};
    input->name = input->path + strlen(path) - name_size;
    return input;
}

struct input *inputs_add_copy(struct inputs *inputs, const struct input *file)
{
    assert(!file->bundle);
    struct input *copy = inputs_add(inputs, file->path, strlen(file->name), &file->status);
    copy->format = file->format;
    copy->kind = file->kind;
    copy->is_letter = file->is_letter;
    copy->flaw = string_copy(file->flaw);
    return copy;
}

void inputs_free(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        free(inputs->items[i].path);
        free(inputs->items[i].flaw);
    }
    free(inputs->items);
    for (struct unpacked *zip = inputs->bundles, *next; zip; zip = next) {
        next = zip->next;
        bundle_close(&zip->bundle);
        free(zip->path);
        free(zip->name);
        free(zip);
    }
    *inputs = (struct inputs){0};
}

struct walk {
    struct inputs *inputs;
    size_t root_size;
    const struct strings *ignore;
    folder_visitor *on_folder;
    void *context;
    struct error *error;
    bool is_whole;
};

static bool is_ignored(const struct strings *ignore, const char *relative)
{
    const char *name = path_name(relative);
    for (size_t i = 0; i < COUNT_OF(debris); i++)
        if (!fnmatch(debris[i], name, FNM_CASEFOLD))
            return true;
    for (size_t i = 0; i < ignore->count; i++) {
        const char *pattern = ignore->items[i];
        if (!fnmatch(pattern, strchr(pattern, '/') ? relative : name, FNM_CASEFOLD))
            return true;
    }
    return false;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void walk_folder(struct walk *walk, const char *folder, const struct stat *own)
{
    if (walk->on_folder)
        walk->on_folder(walk->context, folder, own);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0 && errno != ENOENT)
        walk->is_whole =
            error_system(walk->error, ERROR_UNREADABLE, "could not read the folder \"%s\"", folder);

    for (int i = 0; i < count; i++) {
        AUTO_FREE char *path = path_join(folder, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (is_ignored(walk->ignore, path + walk->root_size))
            continue;
        if (lstat(path, &status) < 0) {
            if (errno != ENOENT)
                walk->is_whole =
                    error_system(walk->error, ERROR_UNREADABLE, "could not read \"%s\"", path);
        } else if (S_ISDIR(status.st_mode)) {
            walk_folder(walk, path, &status);
        } else if (S_ISREG(status.st_mode)) {
            inputs_add(walk->inputs, path, strlen(path) - walk->root_size, &status);
        }
    }
    free(entries);
}

bool inputs_walk(struct inputs *inputs, const char *folder, const struct settings *settings,
                 folder_visitor *on_folder, void *context, struct error *error)
{
    struct stat status;
    if (stat(folder, &status) < 0)
        return error_system(error, ERROR_UNREADABLE, "could not read the folder \"%s\"", folder);
    size_t root_size = strlen(folder) + !text_has_suffix(folder, "/");
    struct walk walk = {inputs, root_size, &settings->ignore, on_folder, context, error, true};
    walk_folder(&walk, folder, &status);
    return walk.is_whole;
}

enum {
    MOST_SHEETS = 256
};

struct sheet_list {
    size_t indexes[MOST_SHEETS];
    size_t count;
};

/* Those of a workbook that load, if it has more than one at all. */
static struct sheet_list sheets_of(const struct input *input, int fd,
                                   const struct settings *settings)
{
    struct sheet_list list = {0};
    struct error ignored; /* its import will meet it */
    AUTO(reader_close)
    struct reader *reader = format_may_have_sheets(input->format) && !settings->sheet
                                ? reader_open(fd, input->format, NULL, &ignored)
                                : NULL;
    for (size_t i = 0;
         reader && reader->sheets.count > 1 && i < reader->sheets.count && list.count < MOST_SHEETS;
         i++)
        if (header_sheet_loads(reader, settings, i))
            list.indexes[list.count++] = i;
    return list;
}

bool input_is_bundle(const struct input *input, const struct settings *settings)
{
    struct error ignored;
    AUTO_CLOSE int fd = format_may_have_sheets(input->format) && !input->flaw && !input->bundle
                            ? input_open(input, &ignored)
                            : -1;
    return fd >= 0 && (bundle_is_one(fd) || sheets_of(input, fd, settings).count > 1);
}

/* Makes the last of the inputs one for each of its sheets, if it is a workbook of several. */
static void split_sheets(struct inputs *inputs, int fd, const struct settings *settings)
{
    size_t first = inputs->count - 1;
    struct sheet_list sheets = sheets_of(&inputs->items[first], fd, settings);
    for (size_t i = 0; sheets.count > 1 && i < sheets.count; i++) {
        struct input book = inputs->items[first];
        struct input *input = i ? inputs_add(inputs, book.path, strlen(book.name), &book.status)
                                : &inputs->items[first];
        input->format = book.format;
        input->bundle = book.bundle;
        input->entry = book.entry;
        input->sheet = (struct sheet_choice){true, i > 0, sheets.indexes[i]};
    }
    for (size_t i = first; i < inputs->count; i++)
        input_classify(&inputs->items[i], settings);
}

static bool is_in_ignored(const struct strings *ignore, const char *path)
{
    AUTO_FREE char *above = string_copy(path);
    for (char *slash; !is_ignored(ignore, above); *slash = '\0')
        if (!(slash = strrchr(above, '/')))
            return false;
    return true;
}

/* Its name has the folders of the ZIP file's, and its path also that file's own name. */
static bool add_entry(struct inputs *inputs, const struct input *zip, size_t entry,
                      const struct settings *settings, struct error *error)
{
    struct unpacked *unpacked = inputs->bundles;
    AUTO_FREE char *inner = bundle_path(unpacked->bundle, entry);
    if (!inner || is_in_ignored(&settings->ignore, inner))
        return true;
    size_t stem_size = (size_t)(path_extension(zip->name) - zip->name);
    AUTO_FREE char *path = string_format("%.*s/%s", (int)stem_size, zip->name, inner);
    struct input *input =
        inputs_add(inputs, path, strlen(strchr(zip->name, '/') ? path : inner), &zip->status);
    input->bundle = unpacked;
    input->entry = entry;

    AUTO_CLOSE int fd = input_open(input, error);
    if (fd < 0 || !input_sniff(input, fd, error))
        return false;
    input->entry_size = lseek(fd, 0, SEEK_END);
    if (input->kind != KIND_SCANS)
        split_sheets(inputs, fd, settings);
    return true;
}

/* As a walk finds them: a folder's files stay together. */
static int by_path(const void *left, const void *right)
{
    const struct input *a = left;
    const struct input *b = right;
    int order = tree_compare(a->path, b->path);
    return order ? order : (int)a->sequence - (int)b->sequence;
}

bool inputs_add_entries(struct inputs *inputs, const struct input *zip,
                        const struct settings *settings, struct error *error)
{
    AUTO_CLOSE int fd = input_open(zip, error);
    bool is_workbook = fd >= 0 && !bundle_is_one(fd);
    struct bundle *bundle =
        fd < 0 || is_workbook ? NULL : bundle_open(fd, settings->archive, error);
    if (!bundle && !is_workbook)
        return false;
    struct unpacked *unpacked = memory_new(sizeof *unpacked);
    *unpacked =
        (struct unpacked){bundle, string_copy(zip->path), string_copy(zip->name), inputs->bundles};
    inputs->bundles = unpacked;
    if (is_workbook) {
        inputs_add_copy(inputs, zip)->bundle = unpacked;
        split_sheets(inputs, fd, settings);
        return true;
    }

    size_t before = inputs->count;
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < bundle_count(bundle); i++)
        is_sound = add_entry(inputs, zip, i, settings, error);
    if (is_sound && inputs->count == before)
        return error_set(error, ERROR_DATA, "the ZIP file holds no files");
    while (!is_sound && inputs->count > before)
        free(inputs->items[--inputs->count].path);
    if (!is_sound)
        return false;

    qsort(inputs->items + before, inputs->count - before, sizeof *inputs->items, by_path);
    for (size_t i = before; i < inputs->count; i++)
        inputs->items[i].sequence = i;
    return true;
}

static bool report_change(struct error *error)
{
    return error_set(error, ERROR_BUSY, "the file changed while it was being read");
}

bool input_check_unchanged(const struct input *input, struct error *error)
{
    struct stat now;
    const char *path = input->bundle ? input->bundle->path : input->path;
    return (stat(path, &now) == 0 && file_is_same(&now, &input->status)) || report_change(error);
}

bool input_digest(const struct input *input, int fd, struct digest *digest, struct error *error)
{
    if (!hash_file(fd, -1, digest, error))
        return false;
    if (input->sheet.is_further) {
        AUTO_FREE char *both = string_format("%s %zu", digest->hex, input->sheet.index);
        *digest = hash_text(both);
    }
    return true;
}

int input_open(const struct input *input, struct error *error)
{
    if (input->bundle && input->bundle->bundle)
        return input_check_unchanged(input, error)
                   ? bundle_unpack(input->bundle->bundle, input->entry, error)
                   : -1;
    /* Without O_NONBLOCK, a pipe put in the file's place would hang the process. */
    int fd = open(input->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    struct stat now;
    if (fd < 0) {
        error_system(error, ERROR_UNREADABLE, "could not open it");
    } else if (fstat(fd, &now) < 0 || !S_ISREG(now.st_mode) ||
               !file_is_same(&now, &input->status)) {
        report_change(error);
        file_close(&fd);
    }
    return fd;
}

bool input_sniff(struct input *input, int fd, struct error *error)
{
    if (!sniff_format(fd, &input->format, error))
        return false;
    if (format_scan_extension(input->format))
        input->kind = KIND_SCANS;
    return true;
}

void input_classify(struct input *input, const struct settings *settings)
{
    struct error ignored;
    AUTO_CLOSE int fd = input_open(input, &ignored);
    AUTO(table_close) struct table table = {0};
    if (fd < 0 || !table_open(&table, fd, input->format, settings, input->sheet, &ignored))
        return;
    input->kind = table.kind;
    input->is_letter = table.reader->is_one_letter;
}

static int by_kind(const void *left, const void *right)
{
    const struct input *a = left;
    const struct input *b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->is_letter != b->is_letter)
        return a->is_letter ? 1 : -1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

void inputs_sort(struct inputs *inputs)
{
    if (inputs->count)
        qsort(inputs->items, inputs->count, sizeof *inputs->items, by_kind);
}

static off_t size_of(const struct input *input)
{
    return input->bundle ? input->entry_size : input->status.st_size;
}

size_t inputs_batch(const struct inputs *inputs, size_t first)
{
    assert(first < inputs->count);
    size_t count = 0;
    while (first + count < inputs->count && count < BATCH_LETTERS &&
           inputs->items[first + count].is_letter)
        count++;
    if (count)
        return count;
    for (off_t bytes = 0; first + count < inputs->count && count < BATCH_FILES &&
                          bytes < BATCH_BYTES && inputs->items[first + count].kind == KIND_SCANS;
         count++)
        bytes += size_of(&inputs->items[first + count]);
    return count ? count : 1;
}
