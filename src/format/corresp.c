#include "format/corresp.h"

#include <ctype.h>
#include <string.h>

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

void tei_add_collapsed(struct buffer *out, const char *text)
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
    tei_add_collapsed(out, text);
}

/* Elements that are words of their own, although no space stands between them. */
static const char parts[] = "forename surname roleName nameLink addName genName persName orgName "
                            "placeName settlement region country date p lb";

bool corresp_read_text(struct corresp *corresp, struct error *error)
{
    struct xml *xml = corresp->xml;
    struct buffer *text = &corresp->text;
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
            add_another(&corresp->slots[SLOT_NOTE], buffer_text(&note));
        } else if (xml_is(xml, "forename") && begins_with_surname && last != ',') {
            buffer_cut(text, (size_t)(so_far.text - buffer_text(text)) + so_far.size);
            buffer_add_text(text, ", ");
        } else if (xml_event(xml) == XML_OPEN && text_is_among(xml_name(xml), parts) &&
                   !strchr("([-", last)) {
            buffer_add_char(text, ' ');
        }
        if (xml_is(xml, "surname") || xml_is(xml, "forename"))
            begins_with_surname = xml_is(xml, "surname") && !so_far.size;
        if (!record_check_cell(xml_line(xml), text->size + corresp->slots[SLOT_NOTE].size, error))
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
void tei_add_reference(struct buffer *out, const char *references)
{
    const char *chosen = references ? references + strspn(references, " \t\n") : "";
    const char *gnd = strstr(chosen, "d-nb.info/gnd/");
    while (gnd && gnd > chosen && !isspace((unsigned char)gnd[-1]))
        gnd--;
    chosen = gnd ? gnd : chosen;
    buffer_add(out, chosen, strcspn(chosen, " \t\n|"));
}

static bool read_person(struct corresp *corresp, size_t side, struct error *error)
{
    struct buffer *slots = corresp->slots + side * SLOTS_A_SIDE;
    for (size_t slot = SLOT_NAMES; corresp->persons[side] && slot <= SLOT_TYPES; slot++)
        buffer_add_char(&slots[slot], '|');
    corresp->persons[side]++;

    bool is_doubted = is_conjectured(corresp->xml);
    const char *reference = xml_attribute(corresp->xml, "ref");
    tei_add_reference(&slots[SLOT_IDS], reference || !corresp->takes_keys
                                            ? reference
                                            : xml_attribute(corresp->xml, "key"));
    buffer_add_text(&slots[SLOT_TYPES], xml_is(corresp->xml, "orgName") ? "INSTITUTION" : "PERSON");
    if (!corresp_read_text(corresp, error))
        return false;
    tei_add_collapsed(&slots[SLOT_NAMES], buffer_text(&corresp->text));
    if (is_doubted)
        add_another(&slots[SLOT_DOUBTED], buffer_text(&corresp->text));
    return true;
}

/* The first of these attributes that the element has. */
static const char *first_of(const struct xml *xml, const char *names)
{
    const char *value = NULL;
    for (struct span entry; !value && span_next_entry(&names, ' ', &entry);) {
        AUTO_FREE char *name = string_slice(entry.text, entry.size);
        value = xml_attribute(xml, name);
    }
    return value;
}

void tei_add_date(struct buffer *out, struct buffer *further, const struct xml *xml)
{
    const char *when = first_of(xml, "when when-iso");
    const char *from = first_of(xml, "from notBefore from-iso notBefore-iso");
    const char *to = first_of(xml, "to notAfter to-iso notAfter-iso");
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

static bool read_action(struct corresp *corresp, size_t side, struct error *error)
{
    struct xml *xml = corresp->xml;
    struct buffer *slots = corresp->slots + side * SLOTS_A_SIDE;
    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        struct buffer *target = &corresp->slots[SLOT_NOTE];
        if (text_is_among(xml_name(xml), "persName orgName name")) {
            if (!read_person(corresp, side, error))
                return false;
            target = NULL;
        } else if (xml_is(xml, "placeName") || xml_is(xml, "settlement")) {
            target = &slots[SLOT_PLACE];
            const char *reference = xml_attribute(xml, "ref");
            if (reference && !has_entry(&slots[SLOT_PLACE_ID], reference))
                add_another(&slots[SLOT_PLACE_ID], reference);
        } else if (xml_is(xml, "date")) {
            target = &slots[SLOT_DATE_TEXT];
            tei_add_date(&slots[SLOT_DATE], &corresp->slots[SLOT_FURTHER_DATES], xml);
        }
        if (target && !corresp_read_text(corresp, error))
            return false;
        if (target && strcmp(buffer_text(target), buffer_text(&corresp->text)) != 0)
            add_another(target, buffer_text(&corresp->text));
        for (size_t slot = 0; slot < SLOTS; slot++)
            if (!record_check_cell(xml_line(xml), corresp->slots[slot].size, error))
                return false;
    }
    return step == STEP_END;
}

bool corresp_read(struct corresp *corresp, struct error *error)
{
    struct xml *xml = corresp->xml;
    long line = xml_line(xml);
    for (size_t slot = 0; slot < SLOTS; slot++)
        buffer_cut(&corresp->slots[slot], 0);
    corresp->persons[0] = corresp->persons[1] = 0;

    const char *source = xml_attribute(xml, "source");
    tei_add_collapsed(&corresp->slots[SLOT_KEY],
                      xml_attribute(xml, xml_attribute(xml, "key") ? "key" : "ref"));
    tei_add_collapsed(&corresp->slots[SLOT_SOURCE], source ? source + (*source == '#') : NULL);
    tei_add_collapsed(&corresp->slots[SLOT_URL], xml_attribute(xml, "ref"));

    int depth = xml_depth(xml);
    enum step step;
    while ((step = xml_next_child(xml, depth, error)) == STEP_ITEM) {
        const char *type = xml_is(xml, "correspAction") ? xml_attribute(xml, "type") : NULL;
        if (type && text_is_among(type, "sent received")) {
            if (!read_action(corresp, *type == 'r', error))
                return false;
        } else if (corresp_read_text(corresp, error) &&
                   record_check_cell(line, corresp->slots[SLOT_NOTE].size, error)) {
            add_another(&corresp->slots[SLOT_NOTE], buffer_text(&corresp->text));
        } else {
            return false;
        }
    }
    return step == STEP_END;
}

/* Every cell is given, so that what a new edition drops is cleared. */
bool corresp_put(const struct corresp *corresp, struct record *record, struct error *error)
{
    for (size_t slot = 0; slot < SLOTS; slot++)
        if (!record_add_named(record, slot_names[slot], span_of(buffer_text(&corresp->slots[slot])),
                              error))
            return false;
    return true;
}

void corresp_free(struct corresp *corresp)
{
    xml_close(&corresp->xml);
    for (size_t slot = 0; slot < SLOTS; slot++)
        buffer_free(&corresp->slots[slot]);
    buffer_free(&corresp->text);
}
