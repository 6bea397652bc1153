/* Stages a catalogue's row. */
#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "stage/stage.h"
#include "store/store.h"
#include "text/name.h"

struct party {
    struct span name;
    struct span id;
    struct span type;
};

static bool is_csv2cmi(const struct table *table, enum field ids)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].field == ids && table->columns[i].is_csv2cmi)
            return true;
    return false;
}

/* Adds "name", or "name<US>id<US>type" when the file has more to say than a name. */
static void add_entry(struct stage *stage, enum field first, struct party party)
{
    struct buffer *entry = &stage->scratch;
    buffer_cut(entry, 0);
    buffer_add(entry, party.name.text, party.name.size);
    AUTO_FREE char *id = string_slice(party.id.size ? party.id.text : "", party.id.size);
    if (strstr(entry->data, SEPARATOR) || strstr(id, SEPARATOR))
        stage_reject(stage, "a name or id holds a control character");
    stage_check_result(stage, first + PARTY_IDS, id);

    if (stage->values[first + PARTY_IDS] || party.type.size) {
        buffer_add_text(entry, SEPARATOR);
        if (stage->table->reader->content == CONTENT_LETTERS)
            stage_scope_fragment(stage, entry, id);
        if (!name_add_identity(entry, id, is_csv2cmi(stage->table, first + PARTY_IDS)))
            buffer_add_text(entry, SEPARATOR "NOBODY");
        else if (party.type.size && *party.type.text == 'I')
            buffer_add_text(entry, SEPARATOR "INSTITUTION");
    }
    if (stage_check_length(stage, first, party.name.size) &&
        stage_check_length(stage, first + PARTY_IDS, party.id.size))
        stage_entry(stage, &stage->names, (struct span){entry->data, entry->size});
}

/* Returns how many people that was. An id or a type says that it is one. */
static size_t add_party(struct stage *stage, enum field first, struct party party)
{
    AUTO(strings_free) struct strings names = {0};
    if (party.name.size && !party.id.size && !party.type.size && party.name.size <= LIMIT_KEY) {
        AUTO_FREE char *name = string_slice(party.name.text, party.name.size);
        name_split(name, &names);
    }
    for (size_t i = 0; i < names.count; i++)
        add_entry(stage, first, (struct party){.name = span_of(names.items[i])});
    if (!names.count && (party.name.size || party.id.size))
        add_entry(stage, first, party);
    return names.count ? names.count : 1;
}

/* csv2cmi's lists have semicolons, and between ids also just spaces. The caller frees the result.
 */
static char *with_bars(const char *list, bool are_ids)
{
    struct buffer out = {0};
    for (const char *c = list; c && *c; c++) {
        bool parts_ids = are_ids && *c == ' ' && c > list && isalnum((unsigned char)c[-1]) &&
                         isalnum((unsigned char)c[strspn(c, " ")]);
        buffer_add_char(&out, (char)(*c == ';' || parts_ids ? '|' : *c));
    }
    return list ? buffer_take(&out) : NULL;
}

static size_t count_entries(const char *list)
{
    size_t count = 1;
    for (; (list = strchr(list, '|')); list++)
        count++;
    return count;
}

/* Adds the text as written, less the bars of empty slots at its ends, and the list. */
static void stage_parties(struct stage *stage, enum field first)
{
    const char *names = stage->values[first + PARTY_NAMES];
    const char *ids = stage->values[first + PARTY_IDS];
    const char *types = stage->values[first + PARTY_TYPES];

    struct buffer *text = &stage->scratch;
    buffer_cut(text, 0);
    buffer_add_text(text, names ? names + strspn(names, "| ") : "");
    while (text->size && strchr("| ", text->data[text->size - 1]))
        buffer_cut(text, text->size - 1);
    copy_add(&stage->columns, names ? text->data : NULL);
    if (!names && !ids) {
        copy_add(&stage->columns, NULL);
        return;
    }

    bool is_foreign = is_filled(ids) && is_csv2cmi(stage->table, first + PARTY_IDS);
    AUTO_FREE char *own_names = is_foreign ? with_bars(names, false) : NULL;
    AUTO_FREE char *own_ids = is_foreign ? with_bars(ids, true) : NULL;
    names = is_foreign ? own_names : names;
    ids = is_foreign ? own_ids : ids;
    /* "Ida und Max Lang" with two ids names neither alone. */
    bool is_unpaired = is_foreign && names && count_entries(names) < count_entries(ids);
    /* An export lists links, which have no order, so its ids need not stand by their names. */
    is_unpaired |= stage->table->has[FIELD_KEY_IS_ID] && ids && strchr(ids, '|');
    size_t array = copy_begin_array(&stage->columns);
    for (size_t count = 0; names || ids;) {
        struct party party = {0};
        span_next_entry(&names, '|', &party.name);
        span_next_entry(&ids, '|', &party.id);
        span_next_entry(&types, '|', &party.type);
        if (is_unpaired && party.id.size)
            party.name.size = 0;
        count += add_party(stage, first, party);
        if (count > LIMIT_LIST)
            stage_reject(stage, "the %s is over the limit of 4,096 entries in a list",
                         field_name(first));
    }
    copy_end_array(&stage->columns, array);
}

/* An export names each document's scan, so that with a copy of the store nothing is missing. */
static void stage_scan(struct stage *stage)
{
    const char *const *values = stage->values;
    if (!is_filled(values[FIELD_SCAN_HASH])) {
        copy_add(&stage->columns, NULL);
        return;
    }
    if (!values[FIELD_SCAN_PATH] ||
        !store_is_path_of(values[FIELD_SCAN_PATH], values[FIELD_SCAN_HASH]))
        stage_reject(stage, "the stored_scan_path is not where the store keeps that hash");
    size_t array = copy_begin_array(&stage->columns);
    for (enum field field = FIELD_SCAN_NAME; field <= FIELD_SCAN_PATH; field++) {
        struct span value = span_of(values[field] ? values[field] : "");
        copy_add_element(&stage->columns, value.text, value.size);
    }
    copy_end_array(&stage->columns, array);
}

void stage_document(struct stage *stage)
{
    if (tag_depth(stage->values[FIELD_TAGS]) > LIMIT_TAG_DEPTH)
        stage_reject(stage, "a tag lies deeper than the limit of 64 tags");
    stage_action(stage, "delete");
    stage_key(stage, FIELD_INDEX);
    stage_text(stage, FIELD_TITLE);
    stage_parties(stage, FIELD_SENDERS);
    stage_parties(stage, FIELD_RECEIVERS);
    stage_date(stage, FIELD_DATE);
    stage_text(stage, FIELD_LOCATION);
    stage_list(stage, FIELD_TAGS, &stage->tags);
    stage_text(stage, FIELD_SUMMARY);
    stage_text(stage, FIELD_BOX);
    stage_text(stage, FIELD_FOLDER);
    stage_text(stage, FIELD_TRANSCRIPTION);
    stage_scan(stage);
    stage_extra(stage);
}
