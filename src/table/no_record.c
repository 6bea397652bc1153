#include "table/no_record.h"

#include <string.h>

static const char totals[] = "summe gesamt gesamtsumme insgesamt zwischensumme total totals "
                             "subtotal sum totaal totale totalt";

/* Squeezed. */
static const char date_forms[] =
    "ttmmjjjj ttmmjj jjjjmmtt jjjj ddmmyyyy mmddyyyy yyyymmdd yyyy jjmmaaaa";

static bool consists_of(struct span cell, const char *characters)
{
    for (size_t i = 0; i < cell.size; i++)
        if (!cell.text[i] || !strchr(characters, cell.text[i]))
            return false;
    return true;
}

static bool is_one_of(struct span cell, const char *words)
{
    AUTO(buffer_free) struct buffer clean = {0};
    if (cell.size > 20 || text_add_clean(&clean, cell))
        return false;
    AUTO_FREE char *squeezed = text_squeeze(buffer_text(&clean));
    return text_is_among(squeezed, words);
}

static bool is_rule(struct span cell)
{
    return consists_of(cell, "-=_:+|~ ") ||
           (cell.size > 2 && cell.size < 16 && !strncmp(cell.text, "```", 3));
}

static bool is_unit(struct span cell)
{
    bool has_digit = false;
    for (size_t i = 0; i < cell.size; i++)
        has_digit |= consists_of((struct span){cell.text + i, 1}, "0123456789");
    return !has_digit && ((cell.text[0] == '(' && cell.text[cell.size - 1] == ')') ||
                          is_one_of(cell, date_forms));
}

bool is_no_record(const struct table *table)
{
    const struct record *record = &table->reader->record;
    if (!table->header_line || record->problem || table_is_export(table) ||
        (table->kind != KIND_DOCUMENTS && table->kind != KIND_PERSONS))
        return false;
    size_t filled = 0;
    bool are_rules = true;
    bool are_units = table->row.number == table->rows_before;
    bool is_total = true;
    struct span first = {0};
    for (size_t i = 0; i < record->count && (are_rules || are_units || is_total); i++) {
        struct span cell = span_trim(record_text(record, i));
        if (!cell.size)
            continue;
        are_rules = are_rules && is_rule(cell);
        are_units = are_units && is_unit(cell);
        is_total = is_total && (!filled || consists_of(cell, "0123456789.,' "));
        first = filled++ ? first : cell;
    }
    /* A person may be called Sum. */
    is_total = is_total && filled > 1 && table->kind == KIND_DOCUMENTS && is_one_of(first, totals);
    return filled && (are_rules || (are_units && filled > 1) || is_total);
}
