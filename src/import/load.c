#include "import/load.h"

#include <string.h>

#include "import/answered_columns.h"
#include "import/reread.h"
#include "stage/stage.h"
#include "stage/stagers.h"
#include "table/kind.h"
#include "table/reading.h"

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static bool may_correct(const struct importer *importer)
{
    return !importer->is_inbox || importer->settings->allow_deletes;
}

/* Rejects, exports and commands are no new drop of a list, so nothing is missing from them. */
static bool is_whole_list(const struct load *load, const struct table *table)
{
    return table && (table->kind == KIND_DOCUMENTS || table->kind == KIND_PERSONS) &&
           !table->has[FIELD_COLLECTION] && !table_is_export(table) && !load->is_command;
}

/* As an SQL array, which the caller frees. */
static char *fields_of(const struct table *table)
{
    AUTO(buffer_free) struct buffer names = {0};
    for (enum field field = 0; table && field < FIELD_COUNT; field++)
        if (table->has[field])
            buffer_add_item(&names, ",", field_name(field));
    return string_format("{%s}", buffer_text(&names));
}

/* `table` is NULL for scans. */
static bool import_staged(const struct load *load, const struct table *table, bool is_list_settled,
                          struct error *error)
{
    const struct importer *importer = load->importer;
    AUTO_FREE char *call = string_format("call accession.%s(row($1, $2, $3, $4, $5, $6, $7, $8, "
                                         "$9, $10, $11)::accession.import_options)",
                                         stager_of(table ? table->kind : KIND_SCANS)->procedure);
    AUTO_FREE char *fields = fields_of(table);
    bool is_person_tree = table && table->reader->content == CONTENT_PERSON_TREE;
    return db_do(
        importer->db, call,
        PARAMS(is_whole_list(load, table) ? table->collection : NULL, importer->settings->language,
               fields, truth(is_list_settled), truth(table && table_is_export(table)),
               truth(is_person_tree), truth(table && table->reader->content <= CONTENT_OBJECTS),
               truth(load->is_command), truth(importer->is_preview), truth(may_correct(importer)),
               truth(importer->settings->mention_text != MENTION_KEEP)),
        error);
}

bool load_staged_scans(const struct load *load, struct error *error)
{
    return import_staged(load, NULL, true, error);
}

static bool stage_and_import(const struct load *load, struct table *table, bool is_list_settled,
                             struct error *error)
{
    const struct importer *importer = load->importer;
    AUTO_FREE char *collection = reading_collection(table, load->title);
    struct stage stage = {table, collection, may_correct(importer), .is_command = load->is_command};
    if (!stage_table(&stage, importer->db, importer->progress, error))
        return false;
    if (importer->progress)
        importer->progress(1);
    if (table->kind == KIND_ANSWERS && !reread_dates(importer->db, importer->settings, error))
        return false;

    /* Whether its columns have changed bears on which rows are the same. */
    AUTO_FREE char *reading =
        is_whole_list(load, table) ? reading_describe(table, load->title) : NULL;
    return (!reading ||
            db_do(importer->db, "call accession.note_reading($1)", PARAMS(reading), error)) &&
           import_staged(load, table, is_list_settled, error) &&
           (table->kind != KIND_ANSWERS || answered_columns_apply(importer, error));
}

bool load_read_collection(struct db *db, long import, char **collection, struct error *error)
{
    AUTO(rows_free)
    struct rows *rows =
        db_query(db,
                 "select collection from accession.imports where collection is not null "
                 "and id = coalesce(nullif($1, 0), accession.current_import())",
                 PARAMS(number_text(import).text), error);
    if (rows && rows_count(rows))
        string_replace(collection, string_copy(rows_text(rows, 0, 0)));
    return rows != NULL;
}

/* A list's keys hold its collection, and only its rows can show which that is. So it is staged in
 * the likeliest, and once more if that was wrong; see sql/rules/lists.sql. */
static bool load_list(const struct load *load, struct table *table, struct error *error)
{
    struct db *db = load->importer->db;
    AUTO_FREE char *name = reading_list_name(table, load->title);
    AUTO_FREE char *given = reading_given_collection(table);
    if (!db_do(db, "call accession.open_list($1, $2, $3)",
               PARAMS(kind_traits(table->kind)->name, name, given), error) ||
        !load_read_collection(db, 0, &table->collection, error))
        return false;

    AUTO_FREE char *guess = string_copy(table->collection);
    return stage_and_import(load, table, given != NULL, error) &&
           load_read_collection(db, 0, &table->collection, error) &&
           (!strcmp(guess, table->collection) ||
            (table_rewind(table, error) && stage_and_import(load, table, true, error)));
}

static bool note_how_it_was_read(struct db *db, struct table *table, struct error *error)
{
    AUTO_FREE char *repair =
        table->mended_cell
            ? string_format(_("Keys were read as they were meant, such as %s."), table->mended_cell)
            : NULL;
    bool is_done = !repair || db_do(db, "call accession.note_repair($1)", PARAMS(repair), error);

    AUTO(strings_free) struct strings warnings = {0};
    reading_add_warnings(table, &warnings);
    for (size_t i = 0; is_done && i < warnings.count; i++)
        is_done = db_do(db, "call accession.warn($1)", PARAMS(warnings.items[i]), error);
    return is_done;
}

bool load_table(const struct load *load, struct table *table, struct error *error)
{
    enum step step = STEP_ITEM;
    while (step == STEP_ITEM) {
        bool is_loaded = is_whole_list(load, table) ? load_list(load, table, error)
                                                    : stage_and_import(load, table, true, error);
        step = is_loaded ? table_next_part(table, error) : STEP_FAILED;
    }
    return step == STEP_END && note_how_it_was_read(load->importer->db, table, error);
}
