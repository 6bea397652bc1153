#include "table/reading.h"

#include "report/outcome.h"
#include "table/header.h"
#include "table/kind.h"
#include "text/file_name.h"

/* Takes over `name`. Each sheet has running numbers of its own. */
static char *with_sheet(const struct table *table, char *name)
{
    if (name && table->choice.is_further) {
        AUTO_FREE char *sheet = text_from_file_name(table->reader->sheets.items[table->sheet]);
        string_replace(&name, string_format("%s/%s", name, sheet));
    }
    return name;
}

char *reading_given_collection(const struct table *table)
{
    return with_sheet(table, table->settings->collection
                                 ? text_from_file_name(table->settings->collection)
                                 : string_copy(table->reader->collection));
}

char *reading_list_name(const struct table *table, const char *file_name)
{
    return with_sheet(table, collection_of(file_name));
}

char *reading_collection(const struct table *table, const char *file_name)
{
    char *known =
        table->collection ? string_copy(table->collection) : reading_given_collection(table);
    return known ? known : reading_list_name(table, file_name);
}

static void add_member(struct buffer *out, const char *name, const char *text)
{
    buffer_add_format(out, "%s\"%s\": ", out->size > 1 ? ", " : "", name);
    AUTO_FREE char *clean = text_from_file_name(text);
    buffer_add_json(out, clean);
}

static const char *delimiter_name(char delimiter)
{
    switch (delimiter) {
    case ',':
        return "comma";
    case ';':
        return "semicolon";
    case '|':
        return "pipe";
    default:
        return "tab";
    }
}

static void add_other_sheets(struct buffer *out, const struct table *table, const char *name,
                             bool do_load)
{
    const struct strings *sheets = &table->reader->sheets;
    buffer_add_format(out, ", \"%s\": [", name);
    for (size_t i = 0, listed = 0; i < sheets->count && !table->choice.is_made; i++) {
        if (i == table->sheet || do_load != (!table->settings->sheet &&
                                             header_sheet_loads(table->reader, table->settings, i)))
            continue;
        AUTO_FREE char *sheet = text_from_file_name(sheets->items[i]);
        buffer_add_text(out, listed++ ? ", " : "");
        buffer_add_json(out, sheet);
    }
    buffer_add_char(out, ']');
}

static void add_sheets(struct buffer *out, const struct table *table)
{
    add_member(out, "sheet", table->reader->sheets.items[table->sheet]);
    add_other_sheets(out, table, "sheets_passed_over", false);
    add_other_sheets(out, table, "further_sheets", true);
}

static void add_columns(struct buffer *out, const struct table *table)
{
    buffer_add_text(out, ", \"columns\": [");
    for (size_t i = 0; i < table->column_count; i++) {
        /* Only persons and documents have an "extra" to keep a column in. */
        bool is_dropped = table->columns[i].field == FIELD_EXTRA && table->kind != KIND_PERSONS &&
                          table->kind != KIND_DOCUMENTS;
        buffer_add_text(out, i ? ", {\"header\": " : "{\"header\": ");
        buffer_add_json(out, table->columns[i].header);
        buffer_add_format(out, ", \"field\": \"%s\"",
                          field_name(is_dropped ? FIELD_IGNORED : table->columns[i].field));
        if (table->columns[i].piece_of)
            buffer_add_format(out, ", \"part_of\": \"%s\"", field_name(table->columns[i].piece_of));
        if (table->columns[i].why)
            buffer_add_format(out, ", \"why\": \"%s\"", table->columns[i].why);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

char *reading_describe(const struct table *table, const char *file_name)
{
    const struct reader *reader = table->reader;
    if (!reader)
        return string_copy("{}");

    struct buffer out = {0};
    buffer_add_char(&out, '{');
    add_member(&out, "format", reader->format);
    if (reader->encoding) {
        add_member(&out, "encoding", reader->encoding);
        buffer_add_format(&out, ", \"encoding_guessed\": %s",
                          reader->is_encoding_guessed ? "true" : "false");
    }
    if (table->kind != KIND_UNKNOWN) {
        add_member(
            &out, "kind",
            kind_traits(reader->content == CONTENT_PERSON_TREE ? KIND_PERSONS : table->kind)->name);
        if (reader->delimiter)
            add_member(&out, "delimiter", delimiter_name(reader->delimiter));
        if (reader->sheets.count && reader->content == CONTENT_TABLE)
            add_sheets(&out, table);
        if (table->header_line)
            buffer_add_format(&out, ", \"header_row\": %ld, \"rows_above_header\": %ld",
                              table->header_line, table->rows_above);
        if ((table->kind == KIND_DOCUMENTS && !table->has[FIELD_INDEX]) ||
            (table->kind == KIND_PERSONS && !table->has[FIELD_PERSON_ID])) {
            AUTO_FREE char *collection = reading_collection(table, file_name);
            add_member(&out, "collection", collection);
        }
        if (reader->content <= CONTENT_OBJECTS)
            add_columns(&out, table);
    }
    buffer_add_char(&out, '}');
    return buffer_take(&out);
}

static bool has_rows(struct reader *reader, size_t sheet)
{
    struct error ignored;
    return !reader_start(reader, sheet, &ignored) || reader_next(reader, &ignored) != STEP_END;
}

void reading_add_warnings(struct table *table, struct strings *warnings)
{
    struct reader *reader = table->reader;
    if (reader->encoding && reader->is_encoding_guessed)
        strings_add(warnings, string_format(_("The encoding %s is a guess. Check that accented "
                                              "letters look right; --encoding names another."),
                                            reader->encoding));

    AUTO(buffer_free) struct buffer parts = {0};
    for (size_t i = 0; i < reader->passed_over.count; i++)
        buffer_add_item(&parts, ", ", reader->passed_over.items[i]);
    if (parts.size)
        strings_add(warnings,
                    text_from_file_name(
                        say("The archive has no place for these parts, which were passed over: %s.",
                            parts.data)
                            .text));

    if (table->has_two_header_rows)
        strings_add(warnings, string_format(_("Line %ld was read as a second row of the header."),
                                            table->header_line));
    if (table->passed_rows)
        strings_add(warnings,
                    string_format(_("Units, totals or rules were passed over: %s, from line %ld."),
                                  amount_of(table->passed_rows, "row").text,
                                  table->first_passed_line));
    if (table->ditto_rows)
        strings_add(warnings,
                    string_format(_("Ditto marks were read as the cell above: %s, from line %ld. "
                                    "Sorting the list would change what they mean."),
                                  amount_of(table->ditto_rows, "row").text,
                                  table->first_ditto_line));

    for (size_t i = 0; reader->content == CONTENT_TABLE && i < reader->sheets.count; i++) {
        if (i == table->sheet || table->choice.is_further || !has_rows(reader, i) ||
            (table->choice.is_made && header_sheet_loads(reader, table->settings, i)))
            continue;
        AUTO_FREE char *name = text_from_file_name(reader->sheets.items[i]);
        strings_add(warnings,
                    string_format(_("The sheet \"%s\" was passed over: %s."), name,
                                  table->settings->sheet ? _("--sheet names another")
                                  : strings_contain(&reader->hidden, reader->sheets.items[i])
                                      ? _("it is hidden")
                                      : _("it is no table of a known kind")));
    }
}
