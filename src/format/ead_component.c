#include "format/ead_component.h"

#include <ctype.h>
#include <string.h>

#include "base/utf8.h"
#include "format/corresp.h"

/* Roles and kinds of container, in lower case. A value counts if any of its words does. */
static const char sender_roles[] =
    "aut author cre creator sender writer verfasser verfasserin urheber urheberin absender "
    "absenderin "
    "schreiber schreiberin auteur expéditeur afzender mittente remitente";
static const char receiver_roles[] =
    "rcp addressee recipient receiver adressat adressatin empfänger empfängerin destinataire "
    "geadresseerde ontvanger destinatario";
static const char other_origins[] =
    "source subject donor collector provenance provenienz vorprovenienz bestandsbildner";
static const char boxes[] = "box boxes carton karton kasten kiste boîte doos";
static const char folders[] = "folder folders mappe ordner chemise map";

static const char names[] = "persname corpname famname name";
static const char wrappers[] = "did controlaccess descgrp origination daogrp daoset";

static bool has_word_among(const char *value, const char *words)
{
    AUTO_FREE char *lower = text_lower(value ? value : "");
    char *rest = lower;
    for (char *word; (word = strsep(&rest, " /()-_,;:#."));)
        if (*word && text_is_among(word, words))
            return true;
    return false;
}

static const char *either(const struct xml *xml, const char *name, const char *other)
{
    return xml_attribute(xml, xml_attribute(xml, name) ? name : other);
}

void ead_add_tag_step(struct buffer *out, const char *text)
{
    enum {
        LONGEST_STEP = 120
    };
    size_t size = utf8_prefix(text, LONGEST_STEP);
    for (size_t i = 0; i < size; i++)
        buffer_add_char(out, (char)(text[i] == '/' ? '-' : text[i]));
    buffer_add_text(out, text[size] ? "…" : "");
}

static bool read_date(struct xml *xml, struct gathered *cells, struct error *error);

/* The text of the element just opened, on one line and without headings. A date within a title is
 * read as the date, if there are `cells` for it. The caller frees the text. */
static char *read_text(struct xml *xml, struct gathered *cells, struct error *error)
{
    AUTO(buffer_free) struct buffer raw = {0};
    long line = xml_line(xml);
    for (int depth = xml_depth(xml); xml_next(xml, error) == STEP_ITEM;) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth) {
            struct buffer text = {0};
            tei_add_collapsed(&text, buffer_text(&raw));
            while (cells && text.size && strchr(", ", text.data[text.size - 1]))
                buffer_cut(&text, text.size - 1);
            return buffer_take(&text);
        }
        bool is_read = true;
        if (xml_event(xml) == XML_TEXT) {
            buffer_add_text(&raw, xml_text(xml));
        } else if (xml_is(xml, "head")) {
            AUTO_FREE char *heading = read_text(xml, NULL, error);
            is_read = heading != NULL;
        } else if (cells && xml_is(xml, "unitdate")) {
            is_read = read_date(xml, cells, error) && gathered_check(cells, line, error);
        } else if (xml_is(xml, "part")) {
            while (raw.size && isspace((unsigned char)raw.data[raw.size - 1]))
                buffer_cut(&raw, raw.size - 1);
            bool needs_mark = raw.size && raw.data[raw.size - 1] != ',';
            buffer_add_text(&raw, needs_mark ? ", " : " ");
        } else if (text_is_among(xml_name(xml), "p lb item entry extent quantity unittype")) {
            buffer_add_char(&raw, ' ');
        }
        if (!is_read || !record_check_cell(line, raw.size, error))
            break;
    }
    return NULL;
}

/* "19210304/19210304" is one day, and 0000 and 9999 stand for an open end. */
static void add_normal(struct buffer *out, const char *normal)
{
    AUTO_FREE char *from = string_slice(normal, strcspn(normal, "/"));
    const char *to = strchr(normal, '/') ? strchr(normal, '/') + 1 : from;
    bool has_from = *from && strncmp(from, "0000", 4) != 0;
    bool has_to = *to && strncmp(to, "9999", 4) != 0 && strncmp(to, "0000", 4) != 0;
    for (int side = 0; side < (strcmp(from, to) ? 2 : 1) && (has_from || has_to); side++) {
        const char *day = side ? to : from;
        buffer_add_text(out, side ? ".." : "");
        if (!(side ? has_to : has_from))
            continue;
        if (text_is_number(day) && (strlen(day) == 6 || strlen(day) == 8))
            buffer_add_format(out, "%.4s-%.2s%s%s", day, day + 4, day[6] ? "-" : "", day + 6);
        else
            buffer_add_text(out, day);
    }
}

/* EAD 3 has a date's ends as elements. */
static bool read_structured(struct xml *xml, struct buffer *normal, struct buffer *written,
                            struct error *error)
{
    size_t dates = 0;
    for (int depth = xml_depth(xml); xml_next(xml, error) == STEP_ITEM;) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth)
            return true;
        if (xml_event(xml) != XML_OPEN ||
            !text_is_among(xml_name(xml), "datesingle fromdate todate"))
            continue;
        bool is_end = xml_is(xml, "todate");
        const char *standard = xml_attribute(xml, "standarddate");
        /* A set is kept as the span from its first date to its last. */
        if (standard && (is_end || dates++)) {
            buffer_cut(normal, strcspn(buffer_text(normal), "/"));
            buffer_add_char(normal, '/');
        }
        buffer_add_text(normal, standard ? standard : "");
        AUTO_FREE char *text = read_text(xml, NULL, error);
        if (!text || !record_check_cell(xml_line(xml), written->size, error))
            break;
        if (*text)
            buffer_add_item(written, is_end ? "-" : ", ", text);
    }
    return false;
}

static bool read_date(struct xml *xml, struct gathered *cells, struct error *error)
{
    AUTO(buffer_free) struct buffer normal = {0};
    AUTO(buffer_free) struct buffer written = {0};
    AUTO(buffer_free) struct buffer iso = {0};
    bool is_approximate = has_word_among(xml_attribute(xml, "certainty"),
                                         "approximate circa ca inferred questionable");
    tei_add_collapsed(&normal, xml_attribute(xml, "normal"));
    if (xml_is(xml, "unitdate")) {
        AUTO_FREE char *text = read_text(xml, NULL, error);
        if (!text)
            return false;
        buffer_add_text(&written, text);
    } else if (!read_structured(xml, &normal, &written, error)) {
        return false;
    }
    add_normal(&iso, buffer_text(&normal));
    buffer_add_text(&iso, is_approximate && iso.size && !strstr(iso.data, "..") ? "~" : "");
    if (gathered_cell(cells, "date_iso")->size || gathered_cell(cells, "date_raw")->size) {
        gathered_add_extra(cells, "further dates", written.size ? written.data : iso.data);
    } else {
        gathered_add(cells, "date_iso", "", iso.data);
        gathered_add(cells, "date_raw", "", written.data);
    }
    return true;
}

/* Only an authority's number means anything outside its own archive. The caller frees it. */
static char *authority_of(const struct xml *xml)
{
    const char *number = either(xml, "authfilenumber", "identifier");
    const char *source = xml_attribute(xml, "source");
    if (!number || !*number || strchr(number, '|'))
        return string_copy("");
    if (strstr(number, "://"))
        return string_copy(number);
    if (!strncmp(number, "(DE-588)", 8))
        return string_format("https://d-nb.info/gnd/%s", number + 8);
    if (has_word_among(source, "gnd pnd"))
        return string_format("https://d-nb.info/gnd/%s", number);
    return has_word_among(source, "viaf") ? string_format("https://viaf.org/viaf/%s", number)
                                          : string_copy("");
}

/* Somebody whom both the origination and the index name is one entry. */
static void add_party(struct gathered *cells, bool is_sender, const char *name, const char *id,
                      const char *type)
{
    static const char *const lists[][3] = {
        {"receiver_names", "receiver_person_ids", "receiver_types"},
        {"sender_name", "sender_person_id", "sender_types"}};
    const char *const values[] = {name, id, type};
    const char *rest = buffer_text(gathered_cell(cells, lists[is_sender][0]));
    bool is_first = !*rest;
    for (struct span entry; span_next_entry(&rest, '|', &entry);)
        if (entry.size == strlen(name) && !strncmp(entry.text, name, entry.size))
            return;
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        buffer_add_format(gathered_cell(cells, lists[is_sender][i]), "%s%s", is_first ? "" : "|",
                          values[i]);
        cells->size += strlen(values[i]) + 1;
    }
}

/* `origin` is the label of the origination that it stands in, or NULL outside of one. */
static bool read_name(struct xml *xml, struct gathered *cells, const char *origin,
                      struct error *error)
{
    AUTO_FREE char *role = string_copy(either(xml, "role", "relator"));
    AUTO_FREE char *normal = string_copy(xml_attribute(xml, "normal"));
    AUTO_FREE char *id = authority_of(xml);
    const char *type = xml_is(xml, "corpname") ? "INSTITUTION" : "PERSON";
    AUTO_FREE char *text = read_text(xml, NULL, error);
    if (!text)
        return false;
    AUTO(buffer_free) struct buffer name = {0};
    tei_add_collapsed(&name, *text ? text : normal);

    bool has_role = role && *role;
    bool is_receiver = has_word_among(has_role ? role : origin, receiver_roles);
    bool is_sender = has_role ? has_word_among(role, sender_roles)
                              : origin && !has_word_among(origin, other_origins);
    if (is_receiver || is_sender)
        add_party(cells, !is_receiver, buffer_text(&name), id, type);
    else
        gathered_add_extra(cells, "other names", name.data);
    return true;
}

static bool read_container(struct xml *xml, struct gathered *cells, struct error *error)
{
    const char *type = either(xml, "type", "localtype");
    type = type ? type : xml_attribute(xml, "label");
    bool is_box = has_word_among(type, boxes);
    bool is_folder = has_word_among(type, folders);
    AUTO_FREE char *label = string_copy(type ? type : "");
    AUTO_FREE char *text = read_text(xml, NULL, error);
    if (!text)
        return false;
    /* "box-folder" has both, as 3:12. */
    char *folder = is_box && is_folder ? strpbrk(text, ":/.") : NULL;
    if (folder)
        *folder++ = '\0';
    AUTO_FREE char *labelled = string_format("%s %s", label, text);
    if (is_box || is_folder)
        gathered_add(cells, is_box ? "box" : "folder", ", ", text);
    else
        gathered_add_extra(cells, "container", labelled);
    gathered_add(cells, "folder", ", ", folder);
    return true;
}

static bool read_within(struct xml *xml, struct gathered *cells, const char *origin,
                        struct error *error);

/* An origination may be plain text, without an element for the name. */
static bool read_wrapper(struct xml *xml, struct gathered *cells, struct error *error)
{
    AUTO_FREE char *origin = NULL;
    if (xml_is(xml, "origination"))
        origin = string_copy(xml_attribute(xml, "label") ? xml_attribute(xml, "label") : "");
    AUTO(buffer_free) struct buffer plain = {0};
    bool has_elements = false;
    for (int depth = xml_depth(xml); xml_next(xml, error) == STEP_ITEM;) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth) {
            bool is_receiver = has_word_among(origin, receiver_roles);
            if (plain.size && !has_elements &&
                (is_receiver || !has_word_among(origin, other_origins)))
                add_party(cells, !is_receiver, plain.data, "", "");
            return true;
        }
        has_elements |= xml_event(xml) == XML_OPEN;
        if (xml_event(xml) == XML_TEXT && origin && !has_elements)
            tei_add_collapsed(&plain, xml_text(xml));
        if ((xml_event(xml) == XML_OPEN && !read_within(xml, cells, origin, error)) ||
            !gathered_check(cells, xml_line(xml), error) ||
            !record_check_cell(xml_line(xml), plain.size, error))
            break;
    }
    return false;
}

static bool read_within(struct xml *xml, struct gathered *cells, const char *origin,
                        struct error *error)
{
    if (text_is_among(xml_name(xml), wrappers))
        return read_wrapper(xml, cells, error);
    if (text_is_among(xml_name(xml), names))
        return read_name(xml, cells, origin, error);
    if (xml_is(xml, "unitdate") || xml_is(xml, "unitdatestructured"))
        return read_date(xml, cells, error);
    if (xml_is(xml, "container"))
        return read_container(xml, cells, error);

    AUTO_FREE char *name = string_copy(xml_name(xml));
    AUTO_FREE char *address = string_copy(xml_attribute(xml, "href"));
    bool is_place =
        xml_is(xml, "geogname") &&
        has_word_among(either(xml, "role", "relator"), "entstehungsort absendeort prp origin");
    AUTO_FREE char *text = read_text(xml, xml_is(xml, "unittitle") ? cells : NULL, error);
    if (!text)
        return false;
    AUTO(buffer_free) struct buffer tag = {0};
    if (!strcmp(name, "subject"))
        ead_add_tag_step(&tag, text);
    if (tag.size)
        gathered_add(cells, "tags", "|", tag.data);
    else if (!strcmp(name, "unittitle") || is_place)
        gathered_add(cells, is_place ? "location" : "title", "; ", text);
    else if (text_is_among(name, "scopecontent abstract"))
        gathered_add(cells, "summary", "\n", text);
    else if (strcmp(name, "head") != 0)
        gathered_add_extra(cells, name, address ? address : text);
    return true;
}

bool ead_read_part(struct xml *xml, struct gathered *cells, struct error *error)
{
    long line = xml_line(xml);
    return read_within(xml, cells, NULL, error) && gathered_check(cells, line, error);
}
