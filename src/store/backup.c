#include "store/backup.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/log.h"
#include "base/tree.h"
#include "base/utf8.h"
#include "db/dump.h"
#include "store/bag.h"
#include "store/store.h"

struct copier {
    struct bag *bag;
    const char *archive;
    const char *top;
    struct backup *backup;
};

static bool check_lineage(struct db *db, const char *folder, struct error *error)
{
    AUTO_FREE char *mark = bag_identifier(folder);
    if (!mark)
        return true;
    utf8_mend(mark);
    AUTO_FREE char *is_known =
        db_value(db, "select $1 in (select accession.own_marks() union all values ('00000000'))",
                 PARAMS(mark), error);
    if (!is_known || *is_known == 't')
        return is_known != NULL;
    error_set(error, ERROR_DATA,
              "\"%s\" is the backup of another archive, or of a later state of this one", folder);
    return error_hint(error, "Nothing was written. Name a new or empty folder.");
}

static bool add_settings(struct bag *bag, const char *path, struct error *error)
{
    AUTO_FREE char *text = NULL;
    size_t size = 0;
    FILE *out = memory_checked(open_memstream(&text, &size));
    bool is_read = settings_write_portable(path, out, error);
    fclose(out);
    AUTO_CLOSE int fd = is_read ? bag_create(bag, "accession.conf", error) : -1;
    return fd >= 0 && file_write(fd, text, size, error) &&
           bag_add_written(bag, "accession.conf", fd, error);
}

static bool add_dump(struct bag *bag, struct db *db, struct error *error)
{
    AUTO(strings_free) struct strings left_out = {0};
    AUTO_CLOSE int fd = bag_create(bag, "database.sql", error);
    if (fd < 0 || !dump_write(db, fd, &left_out, error))
        return false;
    for (size_t i = 0; i < left_out.count; i++)
        log_warning("%s is not in the backup, since this role may not read it", left_out.items[i]);
    return bag_add_written(bag, "database.sql", fd, error);
}

static bool add_file(void *context, const char *relative, const struct stat *status,
                     struct error *error)
{
    const struct copier *copier = context;
    AUTO_FREE char *source = string_format("%s/%s/%s", copier->archive, copier->top, relative);
    AUTO_FREE char *name = path_join(copier->top, relative);
    AUTO_FREE char *hash = path_stem(relative);
    bool is_scan = !strcmp(copier->top, "store") && store_is_path_of(relative, hash);
    struct digest digest;
    if (!bag_add_copy(copier->bag, name, source, status, is_scan ? hash : NULL, &digest, error))
        return false;
    if (is_scan && strcmp(digest.hex, hash) != 0) {
        copier->backup->faults++;
        log_warning("the scan \"%s\" is missing or damaged", source);
    }
    return true;
}

/* One that is in the store and not in the bag has come since the dump. */
static void check_scan(void *context, const struct rows *row)
{
    const struct copier *copier = context;
    AUTO_FREE char *source = string_format("%s/store/%s", copier->archive, rows_text(row, 0, 0));
    AUTO_FREE char *kept =
        string_format("%s/data/store/%s", copier->bag->folder, rows_text(row, 0, 0));
    if (access(kept, F_OK) < 0 && access(source, F_OK) < 0) {
        copier->backup->faults++;
        log_warning("the scan \"%s\" is missing or damaged", source);
    }
}

/* The dump comes before the store, which only grows, so the bag has every scan that the dump names.
 */
bool backup_write(struct db *db, const struct settings *settings, const char *folder,
                  struct backup *backup, struct error *error)
{
    static const char *const tops[] = {"done", "failed", "store"};
    AUTO(bag_close) struct bag bag = {0};
    AUTO_FREE char *mark = db_value(db, "select accession.archive_mark()", NO_PARAMS, error);
    if (!mark || !check_lineage(db, folder, error) || !bag_begin(&bag, folder, error) ||
        (settings->config && !add_settings(&bag, settings->config, error)) ||
        !add_dump(&bag, db, error))
        return false;

    struct copier copier = {&bag, settings->archive, .backup = backup};
    for (size_t i = 0; i < COUNT_OF(tops); i++) {
        AUTO_FREE char *top = path_join(settings->archive, copier.top = tops[i]);
        if (!tree_walk(top, add_file, &copier, error))
            return false;
    }
    if (!bag_commit(&bag, mark, error))
        return false;
    backup->files = bag.files;
    backup->copied = bag.copied;
    return db_each(db,
                   "select file_path from document_scans where file_path is not null "
                   "union select file_path from documents where file_path is not null",
                   NO_PARAMS, check_scan, &copier, error);
}
