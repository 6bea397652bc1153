/* SKOS in RDF/XML, as the statements that matter for a tree of tags: a record is (subject,
 * predicate, object, language), and the predicate is "concept", "label" or "broader". SKOS-XL
 * has a label as a "label_node", whose text is its "literal".
 *
 * What is said of one concept may be spread over the whole file, so the database puts it together.
 * In RDF/XML, nodes and properties alternate with depth, which is all this needs to know. */
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "format/formats.h"

#define SKOS "http://www.w3.org/2004/02/skos/core#"
#define SKOS_XL "http://www.w3.org/2008/05/skos-xl#"

enum link {
    LINK_NONE,
    LINK_BROADER,
    LINK_NARROWER,
    LINK_TYPE,
    LINK_LABEL
};

struct level {
    bool holds_properties;
    char *subject; /* of this node, or of the node that this property is in; NULL if blank */
    enum link link;
};

struct statement {
    char *parts[4];
};

struct skos_reader {
    struct reader reader;
    int fd;
    struct xml *xml;
    struct level levels[LIMIT_NESTING];
    struct statement waiting[4]; /* one element can say a type, a link and two labels */
    long blank_labels;
    size_t waiting_count;
    long line;
};

static void add_statement(struct skos_reader *skos, const char *subject, const char *predicate,
                          const char *object, const char *language)
{
    if (subject && object)
        skos->waiting[skos->waiting_count++] =
            (struct statement){{string_copy(subject), string_copy(predicate), string_copy(object),
                                string_copy(language ? language : "")}};
}

static void say_link(struct skos_reader *skos, const struct level *property, const char *target)
{
    if (property->link == LINK_BROADER)
        add_statement(skos, property->subject, "broader", target, NULL);
    else if (property->link == LINK_NARROWER)
        add_statement(skos, target, "broader", property->subject, NULL);
    else if (property->link == LINK_LABEL)
        add_statement(skos, property->subject, "label_node", target, NULL);
    else if (property->link == LINK_TYPE && target && !strcmp(target, SKOS "Concept"))
        add_statement(skos, property->subject, "concept", "", NULL);
}

static bool is_skos(const struct xml *xml, const char *name)
{
    return xml_is(xml, name) && !strcmp(xml_namespace(xml), SKOS);
}

static bool is_xl(const struct xml *xml, const char *name)
{
    return xml_is(xml, name) && !strcmp(xml_namespace(xml), SKOS_XL);
}

/* A label needs no URI. The caller frees the result. */
static char *name_blank_label(struct skos_reader *skos)
{
    const char *id = xml_attribute(skos->xml, "nodeID");
    return id ? string_format("_:%s", id) : string_format("_::%ld", ++skos->blank_labels);
}

static void open_node(struct skos_reader *skos, const struct level *property, struct level *node)
{
    const struct xml *xml = skos->xml;
    const char *about = xml_attribute(xml, "about");
    const char *id = xml_attribute(xml, "ID");
    AUTO_FREE char *fragment = id ? string_format("#%s", id) : NULL;
    node->holds_properties = true;
    node->subject = about || id ? xml_resolve(xml, about ? about : fragment) : NULL;
    if (!node->subject && (property->link == LINK_LABEL || is_xl(xml, "Label")))
        node->subject = name_blank_label(skos);

    add_statement(skos, node->subject, "literal", xml_attribute(xml, "literalForm"),
                  xml_language(xml));
    add_statement(skos, node->subject, "label", xml_attribute(xml, "prefLabel"), xml_language(xml));
    say_link(skos, property, node->subject);
    /* One without a URI is passed on, to be rejected with its line. */
    const char *type = xml_attribute(xml, "type");
    if (is_skos(xml, "Concept") || (type && !strcmp(type, SKOS "Concept")))
        add_statement(skos, node->subject ? node->subject : "", "concept", "", NULL);
}

static bool open_property(struct skos_reader *skos, const struct level *node,
                          struct level *property, struct error *error)
{
    struct xml *xml = skos->xml;
    if (is_skos(xml, "prefLabel") || is_xl(xml, "literalForm")) {
        const char *predicate = xml_is(xml, "prefLabel") ? "label" : "literal";
        AUTO_FREE char *language = string_copy(xml_language(xml));
        AUTO(buffer_free) struct buffer label = {0};
        if (!xml_add_content(xml, &label, error))
            return false;
        add_statement(skos, node->subject, predicate, buffer_text(&label), language);
        return true;
    }

    const char *parse_type = xml_attribute(xml, "parseType");
    if (parse_type && !strcmp(parse_type, "Resource")) { /* it is a blank node too */
        property->holds_properties = true;
        property->subject = is_xl(xml, "prefLabel") ? name_blank_label(skos) : NULL;
        add_statement(skos, node->subject, "label_node", property->subject, NULL);
        return true;
    }
    property->subject = string_copy(node->subject);
    property->link = LINK_NONE;
    if (is_skos(xml, "broader"))
        property->link = LINK_BROADER;
    else if (is_skos(xml, "narrower"))
        property->link = LINK_NARROWER;
    else if (xml_is(xml, "type"))
        property->link = LINK_TYPE;
    else if (is_xl(xml, "prefLabel"))
        property->link = LINK_LABEL;
    const char *resource = xml_attribute(xml, "resource");
    AUTO_FREE char *target = resource ? xml_resolve(xml, resource) : NULL;
    if (property->link == LINK_LABEL && xml_attribute(xml, "nodeID"))
        string_replace(&target, name_blank_label(skos));
    say_link(skos, property, target);
    return true;
}

static bool emit(struct skos_reader *skos, struct error *error)
{
    static const char *const names[] = {"subject", "predicate", "object", "language"};
    struct statement *statement = &skos->waiting[--skos->waiting_count];
    record_begin(&skos->reader.record, skos->line);
    bool fits = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        fits = fits && record_add_named(&skos->reader.record, names[i],
                                        span_of(statement->parts[i]), error);
        free(statement->parts[i]);
    }
    return fits;
}

static enum step skos_next(struct reader *reader, struct error *error)
{
    struct skos_reader *skos = (struct skos_reader *)reader;
    while (!skos->waiting_count) {
        enum step step = xml_next(skos->xml, error);
        if (step != STEP_ITEM)
            return step;
        if (xml_event(skos->xml) != XML_OPEN)
            continue;

        struct level *level = &skos->levels[xml_depth(skos->xml)];
        free(level->subject);
        *level = (struct level){0};
        skos->line = xml_line(skos->xml);
        if (!level[-1].holds_properties)
            open_node(skos, level - 1, level);
        else if (!open_property(skos, level - 1, level, error))
            return STEP_FAILED;
    }
    reader->progress = xml_progress(skos->xml);
    return emit(skos, error) ? STEP_ITEM : STEP_FAILED;
}

static void skos_release(struct reader *reader)
{
    struct skos_reader *skos = (struct skos_reader *)reader;
    xml_close(&skos->xml);
    for (size_t i = 0; i < COUNT_OF(skos->levels); i++)
        string_replace(&skos->levels[i].subject, NULL);
    for (; skos->waiting_count; skos->waiting_count--)
        for (size_t i = 0; i < COUNT_OF(skos->waiting->parts); i++)
            free(skos->waiting[skos->waiting_count - 1].parts[i]);
}

static bool skos_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet;
    struct skos_reader *skos = (struct skos_reader *)reader;
    skos_release(reader);
    skos->xml = xml_open_file(skos->fd);
    return xml_next(skos->xml, error) != STEP_FAILED;
}

struct reader *skos_reader_open(int fd)
{
    static const struct reader_methods methods = {skos_start, skos_next, skos_release};
    struct skos_reader *skos = memory_new(sizeof *skos);
    skos->reader =
        (struct reader){.methods = &methods, .format = "SKOS", .content = CONTENT_CONCEPTS};
    skos->fd = fd;
    return &skos->reader;
}
