#include "format/tei_person.h"

#include <string.h>
#include <strings.h>

#include "text/name.h"

bool tei_is_person(const struct xml *xml)
{
    return xml_is(xml, "person") || xml_is(xml, "personGrp") || xml_is(xml, "org");
}

const char *tei_id_of(const char *reference)
{
    const char *mark = strrchr(reference, '#');
    return mark && !strstr(reference, "://") ? mark + 1 : reference;
}

/* The GND's id goes before VIAF's. Any other address may be no person's at all. */
static void note_authority(struct buffer *id, const char *references)
{
    AUTO(buffer_free) struct buffer found = {0};
    tei_add_reference(&found, references);
    if (!strstr(buffer_text(id), "d-nb.info/gnd/") &&
        (strstr(found.data, "d-nb.info/gnd/") ||
         (!id->size && strstr(found.data, "viaf.org/viaf/")))) {
        buffer_cut(id, 0);
        buffer_add_text(id, found.data);
    }
}

static void note_attributes(struct buffer *id, const struct xml *xml)
{
    static const char *const names[] = {"source", "sameAs", "corresp", "ref"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        note_authority(id, xml_attribute(xml, names[i]));
}

/* Clean, and on one line. The caller frees it. */
static char *read_line(struct corresp *corresp, struct error *error)
{
    if (!corresp_read_text(corresp, error))
        return NULL;
    AUTO(buffer_free) struct buffer collapsed = {0};
    struct buffer clean = {0};
    tei_add_collapsed(&collapsed, buffer_text(&corresp->text));
    text_add_clean(&clean, span_of(buffer_text(&collapsed)));
    return buffer_take(&clean);
}

static bool gather_name(struct corresp *corresp, struct gathered *cells, bool is_person,
                        struct error *error)
{
    const char *type = xml_attribute(corresp->xml, "type");
    bool is_birth_name = type && text_is_among(type, "birth birthname birthName maiden");
    bool is_first =
        !gathered_cell(cells, "first_name")->size && !gathered_cell(cells, "last_name")->size;
    AUTO_FREE char *text = read_line(corresp, error);
    if (!text || !*text)
        return text != NULL;
    AUTO(name_free) struct name name = name_read(text);
    if (is_first && is_person && (name.first || name.last)) {
        gathered_add(cells, "first_name", "", name.first);
        gathered_add(cells, "last_name", "", name.last);
        gathered_add(cells, "maiden_name", "|", name.maiden);
    } else if (is_first) {
        gathered_add(cells, "last_name", "", text);
    } else if (is_birth_name) {
        gathered_add(cells, "maiden_name", "|", name.last);
    } else if (name.first && name.last &&
               strcmp(name.last, buffer_text(gathered_cell(cells, "last_name"))) != 0) {
        gathered_add(cells, "other_names", "|", name.last);
    }
    gathered_add_extra(cells, "names as written", text);
    return true;
}

/* <birth> has its date in attributes, in a <date>, or as its text. */
static bool gather_event(struct corresp *corresp, struct gathered *cells, struct error *error)
{
    struct xml *xml = corresp->xml;
    bool is_birth = xml_is(xml, "birth");
    AUTO(buffer_free) struct buffer iso = {0};
    AUTO(buffer_free) struct buffer further = {0};
    AUTO(buffer_free) struct buffer written = {0};
    tei_add_date(&iso, &further, xml);
    for (int depth = xml_depth(xml); xml_next(xml, error) == STEP_ITEM;) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth) {
            AUTO(buffer_free) struct buffer text = {0};
            tei_add_collapsed(&text, buffer_text(&written));
            gathered_add(cells, is_birth ? "birth_date_iso" : "death_date_iso", ",", iso.data);
            gathered_add(cells, is_birth ? "birth_date_raw" : "death_date_raw", "; ", text.data);
            return true;
        }
        if (xml_event(xml) == XML_TEXT) {
            buffer_add_text(&written, xml_text(xml));
        } else if (xml_is(xml, "date")) {
            tei_add_date(&iso, &further, xml);
        } else if (xml_event(xml) == XML_OPEN &&
                   text_is_among(xml_name(xml), "placeName settlement country note")) {
            const char *cell = is_birth ? "birth_place" : "death_place";
            cell = xml_is(xml, "note") ? "notes" : cell;
            AUTO_FREE char *text = read_line(corresp, error);
            if (!text)
                break;
            gathered_add(cells, cell, ", ", text);
        }
        if (!record_check_cell(xml_line(xml), written.size + iso.size + further.size, error) ||
            !gathered_check(cells, xml_line(xml), error))
            break;
    }
    return false;
}

static bool gather_other(struct corresp *corresp, struct gathered *cells, struct buffer *id,
                         struct error *error)
{
    struct xml *xml = corresp->xml;
    AUTO_FREE char *name = string_copy(xml_name(xml));
    AUTO_FREE char *type = string_copy(xml_attribute(xml, "type"));
    AUTO_FREE char *value = string_copy(xml_attribute(xml, "value"));
    AUTO_FREE char *text = read_line(corresp, error);
    if (!text)
        return false;
    if (!strcmp(name, "idno")) {
        const char *site = type && !strcasecmp(type, "viaf") ? "https://viaf.org/viaf/" : "";
        site = type && (!strcasecmp(type, "gnd") || !strcasecmp(type, "pnd"))
                   ? "https://d-nb.info/gnd/"
                   : site;
        AUTO_FREE char *address =
            string_format("%s%s", strstr(text, "://") || !*text ? "" : site, text);
        note_authority(id, address);
    }
    if (!strcmp(name, "note"))
        gathered_add(cells, "notes", "\n\n", text);
    else
        gathered_add_extra(cells, name, *text ? text : value);
    return true;
}

bool tei_person_gather(struct corresp *corresp, struct gathered *cells, struct error *error)
{
    /* All are given, so that what a later version of the list drops is cleared. */
    static const char *const fields[] = {"person_id",      "first_name",  "last_name",
                                         "maiden_name",    "other_names", "birth_date_iso",
                                         "birth_date_raw", "birth_place", "death_date_iso",
                                         "death_date_raw", "death_place", "notes"};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        gathered_cell(cells, fields[i]);
    struct xml *xml = corresp->xml;
    bool is_person = xml_is(xml, "person");
    if (!is_person)
        gathered_add(cells, "person_type", "", xml_is(xml, "org") ? "INSTITUTION" : "GROUP");
    AUTO_FREE char *local = string_copy(xml_attribute(xml, "id"));
    AUTO(buffer_free) struct buffer id = {0};
    note_attributes(&id, xml);

    struct buffer *notes = &corresp->slots[SLOT_NOTE];
    size_t notes_before = notes->size;
    long line = xml_line(xml);
    enum step step;
    for (int depth = xml_depth(xml); (step = xml_next_child(xml, depth, error)) == STEP_ITEM;) {
        bool is_read;
        if (text_is_among(xml_name(xml), "persName orgName name")) {
            note_attributes(&id, xml);
            is_read = gather_name(corresp, cells, is_person, error);
        } else if (xml_is(xml, "birth") || xml_is(xml, "death")) {
            is_read = gather_event(corresp, cells, error);
        } else {
            is_read = gather_other(corresp, cells, &id, error);
        }
        if (!is_read || !gathered_check(cells, line, error))
            return false;
    }
    gathered_add(cells, "notes", "\n\n", buffer_text(notes) + notes_before);
    buffer_cut(notes, notes_before);
    gathered_add(cells, "person_id", "", id.size ? id.data : local);
    gathered_add_extra(cells, TEI_LOCAL_ID, id.size ? local : NULL);
    return step == STEP_END;
}
