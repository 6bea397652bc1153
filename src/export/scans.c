#include "export/scans.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/tree.h"
#include "export/export.h"
#include "store/store.h"
#include "table/kind.h"

/* It lists what has been written, a name a line. */
#define MARK ".accession-scans"

struct writer {
    const char *archive;
    const char *folder;
    int mark;
    struct scan_export *result;
    struct error *error;
    bool has_failed;
};

/* An import would take a scan that has since been renamed for a further page. */
static bool remove_earlier(const struct writer *writer, struct error *error)
{
    AUTO_FREE char *path = path_join(writer->folder, MARK);
    FILE *list = fopen(path, "re");
    char name[1024];
    while (list && fgets(name, sizeof name, list)) {
        name[strcspn(name, "\n")] = '\0';
        AUTO_FREE char *file = path_join(writer->folder, path_name(name));
        unlink(file);
    }
    if (list)
        fclose(list);
    drafts_sweep(writer->folder, 0);
    return ftruncate(writer->mark, 0) == 0 ||
           error_system(error, ERROR_UNAVAILABLE, "could not write \"%s\"", path);
}

/* Notes the name, and returns its path, which the caller frees. */
static char *take_name(const struct writer *writer, const char *name, struct error *error)
{
    AUTO_FREE char *path = path_join(writer->folder, name);
    AUTO_FREE char *line = string_format("%s\n", name);
    if (access(path, F_OK) == 0)
        return error_set(error, ERROR_DATA, "\"%s\" is in the way; move or remove it", path), NULL;
    return file_write(writer->mark, line, strlen(line), error) ? string_copy(path) : NULL;
}

static void write_scan(void *context, const struct rows *row)
{
    struct writer *writer = context;
    AUTO_FREE char *path =
        writer->has_failed ? NULL : take_name(writer, rows_text(row, 0, 0), writer->error);
    writer->has_failed = !path || !store_copy_out(writer->archive, rows_text(row, 0, 1), path,
                                                  &writer->result->faults, writer->error);
    writer->result->scans++;
}

static bool write_sheet(const struct writer *writer, struct db *db, enum kind kind,
                        struct error *error)
{
    AUTO_FREE char *name = string_format("%s.csv", kind_traits(kind)->name);
    AUTO_FREE char *path = take_name(writer, name, error);
    AUTO(sheet_free) struct sheet *sheet = path ? sheet_open_file(path, name, error) : NULL;
    struct export export = {kind, .names_scans = kind == KIND_DOCUMENTS};
    return sheet && export_write(db, &export, sheet, error) &&
           ((!export.rows && kind != KIND_DOCUMENTS) || sheet_finish(sheet, error));
}

bool scans_export(struct db *db, const char *archive, const char *folder,
                  struct scan_export *result, struct error *error)
{
    AUTO_CLOSE int mark = -1;
    if (!tree_claim(folder, MARK, &mark, error))
        return false;
    struct writer writer = {archive, folder, mark, result, .error = error};
    bool is_done = export_begin(db, error) && remove_earlier(&writer, error) &&
                   db_each(db, "select name, path from accession.readable_scans()", NO_PARAMS,
                           write_scan, &writer, error) &&
                   !writer.has_failed;
    for (enum kind kind = 0; is_done && kind < KIND_UNKNOWN; kind++)
        is_done = !export_is_possible(kind) || write_sheet(&writer, db, kind, error);
    db_rollback(db);
    result->scans -= result->faults;
    return is_done && tree_sync(folder, error);
}
