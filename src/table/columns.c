#include "table/columns.h"

#include <ctype.h>
#include <string.h>

enum {
    SAMPLED_ROWS = 30
};

enum sureness {
    MAPPED,
    KNOWN,
    LOOSELY_KNOWN,
    BY_PARTS,
    LOOSELY_BY_PARTS,
    ANSWERED
};

struct claim {
    enum sureness sureness;
    bool is_edge;
    int filled, links, with_digits, without_letters, like_dates; /* of its first cells */
};

static bool has_header_for(const struct header *header, const struct strings *mappings,
                           enum field field)
{
    for (size_t i = 0; i < header->names.count; i++)
        if (field_for_header(header->names.items[i], header->kind, mappings) == field)
            return true;
    return false;
}

static void read_names(const struct header *header, const struct settings *settings,
                       struct column_reading *readings, struct claim *claims)
{
    const struct strings *mappings = &settings->columns;
    /* An export's other columns were extra when it was written. */
    bool takes_parts = header->kind == KIND_DOCUMENTS &&
                       !has_header_for(header, NULL, FIELD_KEY_IS_ID) &&
                       !has_header_for(header, NULL, FIELD_AS_EXPORTED);
    bool has_months = false;
    for (size_t i = 0; takes_parts && i < header->names.count; i++)
        has_months |= header_parts_of(header->names.items[i]).piece == PIECE_MONTH;

    for (size_t i = 0; i < header->names.count; i++) {
        const char *name = header->names.items[i];
        AUTO_FREE char *squeezed = text_squeeze(name);
        readings[i] =
            (struct column_reading){.field = field_for_header(name, header->kind, mappings)};
        if (field_is_mapped(name, header->kind, mappings)) {
            claims[i].sureness = MAPPED;
        } else if (has_months && !strcmp(squeezed, "tag")) {
            readings[i] = (struct column_reading){FIELD_DATE, PIECE_DAY,
                                                  .why = N_("beside a month it is the day")};
        } else if (readings[i].field != FIELD_EXTRA) {
            claims[i].sureness =
                field_is_loosely_named(readings[i].field, name) ? LOOSELY_KNOWN : KNOWN;
        } else if (takes_parts &&
                   field_is_mapped(name, header->kind, &settings->answered_columns)) {
            readings[i] = (struct column_reading){
                field_for_header(name, header->kind, &settings->answered_columns), PIECE_NONE,
                N_("by an answer"), true};
            claims[i].sureness = ANSWERED;
        } else if (takes_parts && strncmp(name, EXTRA_PREFIX, strlen(EXTRA_PREFIX)) != 0) {
            struct header_parts parts = header_parts_of(name);
            readings[i] = (struct column_reading){
                parts.field, parts.piece, parts.field ? N_("by the header's parts") : NULL, true};
            claims[i] = (struct claim){parts.is_loose ? LOOSELY_BY_PARTS : BY_PARTS,
                                       .is_edge = parts.is_edge};
        }
    }
}

static void sample_cells(struct reader *reader, const struct header *header, struct claim *claims)
{
    const struct record *record = &reader->record;
    struct error ignored; /* the import will meet it */
    bool has_rows = reader_start(reader, header->sheet, &ignored);
    long first = header->line ? header->rows_above + 1 : 0;
    for (long n = 0;
         has_rows && n < first + SAMPLED_ROWS && reader_next(reader, &ignored) == STEP_ITEM; n++) {
        for (size_t cell = 0; n >= first && cell < record->count; cell++) {
            size_t i = 0;
            while (i < header->names.count &&
                   (header->line ? header->positions[i] != record->cells[cell].column
                                 : strcmp(header->names.items[i], record_name(record, cell)) != 0))
                i++;
            struct span span = span_trim(record_text(record, cell));
            if (i == header->names.count || !span.size)
                continue;
            AUTO_FREE char *text = string_slice(span.text, span.size < 100 ? span.size : 100);
            claims[i].filled++;
            claims[i].links += !strncmp(text, "http://", 7) || !strncmp(text, "https://", 8);
            claims[i].like_dates += isdigit((unsigned char)*text) != 0;
            claims[i].with_digits += strpbrk(text, "0123456789") != NULL;
            claims[i].without_letters += !text[strspn(text, "0123456789 .,;+-")];
        }
    }
}

/* Why its cells speak against the header; NULL if they do not. Only a guess is doubted. */
static const char *objection(const struct column_reading *reading, const struct claim *claim)
{
    enum field field = reading->field;
    bool wants_words =
        field == FIELD_SENDERS || field == FIELD_RECEIVERS || field == FIELD_LOCATION;
    if (claim->sureness < BY_PARTS || claim->sureness == ANSWERED || !claim->filled)
        return NULL;
    if ((wants_words || field == FIELD_DATE) && 2 * claim->links > claim->filled)
        return N_("its cells are links");
    if (wants_words && 2 * claim->without_letters > claim->filled)
        return N_("its cells are numbers");
    if (field == FIELD_DATE && reading->piece != PIECE_MONTH && !claim->with_digits &&
        claim->filled > 2)
        return N_("its cells are no dates");
    return NULL;
}

static bool has_partner(const struct header *header, const struct column_reading *readings,
                        const struct claim *claims, size_t own)
{
    for (size_t i = 0; i < header->names.count; i++)
        if (claims[i].is_edge && readings[i].field != FIELD_EXTRA &&
            readings[i].field != readings[own].field)
            return true;
    return false;
}

/* Two columns of one name do not give way to each other: a list joins them, and else they are
 * refused. */
static const char *why_it_gives_way(const struct header *header,
                                    const struct column_reading *readings,
                                    const struct claim *claims, size_t own)
{
    enum field field = readings[own].field;
    for (size_t i = 0; i < header->names.count; i++) {
        enum field other = readings[i].field;
        if (field == FIELD_KEY && claims[own].sureness != MAPPED &&
            header->kind != KIND_RELATIONSHIPS &&
            (other == FIELD_INDEX || other == FIELD_PERSON_ID))
            return N_("beside a real key it is just a number");
        if (i == own || other != field || readings[i].piece != readings[own].piece)
            continue;
        bool is_joined =
            field_is_list(field) && !readings[own].piece && claims[own].sureness != LOOSELY_KNOWN;
        bool is_repeat = !strcmp(header->names.items[i], header->names.items[own]) ||
                         claims[own].sureness == MAPPED;
        if (claims[i].sureness < claims[own].sureness &&
            !(is_joined && claims[own].sureness == KNOWN))
            return N_("another header says it more surely");
        if (claims[i].sureness == claims[own].sureness && i < own && !is_joined && !is_repeat)
            return N_("an earlier header says it too");
    }
    return NULL;
}

void columns_read(struct reader *reader, const struct header *header,
                  const struct settings *settings, struct column_reading *readings)
{
    size_t count = header->names.count;
    AUTO_FREE struct claim *claims = memory_new((count + 1) * sizeof *claims);
    read_names(header, settings, readings, claims);
    bool has_guesses = false;
    for (size_t i = 0; i < count; i++)
        has_guesses |= readings[i].field != FIELD_EXTRA && claims[i].sureness >= LOOSELY_KNOWN;
    if (has_guesses)
        sample_cells(reader, header, claims);

    for (size_t i = 0; i < count; i++) {
        struct header_parts parts = header_parts_of(header->names.items[i]);
        if (parts.is_direction && readings[i].field == parts.field &&
            claims[i].sureness >= LOOSELY_KNOWN && 2 * claims[i].like_dates > claims[i].filled)
            readings[i] = (struct column_reading){
                FIELD_DATE, parts.field == FIELD_SENDERS ? PIECE_START : PIECE_END,
                N_("its cells are dates"), true};
        const char *why = objection(&readings[i], &claims[i]);
        if (why)
            readings[i] = (struct column_reading){FIELD_EXTRA, .why = why};
    }
    for (size_t i = 0; i < count; i++)
        if (claims[i].is_edge && !has_partner(header, readings, claims, i))
            readings[i] = (struct column_reading){.field = FIELD_EXTRA};
    for (size_t i = 0; i < count; i++) {
        const char *why = readings[i].field > FIELD_IGNORED
                              ? why_it_gives_way(header, readings, claims, i)
                              : NULL;
        if (why)
            readings[i] = (struct column_reading){FIELD_EXTRA, .why = why};
    }
}
