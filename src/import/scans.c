#include "import/scans.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "db/schema.h"
#include "stage/stage.h"
#include "stage/staging.h"
#include "text/file_name.h"
#include "text/page.h"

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
        scan->flaw = string_copy(_("its folders are too deep to be a tag"));
    /* Only a ZIP file can hold such a name. */
    if (!scan->flaw && scan->bundle && strlen(relative) > LIMIT_KEY)
        scan->flaw = string_copy(_("its name is over the limit of 1,000 bytes"));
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

/* Those above the scan in its name. One that has none there, and did not come by the inbox, has the
 * folder that it lies in. The caller frees the result. */
static char *folders_of(const struct importer *importer, const struct input *scan)
{
    bool has_own = strchr(scan->name, '/') != NULL;
    if (!has_own && importer->is_inbox && !scan->bundle)
        return string_copy("");
    AUTO_FREE char *folder = path_folder(has_own ? scan->name : scan->path);
    AUTO_FREE char *real = has_own || scan->bundle ? NULL : realpath(folder, NULL);
    return text_from_file_name(has_own ? folder : path_name(real ? real : folder));
}

/* The columns from original_filename to the date. */
static void add_reading(struct buffer *columns, const char *name, const char *stem,
                        const char *folders)
{
    AUTO(strings_free) struct strings roots = {0};
    page_add_roots(stem, &roots);
    AUTO_FREE char *sort_key = page_sort_key(stem, name);
    AUTO(scan_name_free) struct scan_name reading = scan_name_read(stem);
    struct date date =
        date_parse(reading.date ? reading.date : "", &(struct date_context){.today = day_today()});

    copy_add(columns, name);
    copy_add(columns, folders);
    size_t array = copy_begin_array(columns);
    for (size_t i = 0; i < roots.count; i++)
        copy_add(columns, roots.items[i]);
    copy_end_array(columns, array);
    copy_add(columns, sort_key);
    copy_add(columns, reading.sender.first);
    copy_add(columns, reading.sender.last);
    copy_add(columns, reading.receiver.first);
    copy_add(columns, reading.receiver.last);
    stage_add_date(columns, &date, reading.date);
}

static void add_file(struct buffer *columns, struct words *words, const struct intake *intake,
                     size_t n, const char *relative)
{
    const char *hash = intake->digests[n].hex;
    AUTO_FREE char *path = store_path_of(hash, format_scan_extension(intake->scans[n].format));
    AUTO_FREE char *tag = tag_path_of(intake->importer, relative);
    copy_add(columns, hash);
    copy_add(columns, path);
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
    if (!problem) {
        AUTO_FREE char *folders = folders_of(intake->importer, scan);
        add_reading(&columns, path_name(relative), stem, folders);
        add_file(&columns, &staging->words, intake, n, relative);
    }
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
    if (!parallel_run(&(struct tasks){count, take_bytes, &intake, .progress = importer->progress},
                      error) ||
        !staging_begin(&staging, importer->db, KIND_SCANS, error))
        return false;
    for (size_t n = 0; n < count; n++)
        if (!stage_scan(&staging, &intake, n, error))
            return false;
    return staging_end(&staging, error);
}

static const char unread_names[] =
    "select name from accession.scan_readings join accession.sightings "
    "using (id) where sort_key is null order by id";

static bool stage_old_names(struct db *db, struct error *error)
{
    AUTO(rows_free) struct rows *names = db_query(db, unread_names, NO_PARAMS, error);
    AUTO(staging_free) struct staging staging = {0};
    if (!names || !staging_begin(&staging, db, KIND_SCANS, error))
        return false;
    for (size_t n = 0; n < rows_count(names); n++) {
        AUTO_FREE char *name = text_from_file_name(rows_text(names, n, 0));
        AUTO_FREE char *stem = scan_stem_of(name);
        AUTO(buffer_free) struct buffer columns = {0};
        add_reading(&columns, name, stem, "");
        for (int absent = 0; absent < 3; absent++)
            copy_add(&columns, NULL);
        if (!staging_add(&staging, &(struct staged_common){.row = (long)n + 1, .key = stem},
                         &columns, error))
            return false;
    }
    return staging_end(&staging, error);
}

bool scans_adopt_old(struct db *db, struct error *error)
{
    AUTO_FREE char *query = string_format("%s limit 1", unread_names);
    AUTO(rows_free) struct rows *first = db_query(db, query, NO_PARAMS, error);
    if (!first || !rows_count(first))
        return first != NULL;
    bool is_done = db_run(db, "begin", error) && schema_take_turn(db, error) &&
                   stage_old_names(db, error) &&
                   db_run(db, "call accession.adopt_old_scans()", error) && db_commit(db, error);
    db_rollback(db);
    return is_done;
}
