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
    FIELD_DEATH_DATE,
};

void meaning_forget(struct table *table)
{
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        buffer_cut(&table->above[fields[i]], 0);
    table->ditto_rows = 0;
}

bool meaning_is_ditto(const struct row *row, enum field field)
{
    return row->meant[field] != row->values[field] && ditto_is_mark(row->values[field]);
}

static void join_lines(struct buffer *text)
{
    for (char *end = text->data; end && (end = strchr(end, '\n'));)
        *end = ' ';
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
        if (value && takes_marks && above->size &&
            (*value ? ditto_is_mark(value) : is_id && meaning_is_ditto(row, field - PARTY_IDS))) {
            row->meant[field] = above->data;
            has_mark = true;
            continue;
        }
        buffer_cut(above, 0);
        if (!value || (*value && ditto_is_mark(value)))
            continue;
        buffer_add_text(above, value);
        if ((field == FIELD_SENDERS || field == FIELD_RECEIVERS) && strchr(value, '\n')) {
            row->meant[field] = above->data;
            join_lines(&table->lists[field]);
            has_lines = true;
        }
    }
    for (size_t i = 0; has_lines && i < table->column_count; i++)
        if (table->columns[i].field == FIELD_SENDERS || table->columns[i].field == FIELD_RECEIVERS)
            join_lines(&table->columns[i].text);
    if (has_mark && !table->ditto_rows++)
        table->first_ditto_line = row->line;
}
