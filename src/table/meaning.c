#include "table/meaning.h"

#include <string.h>

#include "text/ditto.h"

/* Ids come after their names, whose mark holds for them too. */
static const enum field fields[] = {
    FIELD_SENDERS,         FIELD_SENDERS + PARTY_IDS,
    FIELD_RECEIVERS,       FIELD_RECEIVERS + PARTY_IDS,
    FIELD_LOCATION,        FIELD_DATE,
    FIELD_DATE + DATE_ISO, FIELD_DATE + DATE_RAW,
    FIELD_LAST_NAME,       FIELD_BIRTH_PLACE,
    FIELD_DEATH_PLACE,     FIELD_BIRTH_DATE,
    FIELD_DEATH_DATE,      FIELD_TAGS,
};

void meaning_forget(struct table *table)
{
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        buffer_cut(&table->above[fields[i]], 0);
    table->ditto_rows = 0;
}

bool meaning_is_ditto(const struct row *row, enum field field)
{
    return row->values[field] && row->meant[field] != row->values[field] &&
           ditto_is_mark(row->values[field]);
}

static void join_lines(struct buffer *text)
{
    for (char *end = text->data; end && (end = strchr(end, '\n'));)
        *end = ' ';
}

bool meaning_has_lines(enum field field)
{
    return field == FIELD_SENDERS || field == FIELD_RECEIVERS || field == FIELD_TAGS;
}

static const char *piece(const struct table *table, enum piece_of_field which)
{
    return table->pieces[which] ? buffer_text(&table->pieces[which]->text) : "";
}

static void add_name(const struct table *table, enum piece_of_field forename, struct buffer *out)
{
    const char *first = piece(table, forename);
    const char *last = piece(table, forename + 1);
    /* Only the comma tells where a last name of several words begins. */
    if (*first && strchr(last, ' '))
        buffer_add_format(out, "%s, %s", last, first);
    else
        buffer_add_format(out, "%s%s%s", first, *first && *last ? " " : "", last);
    text_unify_spaces(out, false);
}

static void add_date(const struct table *table, struct buffer *out)
{
    for (enum piece_of_field from = PIECE_START; from <= PIECE_NOT_BEFORE; from += 2) {
        const char *start = piece(table, from);
        const char *end = piece(table, from + 1);
        if (!*start && !*end)
            continue;
        bool is_one = !strcmp(start, end) || (from == PIECE_START && !*end);
        buffer_add_format(out, "%s%s%s", start, is_one ? "" : "..", is_one ? "" : end);
        return;
    }
    const char *month = piece(table, PIECE_MONTH);
    const char *day = piece(table, PIECE_DAY);
    if (*day)
        buffer_add_format(out, "%s%s ", day, text_has_suffix(day, ".") ? "" : ".");
    if (*day || *month)
        buffer_add_format(out, "%s%s ", *month ? month : "??",
                          !*month || text_is_number(month) ? "." : "");
    buffer_add_text(out, piece(table, PIECE_YEAR));
}

static void join_pieces(struct table *table)
{
    static const enum field joined[] = {FIELD_SENDERS, FIELD_RECEIVERS, FIELD_DATE};
    const char **meant = table->row.meant;
    for (size_t i = 0; i < COUNT_OF(joined); i++) {
        enum field field = joined[i];
        bool has_pieces = false;
        for (enum piece_of_field which = 0; which < PIECE_COUNT; which++)
            has_pieces |= table->pieces[which] && table->pieces[which]->piece_of == field &&
                          table->pieces[which]->is_given;
        bool has_own = meant[field] && *meant[field];
        for (int other = DATE_ISO; field == FIELD_DATE && other <= DATE_RAW; other++)
            has_own |= meant[FIELD_DATE + other] && *meant[FIELD_DATE + other];
        if (!has_pieces || has_own)
            continue;
        struct buffer *text = &table->above[field];
        if (field == FIELD_DATE)
            add_date(table, text);
        else
            add_name(table,
                     field == FIELD_SENDERS ? PIECE_SENDER_FORENAME : PIECE_RECEIVER_FORENAME,
                     text);
        meant[field] = buffer_text(text);
    }
}

void meaning_fill(struct table *table)
{
    struct row *row = &table->row;
    memcpy(row->meant, row->values, sizeof row->meant);
    /* An export's rows stand in another order than those that its marks were written in. */
    bool takes_marks = table->reader->content == CONTENT_TABLE && !table_is_export(table);
    bool has_mark = false;
    bool has_lines = false;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        enum field field = fields[i];
        const char *value = row->values[field];
        struct buffer *above = &table->above[field];
        bool is_id = field == FIELD_SENDERS + PARTY_IDS || field == FIELD_RECEIVERS + PARTY_IDS;
        if (value && takes_marks && above->size && field != FIELD_TAGS &&
            (*value ? ditto_is_mark(value) : is_id && meaning_is_ditto(row, field - PARTY_IDS))) {
            row->meant[field] = above->data;
            has_mark = true;
            continue;
        }
        buffer_cut(above, 0);
        if (!value || (*value && ditto_is_mark(value)))
            continue;
        buffer_add_text(above, value);
        if (meaning_has_lines(field) && strchr(value, '\n')) {
            row->meant[field] = above->data;
            join_lines(&table->lists[field]);
            has_lines = true;
        }
    }
    for (size_t i = 0; has_lines && i < table->column_count; i++)
        if (meaning_has_lines(table->columns[i].field))
            join_lines(&table->columns[i].text);
    join_pieces(table);
    if (has_mark && !table->ditto_rows++)
        table->first_ditto_line = row->line;
}
