/* The files of a run: finding them, telling their kinds, and putting them in order. */
#pragma once

#include <sys/stat.h>

#include "base/hash.h"
#include "format/bundle.h"
#include "format/sniff.h"
#include "table/table.h"

struct input {
    char *path;
    const char *name;   /* the end of `path`, from the folder that was named or watched */
    struct stat status; /* as it was found; a file that differs from it has changed */
    enum format format;
    enum kind kind;
    bool is_letter; /* one TEI letter, which loads together with the others */
    char *flaw;     /* why it cannot be imported, if that is known beforehand */
    size_t sequence;

    /* An entry of a ZIP file has a `path` that is never opened, and the ZIP file's `status`. */
    struct unpacked *bundle;
    size_t entry;
    off_t entry_size;

    /* A workbook with several sheets to load is like a ZIP file of them. */
    struct sheet_choice sheet;
};

/* A ZIP file whose entries are inputs. */
struct unpacked {
    struct bundle *bundle; /* NULL for a workbook */
    char *path;
    char *name;
    struct unpacked *next;
};

struct inputs {
    struct input *items;
    size_t count;
    struct unpacked *bundles;
};

/* Copies `path`, whose last `name_size` bytes are its name. */
struct input *inputs_add(struct inputs *inputs, const char *path, size_t name_size,
                         const struct stat *status);
struct input *inputs_add_copy(struct inputs *inputs, const struct input *file); /* of no entry */
void inputs_free(struct inputs *inputs);

/* Adds the regular files below `folder`, by name, without following links and without what is to
 * be left alone. `on_folder` hears of each folder before it is read, and may be NULL. It goes on
 * after a folder that it cannot read, and then fails. */
typedef void folder_visitor(void *context, const char *path, const struct stat *status);
bool inputs_walk(struct inputs *inputs, const char *folder, const struct settings *settings,
                 folder_visitor *on_folder, void *context, struct error *error);

/* Whether a sniffed file is several inputs: a ZIP file that is not within another, or a workbook
 * with several sheets to load. */
bool input_is_bundle(const struct input *input, const struct settings *settings);

/* Adds the entries of such a file, sniffed and classified. All are read first, so that nothing of a
 * damaged one is added. */
bool inputs_add_entries(struct inputs *inputs, const struct input *zip,
                        const struct settings *settings, struct error *error);

/* Of its bytes, and for a further sheet of its place too. */
bool input_digest(const struct input *input, int fd, struct digest *digest, struct error *error);

/* Opens the file that was found. Fails with ERROR_BUSY if it is another now, or has changed. */
int input_open(const struct input *input, struct error *error);
bool input_check_unchanged(const struct input *input, struct error *error);

/* Sets the format, and for a scan the kind. */
bool input_sniff(struct input *input, int fd, struct error *error);

/* Sets the kind of a table. One that cannot be told is left to its import, which will say why. */
void input_classify(struct input *input, const struct settings *settings);

/* By kind, and within a kind by `sequence`. */
void inputs_sort(struct inputs *inputs);

/* How many inputs from `first` on make one import: a table, or a batch of scans or of letters. */
size_t inputs_batch(const struct inputs *inputs, size_t first);
