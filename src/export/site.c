#include "export/site.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/assets.h"
#include "base/files.h"
#include "base/tree.h"
#include "db/sql.h"
#include "export/export.h"
#include "store/store.h"
#include "text/text.h"

struct script {
    FILE *out;
    struct buffer line;
};

/* As an array of its columns, less the empty ones at its end. Those of text are "" when null. */
static void put_row(void *context, const struct rows *row)
{
    struct script *script = context;
    struct buffer *line = &script->line;
    size_t width = rows_width(row);
    while (width && !*rows_text(row, 0, width - 1))
        width--;
    buffer_cut(line, 0);
    for (size_t i = 0; i < width; i++) {
        const char *text = rows_text(row, 0, i);
        buffer_add_char(line, i ? ',' : '[');
        if (text_has_suffix(rows_name(row, i), "_json"))
            buffer_add_text(line, *text ? text : "null");
        else
            buffer_add_json(line, text);
    }
    buffer_add_text(line, width ? "],\n" : "");
    fwrite(line->data, 1, line->size, script->out);
}

static bool put_list(FILE *out, struct db *db, const char *name, struct error *error)
{
    AUTO_FREE char *file = string_format("site/%s.sql", name);
    struct script script = {.out = out};
    fprintf(out, "%s: [\n", name);
    bool is_done = db_each(db, sql(file), NO_PARAMS, put_row, &script, error);
    fputs("],\n", out);
    buffer_free(&script.line);
    return is_done;
}

static void put_messages(FILE *out)
{
    const struct language *language = language_current();
    AUTO(buffer_free) struct buffer json = {0};
    for (size_t i = 0; i < language->count; i++) {
        buffer_add_json(&json, language->messages[i].english);
        buffer_add_char(&json, ':');
        buffer_add_json(&json, language->messages[i].text);
        buffer_add_text(&json, ",\n");
    }
    fprintf(out, "messages: {\n%s},\n", buffer_text(&json));
}

static bool put_data(FILE *out, struct db *db, const char *scans, struct error *error)
{
    static const char *const lists[] = {"persons", "tags", "letters", "journeys", "questions"};
    fprintf(out, "const DATA = {\nscans: \"%s\",\n", scans);
    put_messages(out);
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (!put_list(out, db, lists[i], error))
            return false;
    fputs("};\n", out);
    return true;
}

/* They may be most of the bytes, and so are loaded after the page is shown. */
static bool put_texts(FILE *out, struct db *db, struct error *error)
{
    fputs("receiveTexts({\n", out);
    bool is_done = put_list(out, db, "blocks", error);
    fputs("});\n", out);
    return is_done;
}

/* The page has the only texts that its scripts cannot translate, each between braces. */
static void put_page(FILE *out, const char *page)
{
    for (const char *open; (open = strchr(page, '{')); page = strchr(open, '}') + 1) {
        AUTO_FREE char *text = string_slice(open + 1, strcspn(open + 1, "}"));
        fprintf(out, "%.*s%s", (int)(open - page), page,
                strcmp(text, "en") ? _(text) : language_current()->code);
    }
    fputs(page, out);
}

static bool write_file(struct db *db, const char *folder, const char *name, const char *scans,
                       struct error *error)
{
    AUTO_FREE char *path = path_join(folder, name);
    AUTO(draft_discard) struct draft draft = {0};
    bool is_done = draft_open(&draft, path, error);
    if (is_done && !strcmp(name, "data.js"))
        is_done = put_data(draft.stream, db, scans, error);
    else if (is_done && !strcmp(name, "texts.js"))
        is_done = put_texts(draft.stream, db, error);
    else if (is_done && text_has_suffix(name, ".html"))
        put_page(draft.stream, asset(name));
    else if (is_done)
        fputs(asset(name), draft.stream);
    return is_done && draft_replace(&draft, path, error);
}

/* Brings DIR/scans in step with a list of paths, which a cursor gives in the order of its walk. */
struct mirror {
    struct db *db;
    const char *archive;
    const char *folder;
    struct rows *page;
    size_t at;
    long *faults;
};

/* Copies the wanted scans that come before `present`, or all that are left if it is NULL. Removes
 * that one unless it is wanted too: a deleted letter's scan must not be published. */
static bool mirror_up_to(void *context, const char *present, const struct stat *status,
                         struct error *error)
{
    (void)status;
    struct mirror *mirror = context;
    for (;; mirror->at++) {
        if (!mirror->page || (mirror->at && mirror->at == rows_count(mirror->page))) {
            rows_free(&mirror->page);
            mirror->at = 0;
            if (!(mirror->page = db_query(mirror->db, "fetch 1000 from scans", NO_PARAMS, error)))
                return false;
        }
        const char *wanted =
            rows_count(mirror->page) ? rows_text(mirror->page, mirror->at, 0) : NULL;
        int order = wanted ? -1 : 1;
        if (wanted && present)
            order = tree_compare(wanted, present);
        if (!order)
            return mirror->at++, true;
        if (!wanted && !present)
            return true;
        AUTO_FREE char *path = path_join(mirror->folder, order < 0 ? wanted : present);
        if (order > 0)
            return unlink(path) == 0 ||
                   error_system(error, ERROR_UNAVAILABLE, "could not remove \"%s\"", path);
        if (!store_copy_out(mirror->archive, wanted, path, mirror->faults, error))
            return false;
    }
}

static bool mirror_scans(struct db *db, const char *site, const char *archive, long *faults,
                         struct error *error)
{
    AUTO_FREE char *folder = path_join(site, "scans");
    struct mirror mirror = {db, archive, folder, .faults = faults};
    drafts_sweep(folder, 1);
    bool is_done = db_run(db,
                          "declare scans cursor for select distinct path collate \"C\" "
                          "from accession.stored_scans() order by 1",
                          error) &&
                   tree_walk(folder, mirror_up_to, &mirror, error) &&
                   mirror_up_to(&mirror, NULL, NULL, error);
    rows_free(&mirror.page);
    return is_done;
}

bool site_write(struct db *db, const char *folder, const char *archive, long *faults,
                struct error *error)
{
    const char *scans = archive ? "scans/" : "../store/";
    AUTO_CLOSE int lock = -1;
    if (!tree_claim(folder, ".accession-site", &lock, error))
        return false;
    drafts_sweep(folder, 0);
    bool is_done = export_begin(db, error) &&
                   (!archive || mirror_scans(db, folder, archive, faults, error)) &&
                   write_file(db, folder, "texts.js", scans, error) &&
                   write_file(db, folder, "data.js", scans, error);
    db_rollback(db);
    for (const struct asset *file = assets; is_done && file->name; file++)
        if (strcmp(file->name, "report.css") != 0)
            is_done = write_file(db, folder, file->name, scans, error);
    return is_done;
}
