#include "import/archive.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "db/cluster.h"
#include "db/schema.h"
#include "format/encoding.h"
#include "import/doubles.h"
#include "import/scans.h"
#include "table/kind.h"

bool archive_check_settings(const struct settings *settings, struct error *error)
{
    if (settings->kind && kind_named(settings->kind) == KIND_UNKNOWN) {
        error_set(error, ERROR_USAGE, "there is no kind \"%s\"", settings->kind);
        return error_hint(error, "The kinds are tags, persons, relationships, documents, scans, "
                                 "transcriptions, journeys and answers.");
    }
    return (!settings->encoding || encoding_check(settings->encoding, error)) &&
           field_check_mappings(&settings->columns, error);
}

static const char *const own_folders[] = {"inbox", "done", "failed", "store"};

bool archive_make_folders(const struct settings *settings, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(own_folders); i++) {
        AUTO_FREE char *path = path_join(settings->archive, own_folders[i]);
        if (!folder_make(path, error))
            return false;
    }
    return true;
}

bool archive_check_outside(const struct settings *settings, const char *path, struct error *error)
{
    /* It need not exist yet. */
    AUTO_FREE char *above = string_copy(path);
    AUTO_FREE char *real = NULL;
    while (!(real = realpath(above, NULL)) && strcmp(above, ".") != 0)
        string_replace(&above, path_folder(above));

    for (size_t i = 0; real && i < COUNT_OF(own_folders); i++) {
        AUTO_FREE char *own = path_join(settings->archive, own_folders[i]);
        string_replace(&own, realpath(own, NULL));
        if (own && !strncmp(real, own, strlen(own)) && strchr("/", real[strlen(own)]))
            return error_set(error, ERROR_USAGE, "\"%s\" lies within the archive's folder \"%s\"",
                             path, own_folders[i]);
    }
    return true;
}

static struct db *connect_private(const struct settings *settings, bool may_create,
                                  struct error *error)
{
    if (may_create ? archive_make_folders(settings, error) : cluster_exists(settings->archive))
        return cluster_connect(settings->archive, error);
    if (!may_create) {
        error_set(error, ERROR_DATA, "there is no archive in \"%s\"", settings->archive);
        error_hint(error, "Make one with \"accession init\", or name another with --archive.");
    }
    return NULL;
}

struct db *archive_open(const struct settings *settings, bool may_create, struct error *error)
{
    struct db *db = settings->database ? db_open(settings->database, error)
                                       : connect_private(settings, may_create, error);
    if (db && !(schema_ensure(db, may_create, error) && scans_adopt_old(db, error) &&
                doubles_find_all(db, false, error) &&
                (!may_create || archive_make_folders(settings, error))))
        db_close(&db);
    return db;
}
