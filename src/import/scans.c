#include "import/scans.h"

#include <string.h>

#include "base/files.h"
#include "base/limits.h"
#include "import/stage.h"
#include "import/staging.h"
#include "text/file_name.h"

/* Returns false only when the batch cannot go on. */
static bool take_bytes(const struct importer *importer, struct store_batch *batch,
                       struct input *scan, struct digest *digest, struct error *error)
{
    const char *flaw = NULL;
    AUTO_CLOSE int fd = input_open(scan, error);
    bool is_read = fd >= 0 && sniff_flaw(fd, scan->format, &flaw, error);
    if (is_read && !flaw)
        is_read = importer->is_preview
                      ? hash_file(fd, -1, digest, error)
                      : store_add(batch, fd, format_scan_extension(scan->format), digest, error);
    if (!is_read && error->class == ERROR_UNREADABLE && !importer->is_inbox)
        flaw = error->message;
    scan->flaw = string_copy(flaw);
    return is_read || flaw;
}

/* "A-1.2" has no extension; its bytes said that it is a scan. */
static char *stem_of(const char *name)
{
    const char *end = path_extension(name);
    struct span stem = span_trim(
        (struct span){name, *end && text_is_number(end + 1) ? strlen(name) : (size_t)(end - name)});
    return string_slice(stem.text, stem.size);
}

static void add_columns(struct buffer *columns, const char *name, const char *stem,
                        const char *hash, enum format format, const char *folders)
{
    AUTO_FREE char *path = store_path_of(hash, format_scan_extension(format));
    AUTO(scan_name_free) struct scan_name reading = scan_name_read(stem);
    struct date date =
        date_parse(reading.date ? reading.date : "", &(struct date_context){.today = day_today()});
    copy_add(columns, name);
    copy_add(columns, hash);
    copy_add(columns, path);
    copy_add(columns, reading.first);
    copy_add(columns, reading.last);
    stage_add_date(columns, &date, reading.date);
    size_t array = copy_begin_array(columns);
    if (folders)
        copy_add_element(columns, folders, strlen(folders));
    copy_end_array(columns, array);
}

static bool stage_scan(const struct importer *importer, struct staging *staging,
                       struct store_batch *batch, struct input *scan, long row, struct error *error)
{
    AUTO_FREE char *relative = text_from_file_name(scan->name);
    const char *name = path_name(relative);
    AUTO_FREE char *folders =
        importer->settings->subfolder_tags && name != relative ? path_folder(relative) : NULL;
    AUTO_FREE char *stem = stem_of(name);

    struct digest digest = {""};
    if (!scan->flaw && folders &&
        (tag_depth(folders) > LIMIT_TAG_DEPTH || strlen(folders) > LIMIT_KEY))
        scan->flaw = string_copy("its folders are too deep to be a tag");
    if (!scan->flaw && !take_bytes(importer, batch, scan, &digest, error))
        return false;

    AUTO(buffer_free) struct buffer columns = {0};
    AUTO_FREE char *problem = scan->flaw ? string_format("\"%s\": %s", relative, scan->flaw) : NULL;
    if (!problem)
        add_columns(&columns, name, stem, digest.hex, scan->format, folders);
    return staging_add(staging, &(struct stem){.row = row, .problem = problem, .key = stem},
                       &columns, error);
}

bool scans_stage(const struct importer *importer, struct store_batch *batch, struct input *scans,
                 size_t count, struct error *error)
{
    AUTO(staging_free) struct staging staging = {0};
    if (!staging_begin(&staging, importer->db, KIND_SCANS, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!stage_scan(importer, &staging, batch, &scans[i], (long)i + 1, error))
            return false;
        if (importer->progress)
            importer->progress((double)(i + 1) / (double)count);
    }
    return staging_end(&staging, error);
}
