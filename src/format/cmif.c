/* TEI's Correspondence Metadata Interchange Format. Each correspDesc becomes a catalogue row. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "format/formats.h"

/* The cells of a row. The receiving side follows the sending side, in the same order. */
enum slot {
    SLOT_NAMES,
    SLOT_IDS,
    SLOT_TYPES,
    SLOT_PLACE,
    SLOT_PLACE_ID,
    SLOT_DATE,
    SLOT_DATE_TEXT,
    SLOT_DOUBTED,
    SLOTS_A_SIDE,
    SLOT_KEY = 2 * SLOTS_A_SIDE,
    SLOT_SOURCE,
    SLOT_URL,
    SLOT_NOTE,
    SLOT_FURTHER_DATES,
    SLOTS,
};

static const char *const slot_names[SLOTS] = {
    "sender_name",
    "sender_person_id",
    "sender_types",
    "location",
    "senderPlaceID",
    "date_iso",
    "date_raw",
    "senderConjectured",
    "receiver_names",
    "receiver_person_ids",
    "receiver_types",
    "addresseePlace",
    "addresseePlaceID",
    "addresseeDate",
    "addresseeDateText",
    "addresseeConjectured",
    "key",
    "source",
    "url",
    "note",
    "furtherDates",
};

struct cmif_reader {
    struct reader reader;
    int fd;
    struct xml *xml;
    struct buffer slots[SLOTS];
    size_t persons[2];
    struct buffer text;
};

/* Adds text with its line breaks and indentation as single spaces. A bar would split a list. */
static void add_collapsed(struct buffer *out, const char *text)
{
    struct span span = span_trim(span_of(text ? text : ""));
    for (size_t i = 0; i < span.size; i++) {
        if (!isspace((unsigned char)span.text[i]))
            buffer_add_char(out, (char)(span.text[i] == '|' ? '/' : span.text[i]));
        else if (!isspace((unsigned char)span.text[i + 1]))
            buffer_add_char(out, ' ');
    }
}

static void add_another(struct buffer *out, const char *text)
{
    if (out->size && text && span_trim(span_of(text)).size)
        buffer_add_text(out, "; ");
    add_collapsed(out, text);
}

/* Elements that are words of their own, although no space stands between them. */
static const char parts[] = "forename surname roleName nameLink addName genName persName orgName "
                            "placeName settlement region country date p lb";

/* Reads the text of the element just opened. That of a <note> within goes to the letter's notes. */
static bool read_text(struct cmif_reader *cmif, struct error *error)
{
    struct xml *xml = cmif->xml;
    struct buffer *text = &cmif->text;
    buffer_cut(text, 0);
    bool begins_with_surname = false;
    for (int depth = xml_depth(xml); xml_next(xml, error) == STEP_ITEM;) {
        struct span so_far = span_trim((struct span){buffer_text(text), text->size});
        int last = so_far.size ? so_far.text[so_far.size - 1] : '(';
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth)
            return true;
        if (xml_event(xml) == XML_TEXT) {
            buffer_add_text(text, xml_text(xml));
        } else if (xml_is(xml, "note")) {
            AUTO(buffer_free) struct buffer note = {0};
            if (!xml_add_content(xml, &note, error))
                return false;
            add_another(&cmif->slots[SLOT_NOTE], buffer_text(&note));
        } else if (xml_is(xml, "forename") && begins_with_surname && last != ',') {
            buffer_cut(text, (size_t)(so_far.text - buffer_text(text)) + so_far.size);
            buffer_add_text(text, ", ");
        } else if (xml_event(xml) == XML_OPEN && text_is_among(xml_name(xml), parts) &&
                   !strchr("([-", last)) {
            buffer_add_char(text, ' ');
        }
        if (xml_is(xml, "surname") || xml_is(xml, "forename"))
            begins_with_surname = xml_is(xml, "surname") && !so_far.size;
        if (!record_check_cell(xml_line(xml), text->size + cmif->slots[SLOT_NOTE].size, error))
            break;
    }
    return false;
}

/* Whether a list that add_another() made has this entry. */
static bool has_entry(const struct buffer *list, const char *text)
{
    struct span entry;
    for (const char *rest = buffer_text(list); span_next_entry(&rest, ';', &entry);)
        if (entry.size == strlen(text) && !strncmp(entry.text, text, entry.size))
            return true;
    return false;
}

static bool is_conjectured(const struct xml *xml)
{
    return xml_attribute(xml, "cert") || xml_attribute(xml, "evidence");
}

/* Of several URIs for one person, the GND's is the one that editions share. */
static void add_reference(struct buffer *out, const char *references)
{
    const char *chosen = references ? references + strspn(references, " \t\n") : "";
    const char *gnd = strstr(chosen, "d-nb.info/gnd/");
    while (gnd && gnd > chosen && !isspace((unsigned char)gnd[-1]))
        gnd--;
    chosen = gnd ? gnd : chosen;
    buffer_add(out, chosen, strcspn(chosen, " \t\n|"));
}

static bool read_person(struct cmif_reader *cmif, size_t side, struct error *error)
{
    struct buffer *slots = cmif->slots + side * SLOTS_A_SIDE;
    for (size_t slot = SLOT_NAMES; cmif->persons[side] && slot <= SLOT_TYPES; slot++)
        buffer_add_char(&slots[slot], '|');
    cmif->persons[side]++;

    bool is_doubted = is_conjectured(cmif->xml);
    add_reference(&slots[SLOT_IDS], xml_attribute(cmif->xml, "ref"));
    buffer_add_text(&slots[SLOT_TYPES], xml_is(cmif->xml, "orgName") ? "INSTITUTION" : "PERSON");
    if (!read_text(cmif, error))
        return false;
    add_collapsed(&slots[SLOT_NAMES], buffer_text(&cmif->text));
    if (is_doubted)
        add_another(&slots[SLOT_DOUBTED], buffer_text(&cmif->text));
    return true;
}

static const char *when_of(const struct xml *xml)
{
    return xml_attribute(xml, xml_attribute(xml, "when") ? "when" : "when-iso");
}

/* The attributes of a date, written as EDTF for the date grammar. What that has no room for is
 * `further`. */
static void add_date(struct buffer *out, struct buffer *further, const struct xml *xml)
{
    const char *when = when_of(xml);
    const char *from = xml_attribute(xml, xml_attribute(xml, "from") ? "from" : "notBefore");
    const char *to = xml_attribute(xml, xml_attribute(xml, "to") ? "to" : "notAfter");
    AUTO_FREE char *span = (from && *from) || (to && *to)
                               ? string_format("%s..%s", from ? from : "", to ? to : "")
                               : NULL;
    /* Each of several senders may repeat the one date. */
    if (when && *when && !strstr(buffer_text(out), when)) {
        buffer_add_text(out, out->size ? "," : "");
        /* "--03-04" has no year, and is no open range. */
        buffer_add_format(out, "%s%s%s", *when == '-' ? "XXXX" : "", when + (*when == '-'),
                          is_conjectured(xml) ? "~" : "");
    }
    if (span && !out->size)
        buffer_add_text(out, span);
    else if (span && strcmp(out->data, span) != 0 && !has_entry(further, span))
        add_another(further, span);

    static const char *const pairs[][2] = {{"from", "notBefore"}, {"to", "notAfter"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *bound =
            xml_attribute(xml, pairs[i][0]) ? xml_attribute(xml, pairs[i][1]) : NULL;
        AUTO_FREE char *open =
            bound ? string_format("%s%s%s", i ? ".." : "", bound, i ? "" : "..") : NULL;
        if (open && !has_entry(further, open))
            add_another(further, open);
    }
}

static bool read_action(struct cmif_reader *cmif, size_t side, struct error *error)
{
    struct xml *xml = cmif->xml;
    struct buffer *slots = cmif->slots + side * SLOTS_A_SIDE;
    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        struct buffer *target = &cmif->slots[SLOT_NOTE];
        if (text_is_among(xml_name(xml), "persName orgName name")) {
            if (!read_person(cmif, side, error))
                return false;
            target = NULL;
        } else if (xml_is(xml, "placeName") || xml_is(xml, "settlement")) {
            target = &slots[SLOT_PLACE];
            const char *reference = xml_attribute(xml, "ref");
            if (reference && !has_entry(&slots[SLOT_PLACE_ID], reference))
                add_another(&slots[SLOT_PLACE_ID], reference);
        } else if (xml_is(xml, "date")) {
            target = &slots[SLOT_DATE_TEXT];
            add_date(&slots[SLOT_DATE], &cmif->slots[SLOT_FURTHER_DATES], xml);
        }
        if (target && !read_text(cmif, error))
            return false;
        if (target && strcmp(buffer_text(target), buffer_text(&cmif->text)) != 0)
            add_another(target, buffer_text(&cmif->text));
        for (size_t slot = 0; slot < SLOTS; slot++)
            if (!record_check_cell(xml_line(xml), cmif->slots[slot].size, error))
                return false;
    }
    return step == STEP_END;
}

static bool read_letter(struct cmif_reader *cmif, struct error *error)
{
    struct xml *xml = cmif->xml;
    struct record *record = &cmif->reader.record;
    record_begin(record, xml_line(xml));
    for (size_t slot = 0; slot < SLOTS; slot++)
        buffer_cut(&cmif->slots[slot], 0);
    cmif->persons[0] = cmif->persons[1] = 0;

    const char *source = xml_attribute(xml, "source");
    add_collapsed(&cmif->slots[SLOT_KEY],
                  xml_attribute(xml, xml_attribute(xml, "key") ? "key" : "ref"));
    add_collapsed(&cmif->slots[SLOT_SOURCE], source ? source + (*source == '#') : NULL);
    add_collapsed(&cmif->slots[SLOT_URL], xml_attribute(xml, "ref"));

    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        const char *type = xml_is(xml, "correspAction") ? xml_attribute(xml, "type") : NULL;
        if (type && text_is_among(type, "sent received")) {
            if (!read_action(cmif, *type == 'r', error))
                return false;
        } else if (read_text(cmif, error) &&
                   record_check_cell(record->line, cmif->slots[SLOT_NOTE].size, error)) {
            add_another(&cmif->slots[SLOT_NOTE], buffer_text(&cmif->text));
        } else {
            return false;
        }
    }
    /* Every cell is given, so that what a new edition drops is cleared. */
    for (size_t slot = 0; slot < SLOTS && step == STEP_END; slot++)
        if (!record_add_named(record, slot_names[slot], span_of(buffer_text(&cmif->slots[slot])),
                              error))
            return false;
    return step == STEP_END;
}

/* The file's own idno is that of its publicationStmt; a bibl may have others. */
static bool read_publication(struct cmif_reader *cmif, struct error *error)
{
    int depth = xml_depth(cmif->xml);
    enum step step;
    while ((step = xml_next_child(cmif->xml, depth, error)) == STEP_ITEM) {
        if (!xml_is(cmif->xml, "idno") || cmif->reader.collection)
            continue;
        if (!read_text(cmif, error))
            return false;
        AUTO(buffer_free) struct buffer idno = {0};
        text_add_clean(&idno, span_of(buffer_text(&cmif->text)));
        cmif->reader.collection = idno.size ? buffer_take(&idno) : NULL;
    }
    return step == STEP_END;
}

static enum step cmif_next(struct reader *reader, struct error *error)
{
    struct cmif_reader *cmif = (struct cmif_reader *)reader;
    enum step step;
    while ((step = xml_next(cmif->xml, error)) == STEP_ITEM) {
        if (xml_is(cmif->xml, "publicationStmt") && !read_publication(cmif, error))
            return STEP_FAILED;
        if (xml_is(cmif->xml, "correspDesc")) {
            reader->progress = xml_progress(cmif->xml);
            return read_letter(cmif, error) ? STEP_ITEM : STEP_FAILED;
        }
    }
    return step;
}

static bool cmif_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet;
    struct cmif_reader *cmif = (struct cmif_reader *)reader;
    xml_close(&cmif->xml);
    cmif->xml = xml_open_file(cmif->fd);
    return xml_next(cmif->xml, error) != STEP_FAILED;
}

static void cmif_release(struct reader *reader)
{
    struct cmif_reader *cmif = (struct cmif_reader *)reader;
    xml_close(&cmif->xml);
    for (size_t slot = 0; slot < SLOTS; slot++)
        buffer_free(&cmif->slots[slot]);
    buffer_free(&cmif->text);
}

struct reader *cmif_reader_open(int fd)
{
    static const struct reader_methods methods = {cmif_start, cmif_next, cmif_release};
    struct cmif_reader *cmif = memory_new(sizeof *cmif);
    cmif->reader =
        (struct reader){.methods = &methods, .format = "CMIF", .content = CONTENT_LETTERS};
    cmif->fd = fd;

    /* The file names itself before its first letter. A fault will be met again, and reported. */
    struct error ignored;
    if (cmif_start(&cmif->reader, 0, &ignored))
        cmif_next(&cmif->reader, &ignored);
    return &cmif->reader;
}
