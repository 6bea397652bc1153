#include "format/tei_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "format/corresp.h"

/* The elements, by what they do to the text. Any other is read through. */
static const char paragraphs[] =
    "p ab opener closer head lg list table salute dateline signed address byline trailer";
static const char lines[] = "l addrLine item row";
static const char spaces[] = "lb cell space pb cb";
static const char furniture[] =
    "fw metamark figDesc desc index certainty witDetail rdg listPerson listOrg listPlace";
static const char alternatives[] = "choice subst app";
static const char authors_forms[] = "sic orig abbr";
static const char editors_parts[] =
    "commentary comment apparatus editorial notes annotations translation regest abstract";

struct walk {
    struct tei_text *text;
    struct xml *xml;
    struct gathered *cells;
    struct buffer current;
    bool is_in_paragraph;
    bool joins_next; /* a word goes on after a line break */
    struct error *error;
};

static void trim_end(struct buffer *text, const char *characters)
{
    while (text->size && strchr(characters, text->data[text->size - 1]))
        buffer_cut(text, text->size - 1);
}

static void add_words(struct walk *walk, const char *words)
{
    struct buffer *current = &walk->current;
    for (; *words; words++) {
        if (!isspace((unsigned char)*words)) {
            buffer_add_char(current, *words);
            walk->joins_next = false;
        } else if (!walk->joins_next && current->size &&
                   !isspace((unsigned char)current->data[current->size - 1])) {
            buffer_add_char(current, ' ');
        }
    }
}

static void end_line(struct walk *walk)
{
    trim_end(&walk->current, " \n");
    buffer_add_text(&walk->current, walk->current.size ? "\n" : "");
}

static void end_paragraph(struct walk *walk)
{
    struct tei_text *text = walk->text;
    trim_end(&walk->current, " \n");
    text->size += walk->current.size;
    if (walk->current.size)
        strings_add(&text->paragraphs, buffer_take(&walk->current));
}

static bool has_attribute_among(const struct xml *xml, const char *name, const char *values)
{
    return xml_attribute(xml, name) && text_is_among(xml_attribute(xml, name), values);
}

/* The page's line breaks are not the author's, and a word that one has split is one again. */
static void break_line(struct walk *walk)
{
    struct buffer *current = &walk->current;
    size_t size = current->size;
    bool has_hyphen = size > 1 && current->data[size - 1] == '-' && current->data[size - 2] != ' ';
    bool splits_word = has_attribute_among(walk->xml, "break", "no");
    if (splits_word)
        trim_end(current, " -=");
    walk->joins_next = splits_word || (has_hyphen && xml_is(walk->xml, "lb"));
    /* A page may end within a word. */
    if (!xml_is(walk->xml, "pb") && !xml_is(walk->xml, "cb"))
        add_words(walk, " ");
}

/* Moves to the element's end, and keeps its text as extra under `name` unless that is NULL. */
static bool set_aside(struct walk *walk, const char *name)
{
    AUTO(buffer_free) struct buffer raw = {0};
    AUTO(buffer_free) struct buffer collapsed = {0};
    if (!xml_add_content(walk->xml, &raw, walk->error))
        return false;
    tei_add_collapsed(&collapsed, buffer_text(&raw));
    if (name)
        gathered_add_extra(walk->cells, name, collapsed.data);
    return true;
}

static bool is_editors(const struct xml *xml)
{
    if (!xml_is(xml, "note"))
        return xml_is(xml, "div") && has_attribute_among(xml, "type", editors_parts);
    return !has_attribute_among(xml, "type", "author authorial original") &&
           !has_attribute_among(xml, "resp", "author #author");
}

static bool read_element(struct walk *walk);

/* Of a choice, the first form stands unless the author's own follows. */
static bool read_content(struct walk *walk)
{
    struct xml *xml = walk->xml;
    bool is_choice = xml_is(xml, "choice");
    bool has_text = !text_is_among(xml_name(xml), alternatives);
    size_t start = walk->current.size;
    size_t children = 0;
    for (int depth = xml_depth(xml); xml_next(xml, walk->error) == STEP_ITEM;) {
        if (xml_event(xml) == XML_CLOSE && xml_depth(xml) == depth)
            return true;
        if (xml_event(xml) == XML_TEXT && (has_text || span_trim(span_of(xml_text(xml))).size))
            add_words(walk, xml_text(xml));
        if (xml_event(xml) == XML_OPEN) {
            bool is_other_form = is_choice && children++;
            bool is_wanted = !is_other_form || text_is_among(xml_name(xml), authors_forms);
            if (is_other_form && is_wanted && start < walk->current.size)
                buffer_cut(&walk->current, start);
            if (!(is_wanted ? read_element(walk) : set_aside(walk, NULL)))
                break;
        }
        if (!record_check_cell(xml_line(xml), walk->text->size + walk->current.size, walk->error) ||
            !gathered_check(walk->cells, xml_line(xml), walk->error))
            break;
    }
    return false;
}

/* An <rs> may refer to several. Beside an address, though, the others are the same person's. */
static bool read_mention(struct walk *walk, const char *references)
{
    struct tei_text *text = walk->text;
    AUTO(buffer_free) struct buffer list = {0};
    (strstr(references, "://") ? tei_add_reference : tei_add_collapsed)(&list, references);
    size_t start = walk->current.size;
    if (!read_content(walk))
        return false;
    const char *written = start < walk->current.size ? walk->current.data + start : "";
    const char *rest = buffer_text(&list);
    bool is_one = !strchr(rest, ' ');
    for (struct span one; *written && rest && *rest && span_next_entry(&rest, ' ', &one);) {
        text->mentions = memory_grow(text->mentions, text->mention_count, sizeof *text->mentions);
        text->mentions[text->mention_count++] =
            (struct tei_mention){text->paragraphs.count, string_slice(one.text, one.size),
                                 string_copy(is_one ? written : "")};
        text->size += one.size + (is_one ? strlen(written) : 0);
    }
    return true;
}

static const char *person_referred_to(const struct xml *xml)
{
    if (!xml_is(xml, "persName") && !(text_is_among(xml_name(xml), "rs name") &&
                                      has_attribute_among(xml, "type", "person persons")))
        return NULL;
    return xml_attribute(xml, xml_attribute(xml, "ref") ? "ref" : "key");
}

static bool read_element(struct walk *walk)
{
    struct xml *xml = walk->xml;
    const char *name = xml_name(xml);
    if (is_editors(xml))
        return set_aside(walk, "editors' notes");
    if (xml_is(xml, "del") || text_is_among(name, furniture))
        return set_aside(walk, xml_is(xml, "del") ? "struck out" : NULL);
    if (xml_is(xml, "gap"))
        return add_words(walk, "[…]"), set_aside(walk, NULL);
    if (person_referred_to(xml))
        return read_mention(walk, person_referred_to(xml));
    if (text_is_among(name, spaces))
        break_line(walk);

    bool is_paragraph = !walk->is_in_paragraph && text_is_among(name, paragraphs);
    if (!is_paragraph && !text_is_among(name, paragraphs) && !text_is_among(name, lines))
        return read_content(walk);
    void (*end)(struct walk *) = is_paragraph ? end_paragraph : end_line;
    end(walk);
    walk->is_in_paragraph |= is_paragraph;
    bool is_read = read_content(walk);
    walk->is_in_paragraph &= !is_paragraph;
    end(walk);
    return is_read;
}

bool tei_text_read(struct tei_text *text, struct xml *xml, struct gathered *cells,
                   struct error *error)
{
    struct walk walk = {text, xml, cells, .error = error};
    bool is_read = read_content(&walk);
    end_paragraph(&walk);
    buffer_free(&walk.current);
    return is_read;
}

void tei_text_free(struct tei_text *text)
{
    strings_free(&text->paragraphs);
    for (size_t i = 0; i < text->mention_count; i++) {
        free(text->mentions[i].reference);
        free(text->mentions[i].written);
    }
    free(text->mentions);
}
