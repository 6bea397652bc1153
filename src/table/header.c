#include "table/header.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "report/sheet.h"
#include "table/header_parts.h"
#include "table/kind.h"

/* How many non-blank rows are looked at: titles and notes come above the header. */
enum {
    WINDOW = 50,
    LONGEST_HEADER = 1000
};

struct search {
    struct reader *reader;
    const struct settings *settings;
    enum kind forced;
    struct header *best;
    struct buffer widest; /* the likeliest header of a table of no known kind */
    size_t widest_count;
    struct error fault; /* the first, in case nothing is found */
};

char *header_clean(struct span cell)
{
    cell = sheet_unguard(cell);
    AUTO_FREE char *mended =
        string_slice(cell.text, cell.size < LONGEST_HEADER ? cell.size : LONGEST_HEADER);
    utf8_mend(mended);
    struct buffer clean = {0};
    text_add_clean(&clean, span_of(mended));
    return buffer_take(&clean);
}

void header_free(struct header *header)
{
    strings_free(&header->names);
}

/* Returns whether it is the best so far. */
static bool consider(struct search *search, struct header *candidate)
{
    if (candidate->names.count > search->widest_count) {
        search->widest_count = candidate->names.count;
        buffer_cut(&search->widest, 0);
        for (size_t i = 0; i < candidate->names.count && search->widest.size < 400; i++)
            buffer_add_format(&search->widest, "%s\"%.40s\"", i ? ", " : "",
                              candidate->names.items[i]);
    }

    struct header *best = search->best;
    candidate->kind = kind_of_headers(&candidate->names, search->forced, &search->settings->columns,
                                      &candidate->score);
    /* "Signatur: NL 12" above the header scores too, but is narrower. */
    bool is_better = candidate->score > best->score ||
                     (candidate->score && candidate->score == best->score &&
                      candidate->sheet == best->sheet && candidate->width > best->width);
    if (is_better) {
        header_free(best);
        *best = *candidate;
        candidate->names = (struct strings){0};
    }
    header_free(candidate);
    return is_better;
}

/* Whether too much of a row is known for it to be a title, such as "Titel, Briefe, Datum, 2024". */
static bool is_convincing(const struct header *header)
{
    return header->score > 2 || (header->score == 2 && header->names.count < 4);
}

/* A cover sheet or a legend names the shelf mark in one of its rows, and nothing else that is
 * known. */
static bool may_be_a_cover(const struct header *header)
{
    return header->score == 1 && header->kind == KIND_DOCUMENTS && header->names.count > 1;
}

static bool is_understood(const char *name)
{
    return header_parts_of(name).field != FIELD_EXTRA;
}

/* Joins a row to the one above it, if it completes that: "Absender" over "Vorname" and "Nachname".
 * A header reaches over the blank cells to its right. */
static bool join_rows(const struct header *upper, const struct header *lower, struct header *both)
{
    size_t completed = 0;
    size_t others = 0;
    for (size_t up = 0, down = 0; (up < upper->names.count || down < lower->names.count) &&
                                  both->names.count < LIMIT_COLUMNS;) {
        size_t above = up < upper->names.count ? upper->positions[up] : SIZE_MAX;
        size_t below = down < lower->names.count ? lower->positions[down] : SIZE_MAX;
        up += above <= below;
        const char *first = up ? upper->names.items[up - 1] : "";
        const char *second = below <= above ? lower->names.items[down++] : first;
        enum field field = field_for_header(first, KIND_DOCUMENTS, NULL);
        bool says_the_same =
            !strcmp(first, second) ||
            (field != FIELD_EXTRA && field == field_for_header(second, KIND_DOCUMENTS, NULL));
        char *name = says_the_same ? string_copy(first)
                                   : string_format("%s%s%s", first, *first ? " " : "", second);
        if (strcmp(first, second) != 0)
            *((says_the_same || is_understood(name)) && !strpbrk(second, "0123456789(")
                  ? &completed
                  : &others) += 1;
        both->positions[both->names.count] = above < below ? above : below;
        strings_add(&both->names, name);
    }
    return completed > 1 && completed > others;
}

/* Returns whether the row, or the two, are the best so far. Leaves the row in `above`. */
static bool consider_row(struct search *search, struct header *row, struct header *above)
{
    struct header both = *row;
    both.names = (struct strings){0};
    both.has_two_rows = true;
    both.width = above->width > row->width ? above->width : row->width;
    bool is_second =
        above->names.count && above->line + 1 == row->line && join_rows(above, row, &both);

    header_free(above);
    *above = *row;
    above->names = (struct strings){0};
    for (size_t i = 0; i < row->names.count; i++)
        strings_add(&above->names, string_copy(row->names.items[i]));
    if (!is_second) {
        header_free(&both);
        return consider(search, row);
    }
    header_free(row);
    if (search->best->sheet == both.sheet && search->best->rows_above + 1 == both.rows_above &&
        kind_of_headers(&both.names, search->forced, &search->settings->columns, &both.score) !=
            KIND_UNKNOWN)
        search->best->score = 0;
    return consider(search, &both);
}

/* A fault further down is left for the import to meet, with the rows before it. */
static void search_sheet(struct search *search, size_t sheet)
{
    struct reader *reader = search->reader;
    const struct record *record = &reader->record;
    bool is_table = reader->content == CONTENT_TABLE;
    struct header candidate = {.sheet = sheet};
    AUTO(header_free) struct header above = {0};
    struct error fault;
    bool has_header = false;
    enum step step = reader_start(reader, sheet, &fault) ? STEP_ITEM : STEP_FAILED;

    for (long n = 0;
         n < WINDOW && step == STEP_ITEM && (step = reader_next(reader, &fault)) == STEP_ITEM;
         n++) {
        for (size_t i = 0; i < record->count && candidate.names.count < LIMIT_COLUMNS; i++) {
            AUTO_FREE char *name =
                header_clean(is_table ? record_text(record, i) : span_of(record_name(record, i)));
            if (!is_table && (record->problem || strings_contain(&candidate.names, name)))
                continue;
            candidate.positions[candidate.names.count] = record->cells[i].column;
            strings_add(&candidate.names, string_copy(name));
        }
        if (is_table) {
            candidate.line = record->line;
            candidate.rows_above = n;
            candidate.width = record->width;
            /* Once a header has a row under it, a better one further down must not hide that row.
             */
            if (consider_row(search, &candidate, &above))
                has_header = is_convincing(search->best);
            else if (has_header)
                return;
        }
    }
    if (!is_table && !candidate.names.count && step != STEP_FAILED && record->problem)
        error_set(&search->fault, ERROR_DATA, "line %ld: %s", record->line, record->problem);
    consider(search, &candidate);
    if (step == STEP_FAILED && search->fault.class == ERROR_NONE)
        search->fault = fault;
}

/* Counting delimiters can be fooled by titles and lists, so the headers have the last word. */
static void search_delimiters(struct search *search)
{
    struct reader *reader = search->reader;
    char sniffed = reader->delimiter;
    char chosen = sniffed;
    search_sheet(search, 0);
    struct error own_fault = search->fault;

    for (const char *other = ",;\t|"; *other; other++) {
        size_t score = search->best->score;
        size_t width = search->best->width;
        reader->delimiter = *other;
        if (*other != sniffed)
            search_sheet(search, 0);
        if (search->best->score != score || search->best->width != width)
            chosen = *other;
    }
    search->fault = own_fault;
    /* In a table of one column, a comma is just a comma. */
    reader->delimiter = (char)(search->best->width == 1 ? '\0' : chosen);
}

bool header_chosen_sheet(const struct reader *reader, const struct settings *settings,
                         size_t *sheet, struct error *error)
{
    *sheet = 0;
    if (!settings->sheet || reader->content != CONTENT_TABLE || !reader->sheets.count)
        return true;
    AUTO(buffer_free) struct buffer names = {0};
    AUTO_FREE char *wanted = text_lower(settings->sheet);
    for (; *sheet < reader->sheets.count; ++*sheet) {
        AUTO_FREE char *name = text_lower(reader->sheets.items[*sheet]);
        if (!strcmp(name, wanted))
            return true;
        buffer_add_format(&names, "%s\"%s\"", *sheet ? ", " : "", reader->sheets.items[*sheet]);
    }
    return error_set(error, ERROR_DATA, "there is no sheet \"%s\"; the workbook has %s",
                     settings->sheet, names.data);
}

static bool refuse_unknown(const struct search *search, struct error *error)
{
    if (search->fault.class != ERROR_NONE) {
        *error = search->fault;
        return false;
    }
    if (!search->widest_count && search->reader->hidden.count)
        return error_set(error, ERROR_DATA,
                         "it has no rows in its visible sheets; --sheet loads a hidden one");
    if (!search->widest_count)
        return error_set(error, ERROR_DATA, "it has no rows");

    AUTO(buffer_free) struct buffer wanted = {0};
    for (enum kind kind = 0; kind < KIND_UNKNOWN; kind++)
        if (kind_traits(kind)->wanted && (search->forced == KIND_UNKNOWN || search->forced == kind))
            buffer_add_format(
                &wanted, "\n%s",
                say("Wanted for %s: %s", _(kind_traits(kind)->name), _(kind_traits(kind)->wanted))
                    .text);
    error_set(error, ERROR_DATA, "it is a table of no known kind");
    snprintf(error->detail, sizeof error->detail, _("Headers found: %s%s"), search->widest.data,
             buffer_text(&wanted));
    utf8_mend(error->detail);
    return error_hint(error,
                      "Rename the columns, or map them with --map 'Header=field' or in [columns].");
}

static bool is_hidden(const struct reader *reader, size_t sheet)
{
    return reader->hidden.count && strings_contain(&reader->hidden, reader->sheets.items[sheet]);
}

bool header_find_in_sheet(struct reader *reader, const struct settings *settings, size_t sheet,
                          struct header *header, struct error *error)
{
    struct search search = {reader, settings,
                            settings->kind ? kind_named(settings->kind) : KIND_UNKNOWN,
                            .best = header};
    if (sheet < reader->sheets.count)
        search_sheet(&search, sheet);
    bool is_found = header->score || refuse_unknown(&search, error);
    buffer_free(&search.widest);
    return is_found;
}

bool header_sheet_loads(struct reader *reader, const struct settings *settings, size_t sheet)
{
    struct error ignored;
    AUTO(header_free) struct header header = {0};
    return !is_hidden(reader, sheet) &&
           header_find_in_sheet(reader, settings, sheet, &header, &ignored) &&
           !may_be_a_cover(&header);
}

bool header_find(struct reader *reader, const struct settings *settings, struct header *header,
                 struct error *error)
{
    static const enum kind fixed_kinds[] = {
        [CONTENT_TAG_TREE] = KIND_TAGS,     [CONTENT_CONCEPTS] = KIND_CONCEPTS,
        [CONTENT_LETTERS] = KIND_DOCUMENTS, [CONTENT_LETTER_TEXTS] = KIND_DOCUMENTS,
        [CONTENT_REGISTER] = KIND_PERSONS,  [CONTENT_PERSON_TREE] = KIND_PERSONS};
    if (reader->content > CONTENT_OBJECTS) {
        header->kind = fixed_kinds[reader->content];
        const char *name = kind_traits(header->kind)->name;
        return !settings->kind || !strcmp(settings->kind, name) ||
               error_set(error, ERROR_DATA, "this %s holds %s, and not %s", reader->format, name,
                         settings->kind);
    }

    size_t sheet;
    if (!header_chosen_sheet(reader, settings, &sheet, error))
        return false;
    struct search search = {reader, settings,
                            settings->kind ? kind_named(settings->kind) : KIND_UNKNOWN,
                            .best = header};
    if (reader->is_delimiter_guessed) {
        search_delimiters(&search);
    } else {
        do
            if (settings->sheet || !is_hidden(reader, sheet))
                search_sheet(&search, sheet);
        while ((!header->score || may_be_a_cover(header)) && !search.fault.class &&
               !settings->sheet && ++sheet < reader->sheets.count);
    }
    bool is_found = header->score || refuse_unknown(&search, error);
    buffer_free(&search.widest);
    return is_found;
}
