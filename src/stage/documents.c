/* Stages a catalogue's row. */
#include <ctype.h>
#include <string.h>

#include "base/files.h"
#include "base/limits.h"
#include "stage/stage.h"
#include "store/store.h"
#include "table/meaning.h"
#include "text/damage.h"
#include "text/identity.h"
#include "text/name_list.h"

struct party {
    struct span name;
    struct span id;
    struct span type;
    bool is_unsure;
};

static bool is_csv2cmi(const struct table *table, enum field ids)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].field == ids && table->columns[i].is_csv2cmi)
            return true;
    return false;
}

static void add_word(struct stage *stage, struct word_list *list, enum field first,
                     struct party party)
{
    AUTO_FREE char *id = string_slice(party.id.size ? party.id.text : "", party.id.size);
    if ((party.name.size && memchr(party.name.text, *SEPARATOR, party.name.size)) ||
        strchr(id, *SEPARATOR))
        stage_reject(stage, "a name or id holds a control character");

    AUTO(buffer_free) struct buffer one_line = {0};
    if (party.name.size && memchr(party.name.text, '\n', party.name.size)) {
        buffer_add(&one_line, party.name.text, party.name.size);
        text_unify_spaces(&one_line, false);
        party.name = span_of(one_line.data);
    }

    struct word word = {.name = party.name, .is_unsure = party.is_unsure};
    if (id_has_lost_digits(id)) {
        word.ref = "";
        word.type = "LOST";
        stage->has_lost_id = true;
    } else if (stage->values[first + PARTY_IDS] || party.type.size) {
        stage_check_result(stage, first + PARTY_IDS, id);
        struct buffer *ref = &stage->scratch;
        buffer_cut(ref, 0);
        if (stage->table->reader->content == CONTENT_LETTERS)
            stage_scope_fragment(stage, ref, id);
        if (!identity_add(ref, id, is_csv2cmi(stage->table, first + PARTY_IDS)))
            word.type = "NOBODY";
        else if (party.type.size && *party.type.text == 'I')
            word.type = "INSTITUTION";
        word.ref = buffer_text(ref);
    }
    if (stage_check_length(stage, first, party.name.size) &&
        stage_check_length(stage, first + PARTY_IDS, party.id.size))
        stage_word(stage, list, &word);
}

/* Returns how many people that was. A type or a single id says that it is one. */
static size_t add_party(struct stage *stage, struct word_list *list, enum field first,
                        struct party party)
{
    AUTO(strings_free) struct strings ids = {0};
    AUTO(strings_free) struct strings names = {0};
    bool may_split = !party.type.size && party.name.size <= LIMIT_KEY && party.id.size <= LIMIT_KEY;
    if (may_split && party.id.size && !table_is_export(stage->table) &&
        (memchr(party.id.text, ',', party.id.size) || memchr(party.id.text, ';', party.id.size))) {
        AUTO_FREE char *id = string_slice(party.id.text, party.id.size);
        identity_split(id, &ids);
    }
    if (may_split && party.name.size && (!party.id.size || ids.count)) {
        AUTO_FREE char *name = string_slice(party.name.text, party.name.size);
        party.is_unsure = name_list_split(name, &names) == NAMES_UNSURE;
    }

    size_t count = ids.count ? ids.count : names.count;
    for (size_t i = 0; i < count; i++)
        add_word(stage, list, first,
                 (struct party){span_of(names.count == count ? names.items[i] : ""),
                                .id = span_of(ids.count ? ids.items[i] : "")});
    if (!count && (party.name.size || party.id.size))
        add_word(stage, list, first, party);
    return count ? count : 1;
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
    const struct row *row = &stage->table->row;
    const char *names = row->meant[first + PARTY_NAMES];
    const char *ids = row->meant[first + PARTY_IDS];
    const char *types = row->meant[first + PARTY_TYPES];

    /* Line ends stay only where they part two people. */
    const char *written = is_filled(row->values[first]) ? row->values[first] : names;
    AUTO(strings_free) struct strings lines = {0};
    if (names != written && !is_filled(ids) && !is_filled(types) && !meaning_is_ditto(row, first) &&
        strlen(names) <= LIMIT_KEY && name_list_split(names, &lines) == NAMES_SEVERAL)
        written = names;

    struct buffer *text = &stage->scratch;
    buffer_cut(text, 0);
    buffer_add_text(text, written ? written + strspn(written, "| ") : "");
    while (text->size && strchr("| ", text->data[text->size - 1]))
        buffer_cut(text, text->size - 1);
    copy_add(&stage->columns, written ? text->data : NULL);
    if (!names && !ids) {
        stage_no_words(stage);
        return;
    }

    bool is_foreign = is_filled(ids) && is_csv2cmi(stage->table, first + PARTY_IDS);
    AUTO_FREE char *own_names = NULL;
    AUTO_FREE char *own_ids = NULL;
    if (is_foreign) {
        names = own_names = with_bars(names, false);
        ids = own_ids = with_bars(ids, true);
    }
    /* "Ida und Max Lang" with two ids names neither alone. */
    bool is_unpaired = is_foreign && names && count_entries(names) < count_entries(ids);
    /* An export lists links, which have no order, so its ids need not stand by their names. */
    is_unpaired |= table_is_export(stage->table) && ids && strchr(ids, '|');
    struct word_list list;
    stage_begin_words(stage, &list);
    for (size_t count = 0; names || ids;) {
        struct party party = {0};
        span_next_entry(&names, '|', &party.name);
        span_next_entry(&ids, '|', &party.id);
        span_next_entry(&types, '|', &party.type);
        if (is_unpaired && party.id.size)
            party.name.size = 0;
        count += add_party(stage, &list, first, party);
        if (count > LIMIT_LIST)
            stage_reject(stage, "the %s is over the limit of 4,096 entries in a list",
                         field_name(first));
    }
    stage_end_words(stage, &list);
}

/* An export names each document's scan, so that with a copy of the store nothing is missing. */
static void stage_scan(struct stage *stage)
{
    const char *const *values = stage->values;
    bool has_scan = is_filled(values[FIELD_SCAN_HASH]);
    if (has_scan && !(values[FIELD_SCAN_PATH] &&
                      store_is_path_of(values[FIELD_SCAN_PATH], values[FIELD_SCAN_HASH])))
        stage_reject(stage, "the stored_scan_path is not where the store keeps that hash");

    /* For the fingerprint the three are one array. */
    stage_begin_uncounted(stage);
    if (has_scan) {
        size_t array = copy_begin_array(&stage->content);
        for (enum field field = FIELD_SCAN_NAME; field <= FIELD_SCAN_PATH; field++) {
            const char *value = values[field] ? values[field] : "";
            copy_add(&stage->content, value);
            copy_add(&stage->columns, value);
        }
        copy_end_array(&stage->content, array);
    } else {
        copy_add(&stage->content, NULL);
        for (enum field field = FIELD_SCAN_NAME; field <= FIELD_SCAN_PATH; field++)
            copy_add(&stage->columns, NULL);
    }
    stage_end_uncounted(stage);
}

/* Each is "HASH.EXTENSION NAME"; see further_scans_of() in sql/scans/rows.sql. */
static void stage_further_scans(struct stage *stage)
{
    const char *rest =
        is_filled(stage->values[FIELD_FURTHER_SCANS]) ? stage->values[FIELD_FURTHER_SCANS] : NULL;
    for (struct span entry; span_next_entry(&rest, '/', &entry);) {
        AUTO_FREE char *file = string_slice(entry.text, strcspn(entry.text, " /"));
        AUTO_FREE char *hash = path_stem(file);
        AUTO_FREE char *path = string_format("%.2s/%s", file, file);
        if (!store_is_path_of(path, hash))
            stage_reject(stage, "the further_scans are not as an export writes them");
    }
    stage_newer_text(stage, FIELD_FURTHER_SCANS);
}

/* The shelf mark as the first release read it, if that was otherwise; see sql/rules/identity.sql.
 */
static void stage_former_key(struct stage *stage)
{
    const char *former = NULL;
    for (size_t i = 0; i < stage->table->column_count; i++)
        if (stage->table->columns[i].field == FIELD_INDEX && stage->table->columns[i].has_plain)
            former = buffer_text(&stage->table->columns[i].plain);
    stage_begin_uncounted(stage);
    copy_add(&stage->columns, former);
    stage_end_uncounted(stage);
}

static void stage_merge_into(struct stage *stage)
{
    if (stage->action && !strcmp(stage->action, "merge"))
        stage_require(stage, FIELD_MERGE_INTO);
    else if (is_filled(stage->values[FIELD_MERGE_INTO]))
        stage_reject(stage, "the row has a merge_into, and its action is not \"merge\"");
    stage_newer_text(stage, FIELD_MERGE_INTO);
}

void stage_document(struct stage *stage)
{
    if (tag_depth(stage->values[FIELD_TAGS]) > LIMIT_TAG_DEPTH)
        stage_reject(stage, "a tag lies deeper than the limit of 64 tags");
    stage_action(stage, N_("delete or merge"));
    stage_key(stage, FIELD_INDEX);
    stage_text(stage, FIELD_TITLE);
    stage_parties(stage, FIELD_SENDERS);
    stage_parties(stage, FIELD_RECEIVERS);
    stage_date(stage, FIELD_DATE);
    stage_text(stage, FIELD_LOCATION);
    stage_tags(stage, FIELD_TAGS);
    stage_texts(stage);
    stage_scan(stage);
    stage_extra(stage);
    stage_newer_text(stage, FIELD_FILE);
    stage_further_scans(stage);
    stage_merge_into(stage);
    if (stage->values[FIELD_TEI_BLOCKS] && stage->table->reader->content != CONTENT_LETTER_TEXTS)
        stage_reject(stage, "only a TEI letter has tei_blocks; rename that column");
    stage_newer_text(stage, FIELD_TEI_BLOCKS);
    stage_former_key(stage);
    stage_lists_fingerprint(stage);
}
