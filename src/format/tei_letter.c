/* TEI letters: each <TEI> is a catalogue row as in CMIF, with its paragraphs in the cell
 * "tei_blocks". That is a JSON array of [text, mentions], where a mention is [id, first name, last
 * name]. */
#include <string.h>

#include "base/limits.h"
#include "format/formats.h"
#include "format/tei_person.h"
#include "format/tei_text.h"
#include "text/identity.h"
#include "text/name.h"

enum {
    MOST_OWN_PERSONS = 4096
};

struct letter_reader {
    struct reader reader;
    int fd;
    struct corresp corresp;
    long count;
};

struct letter {
    struct gathered cells;
    struct tei_text text;
    bool is_described;
    struct strings own_ids; /* of the persons that the file itself lists, */
    struct strings meant;   /* and the ids that those stand for */
};

static void letter_free(struct letter *letter)
{
    gathered_free(&letter->cells);
    tei_text_free(&letter->text);
    strings_free(&letter->own_ids);
    strings_free(&letter->meant);
}

/* Another letter's "p1" may be somebody else, so without an authority the name is part of the id.
 */
static bool read_own_person(struct corresp *corresp, struct letter *letter, struct error *error)
{
    AUTO_FREE char *own = string_copy(xml_attribute(corresp->xml, "id"));
    AUTO(gathered_free) struct gathered person = {0};
    if (!tei_person_gather(corresp, &person, error))
        return false;
    if (!own || letter->own_ids.count == MOST_OWN_PERSONS)
        return true;
    const char *id = buffer_text(gathered_cell(&person, "person_id"));
    const char *first = buffer_text(gathered_cell(&person, "first_name"));
    const char *last = buffer_text(gathered_cell(&person, "last_name"));
    strings_add(&letter->meant,
                strcmp(id, own) != 0 || !(*first || *last)
                    ? string_copy(id)
                    : string_format("%s (%s%s%s)", own, first, *first && *last ? " " : "", last));
    strings_add(&letter->own_ids, string_copy(own));
    return true;
}

static const char *id_meant(const struct letter *letter, const char *reference)
{
    const char *id = tei_id_of(reference);
    for (size_t i = 0; i < letter->own_ids.count; i++)
        if (!strcmp(id, letter->own_ids.items[i]))
            return letter->meant.items[i];
    return id;
}

static void resolve_ids(const struct letter *letter, struct buffer *list)
{
    struct buffer out = {0};
    const char *rest = buffer_text(list);
    for (struct span entry; span_next_entry(&rest, '|', &entry);) {
        AUTO_FREE char *reference = string_slice(entry.text, entry.size);
        buffer_add_format(&out, "%s%s", id_meant(letter, reference), rest ? "|" : "");
    }
    buffer_free(list);
    *list = out;
}

/* The name is for a person whom no register has. A pronoun is none. */
static void add_mention(struct buffer *json, const char *id, const char *written)
{
    AUTO(buffer_free) struct buffer ref = {0};
    AUTO(buffer_free) struct buffer clean = {0};
    if (!*id || strlen(id) > LIMIT_KEY || !identity_add(&ref, id, false) || !ref.size)
        return;
    text_add_clean(&clean, span_of(strlen(written) > LIMIT_KEY ? "" : written));
    text_unify_spaces(&clean, false);
    AUTO_FREE char *lower = text_lower(buffer_text(&clean));
    AUTO(name_free)
    struct name name = name_read(strcmp(lower, buffer_text(&clean)) ? clean.data : "");
    buffer_add_text(json, json->data[json->size - 1] == '[' ? "[" : ",[");
    buffer_add_json(json, ref.data);
    buffer_add_char(json, ',');
    buffer_add_json(json, name.first ? name.first : "");
    buffer_add_char(json, ',');
    buffer_add_json(json, name.last ? name.last : "");
    buffer_add_char(json, ']');
}

static void add_blocks(struct letter *letter)
{
    const struct tei_text *text = &letter->text;
    struct buffer *json = gathered_cell(&letter->cells, "tei_blocks");
    buffer_add_char(json, '[');
    for (size_t n = 0, at = 0; n < text->paragraphs.count; n++) {
        buffer_add_text(json, n ? ",[" : "[");
        buffer_add_json(json, text->paragraphs.items[n]);
        buffer_add_text(json, ",[");
        for (; at < text->mention_count && text->mentions[at].paragraph == n; at++)
            add_mention(json, id_meant(letter, text->mentions[at].reference),
                        text->mentions[at].written);
        buffer_add_text(json, "]]");
    }
    buffer_add_char(json, ']');
}

/* Keeps the text of the element just opened in a cell, unless an earlier one is there. */
static bool read_first(struct corresp *corresp, struct letter *letter, const char *name,
                       struct error *error)
{
    AUTO(buffer_free) struct buffer text = {0};
    if (!xml_add_content(corresp->xml, &text, error))
        return false;
    if (!gathered_cell(&letter->cells, name)->size)
        tei_add_collapsed(gathered_cell(&letter->cells, name), buffer_text(&text));
    return true;
}

static bool read_part(struct letter_reader *own, struct letter *letter, struct error *error)
{
    /* The first child of each that is so called. */
    static const char *const kept[][3] = {{"titleStmt", "title", "title"},
                                          {"msIdentifier", "idno", "extra:shelf mark"}};
    struct corresp *corresp = &own->corresp;
    struct xml *xml = corresp->xml;
    if (xml_is(xml, "correspDesc") && !letter->is_described) {
        letter->is_described = true;
        own->reader.record.line = xml_line(xml);
        return corresp_read(corresp, error);
    }
    if (xml_is(xml, "body"))
        return tei_text_read(&letter->text, xml, &letter->cells, error);
    if (xml_is(xml, "abstract"))
        return read_first(corresp, letter, "summary", error);
    if (tei_is_person(xml))
        return read_own_person(corresp, letter, error);
    if (xml_is(xml, "front") || xml_is(xml, "correspDesc") || xml_is(xml, "div"))
        reader_pass_over(&own->reader,
                         xml_is(xml, "div") ? _("text outside the body") : xml_name(xml));

    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        if (!xml_is(xml, kept[i][0]))
            continue;
        enum step step;
        for (int depth = xml_depth(xml); (step = xml_next_child(xml, depth, error)) == STEP_ITEM;)
            if (xml_is(xml, kept[i][1]) && !read_first(corresp, letter, kept[i][2], error))
                return false;
        return step == STEP_END;
    }
    return true;
}

static void add_key(struct letter_reader *own, struct letter *letter)
{
    struct xml *xml = own->corresp.xml;
    struct buffer *key = gathered_cell(&letter->cells, "index");
    own->count++;
    tei_add_collapsed(key, xml_attribute(xml, "id"));
    if (key->size || !own->reader.file_stem)
        return;
    buffer_add_text(key, own->reader.file_stem);
    if (xml_depth(xml))
        buffer_add_format(key, "-%ld", own->count);
}

static bool read_letter(struct letter_reader *own, struct error *error)
{
    struct corresp *corresp = &own->corresp;
    struct xml *xml = corresp->xml;
    struct record *record = &own->reader.record;
    AUTO(letter_free) struct letter letter = {0};
    record_begin(record, xml_line(xml));
    add_key(own, &letter);
    gathered_cell(&letter.cells, "title");
    for (int depth = xml_depth(xml); xml_event(xml) != XML_CLOSE || xml_depth(xml) != depth;)
        if (xml_next(xml, error) != STEP_ITEM ||
            (xml_event(xml) == XML_OPEN && !read_part(own, &letter, error)))
            return false;
    if (!letter.is_described) {
        record->problem = _("the letter has no correspDesc");
        return gathered_put(&letter.cells, record, error);
    }

    /* The edition's number is no key here. */
    gathered_add_extra(&letter.cells, "number", corresp->slots[SLOT_KEY].data);
    buffer_cut(&corresp->slots[SLOT_KEY], 0);
    resolve_ids(&letter, &corresp->slots[SLOT_IDS]);
    resolve_ids(&letter, &corresp->slots[SLOTS_A_SIDE + SLOT_IDS]);
    add_blocks(&letter);
    return corresp_put(corresp, record, error) && gathered_put(&letter.cells, record, error);
}

static enum step letter_next(struct reader *reader, struct error *error)
{
    struct letter_reader *own = (struct letter_reader *)reader;
    enum step step = xml_find(own->corresp.xml, "TEI", error);
    reader->progress = xml_progress(own->corresp.xml);
    return step == STEP_ITEM && !read_letter(own, error) ? STEP_FAILED : step;
}

static bool letter_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet, (void)error;
    struct letter_reader *own = (struct letter_reader *)reader;
    xml_close(&own->corresp.xml);
    own->corresp.xml = xml_open_file(own->fd);
    own->count = 0;
    return true;
}

static void letter_release(struct reader *reader)
{
    corresp_free(&((struct letter_reader *)reader)->corresp);
}

struct reader *tei_letter_reader_open(int fd)
{
    static const struct reader_methods methods = {letter_start, letter_next, letter_release};
    struct letter_reader *own = memory_new(sizeof *own);
    own->reader =
        (struct reader){.methods = &methods, .format = "TEI", .content = CONTENT_LETTER_TEXTS};
    own->fd = fd;
    own->corresp.takes_keys = true;
    return &own->reader;
}
