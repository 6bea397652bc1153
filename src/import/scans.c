#include "import/scans.h"

#include <string.h>

#include "base/files.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "stage/stage.h"
#include "stage/staging.h"
#include "text/file_name.h"

struct intake {
    const struct importer *importer;
    struct store_batch *batch;
    struct input *scans;
    struct digest *digests;
};

/* The folders above a scan, if they are to be its tag. The caller frees them. */
static char *tag_path_of(const struct importer *importer, const char *relative)
{
    return importer->settings->subfolder_tags && strchr(relative, '/') ? path_folder(relative)
                                                                       : NULL;
}

/* Returns false only when the batch cannot go on. */
static bool take_bytes(void *context, size_t n, struct error *error)
{
    const struct intake *intake = context;
    const struct importer *importer = intake->importer;
    struct input *scan = &intake->scans[n];
    AUTO_FREE char *relative = text_from_file_name(scan->name);
    AUTO_FREE char *tag = tag_path_of(importer, relative);
    if (!scan->flaw && tag && (tag_depth(tag) > LIMIT_TAG_DEPTH || strlen(tag) > LIMIT_KEY))
        scan->flaw = string_copy("its folders are too deep to be a tag");
    if (scan->flaw)
        return true;

    const char *flaw = NULL;
    AUTO_CLOSE int fd = input_open(scan, error);
    bool is_read = fd >= 0 && sniff_flaw(fd, scan->format, &flaw, error);
    if (is_read && !flaw)
        is_read = importer->is_preview
                      ? hash_file(fd, -1, &intake->digests[n], error)
                      : store_add(intake->batch, n, fd, format_scan_extension(scan->format),
                                  &intake->digests[n], error);
    if (!is_read && error->class == ERROR_UNREADABLE && !importer->is_inbox)
        flaw = error->message;
    scan->flaw = string_copy(flaw);
    return is_read || flaw;
}

static void add_columns(struct buffer *columns, struct words *words, const struct intake *intake,
                        size_t n, const char *relative, const char *stem)
{
    const char *hash = intake->digests[n].hex;
    AUTO_FREE char *path = store_path_of(hash, format_scan_extension(intake->scans[n].format));
    AUTO_FREE char *tag = tag_path_of(intake->importer, relative);
    AUTO(scan_name_free) struct scan_name reading = scan_name_read(stem);
    struct date date =
        date_parse(reading.date ? reading.date : "", &(struct date_context){.today = day_today()});
    copy_add(columns, path_name(relative));
    copy_add(columns, hash);
    copy_add(columns, path);
    copy_add(columns, reading.first);
    copy_add(columns, reading.last);
    stage_add_date(columns, &date, reading.date);
    size_t array = copy_begin_array(columns);
    if (tag)
        copy_add_integer(
            columns, words_find(words, &(struct word){true, .name = span_of(tag)}, (long)n + 1));
    copy_end_integer_array(columns, array);
}

static bool stage_scan(struct staging *staging, const struct intake *intake, size_t n,
                       struct error *error)
{
    const struct input *scan = &intake->scans[n];
    AUTO_FREE char *relative = text_from_file_name(scan->name);
    AUTO_FREE char *stem = scan_stem_of(relative);
    AUTO_FREE char *problem = scan->flaw ? string_format("\"%s\": %s", relative, scan->flaw) : NULL;
    AUTO(buffer_free) struct buffer columns = {0};
    if (!problem)
        add_columns(&columns, &staging->words, intake, n, relative, stem);
    return staging_add(staging,
                       &(struct staged_common){.row = (long)n + 1, .problem = problem, .key = stem},
                       &columns, error);
}

bool scans_stage(const struct importer *importer, struct store_batch *batch, struct input *scans,
                 size_t count, struct error *error)
{
    AUTO_FREE struct digest *digests = memory_new(count * sizeof *digests);
    struct intake intake = {importer, batch, scans, digests};
    AUTO(staging_free) struct staging staging = {0};
    if (!parallel_run(&(struct tasks){count, take_bytes, &intake, importer->progress}, error) ||
        !staging_begin(&staging, importer->db, KIND_SCANS, error))
        return false;
    for (size_t n = 0; n < count; n++)
        if (!stage_scan(&staging, &intake, n, error))
            return false;
    return staging_end(&staging, error);
}
