#include "format/xml.h"

#include <libxml/xmlreader.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/limits.h"
#include "base/stop.h"

struct xml {
    xmlTextReaderPtr parser;
    struct xml_source source;
    off_t consumed;
    xmlNodePtr node;
    enum xml_event event;
    int depth;
    bool must_close;    /* an empty element has opened */
    struct error fault; /* the first, which is the cause of any others */
};

/* The loader is the library's only one, and is not told which reader it is called for. */
static _Thread_local bool has_declined_entity;

/* Entities are substituted, since RDF files use them in URIs. That is safe only because this
 * loader, which would fetch the external ones, declines. */
static xmlParserInputPtr decline_entity(const char *url, const char *id, xmlParserCtxtPtr context)
{
    (void)url, (void)id, (void)context;
    has_declined_entity = true;
    return NULL;
}

static void set_up_library(void)
{
    xmlInitParser();
    xmlSetExternalEntityLoader(decline_entity);
}

static bool refuse_depth(struct error *error, long line)
{
    return error_set(error, ERROR_DATA, "the XML on line %ld is nested over the limit of 256 deep",
                     line);
}

#if LIBXML_VERSION >= 21200
static void on_fault(void *context, const xmlError *fault)
#else
static void on_fault(void *context, xmlError *fault)
#endif
{
    struct xml *xml = context;
    bool is_loss = fault->code == XML_WAR_UNDECLARED_ENTITY || fault->code == XML_ERR_NO_MEMORY;
    if ((fault->level < XML_ERR_FATAL && !is_loss) || xml->fault.class != ERROR_NONE)
        return;

    const char *message = fault->message ? fault->message : "";
    long line = fault->line ? fault->line : xmlTextReaderGetParserLineNumber(xml->parser);
    /* libxml2 has no codes of their own for its limits. */
    if (strstr(message, "Excessive depth"))
        refuse_depth(&xml->fault, line);
    else if (strstr(message, "uge ") || strstr(message, "too long"))
        record_check_cell(line, SIZE_MAX, &xml->fault);
    else
        error_set(&xml->fault, ERROR_DATA, "the XML is not well formed on line %ld: %.*s", line,
                  (int)strcspn(message, "\n"),
                  fault->code == XML_ERR_DOCUMENT_END ? _("it is cut off, or text follows its end")
                                                      : message);
}

static int on_read(void *context, char *bytes, int capacity)
{
    struct xml *xml = context;
    if (xml->fault.class != ERROR_NONE || !stop_check(&xml->fault))
        return -1;
    ssize_t size = xml->source.read(xml->source.context, bytes, (size_t)capacity, &xml->fault);
    xml->consumed += size > 0 ? size : 0;
    return (int)size;
}

static void say_nothing(void *context, const char *format, ...)
{
    (void)context;
    (void)format;
}

struct xml *xml_open(struct xml_source source)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up_library);
    xmlSetGenericErrorFunc(NULL, say_nothing);

    struct xml *xml = memory_new(sizeof *xml);
    xml->source = source;
    xml->parser =
        xmlReaderForIO(on_read, NULL, xml, NULL, NULL,
                       XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_NOCDATA | XML_PARSE_COMPACT);
    if (xml->parser)
        xmlTextReaderSetStructuredErrorHandler(xml->parser, on_fault, xml);
    else if (xml->fault.class == ERROR_NONE)
        error_set(&xml->fault, ERROR_DATA, "the XML cannot be read");
    return xml;
}

struct file_source {
    int fd;
    off_t offset;
};

static ssize_t read_file(void *context, char *bytes, size_t capacity, struct error *error)
{
    struct file_source *file = context;
    size_t size;
    if (!file_read(file->fd, file->offset, bytes, capacity, &size, error))
        return -1;
    file->offset += (off_t)size;
    return (ssize_t)size;
}

struct xml *xml_open_file(int fd)
{
    struct file_source *file = memory_new(sizeof *file);
    file->fd = fd;
    struct stat status;
    return xml_open(
        (struct xml_source){read_file, free, file, fstat(fd, &status) ? 0 : status.st_size});
}

void xml_close(struct xml **address)
{
    struct xml *xml = *address;
    if (!xml)
        return;
    xmlFreeTextReader(xml->parser);
    xml->source.close(xml->source.context);
    free(xml);
    *address = NULL;
}

enum step xml_next(struct xml *xml, struct error *error)
{
    if (xml->must_close) {
        xml->must_close = false;
        xml->event = XML_CLOSE;
        return STEP_ITEM;
    }
    while (xml->fault.class == ERROR_NONE) {
        has_declined_entity = false;
        int status = xmlTextReaderRead(xml->parser);
        if (has_declined_entity)
            error_set(&xml->fault, ERROR_DATA,
                      "the XML uses an external entity near line %d, and those are never loaded",
                      xmlTextReaderGetParserLineNumber(xml->parser));
        if (xml->fault.class != ERROR_NONE)
            break;
        if (status == 0)
            return STEP_END;
        if (status < 0) {
            error_set(&xml->fault, ERROR_DATA, "the XML is not well formed on line %d",
                      xmlTextReaderGetParserLineNumber(xml->parser));
            break;
        }

        xml->node = xmlTextReaderCurrentNode(xml->parser);
        xml->depth = xmlTextReaderDepth(xml->parser);
        if (xml->node->type == XML_TEXT_NODE) {
            xml->event = XML_TEXT;
            return STEP_ITEM;
        }
        if (xml->node->type != XML_ELEMENT_NODE)
            continue;
        if (xml->depth >= LIMIT_NESTING) {
            refuse_depth(&xml->fault, xml_line(xml));
            break;
        }
        xml->event =
            xmlTextReaderNodeType(xml->parser) == XML_READER_TYPE_ELEMENT ? XML_OPEN : XML_CLOSE;
        xml->must_close = xml->event == XML_OPEN && xmlTextReaderIsEmptyElement(xml->parser);
        return STEP_ITEM;
    }
    *error = xml->fault;
    return STEP_FAILED;
}

enum step xml_next_child(struct xml *xml, int depth, struct error *error)
{
    enum step step;
    while ((step = xml_next(xml, error)) == STEP_ITEM) {
        if (xml->event == XML_OPEN && xml->depth == depth + 1)
            return STEP_ITEM;
        if (xml->event == XML_CLOSE && xml->depth <= depth)
            return STEP_END;
    }
    return step;
}

enum step xml_find(struct xml *xml, const char *name, struct error *error)
{
    enum step step;
    while ((step = xml_next(xml, error)) == STEP_ITEM && !xml_is(xml, name))
        continue;
    return step;
}

bool xml_add_content(struct xml *xml, struct buffer *out, struct error *error)
{
    int depth = xml->depth;
    long line = xml_line(xml);
    while (xml_next(xml, error) == STEP_ITEM) {
        if (xml->event == XML_CLOSE && xml->depth == depth)
            return true;
        if (xml->event == XML_TEXT)
            buffer_add_text(out, xml_text(xml));
        if (!record_check_cell(line, out->size, error))
            break;
    }
    return false;
}

enum xml_event xml_event(const struct xml *xml)
{
    return xml->event;
}

int xml_depth(const struct xml *xml)
{
    return xml->depth;
}

/* A node has 16 bits for its line. Beyond them, the parser's is a few hundred bytes ahead. */
long xml_line(const struct xml *xml)
{
    return xml->node->line < 65535 ? xml->node->line
                                   : xmlTextReaderGetParserLineNumber(xml->parser);
}

const char *xml_name(const struct xml *xml)
{
    return (const char *)xml->node->name;
}

const char *xml_namespace(const struct xml *xml)
{
    return xml->node->ns && xml->node->ns->href ? (const char *)xml->node->ns->href : "";
}

const char *xml_text(const struct xml *xml)
{
    return xml->node->content ? (const char *)xml->node->content : "";
}

bool xml_is(const struct xml *xml, const char *name)
{
    return xml->event == XML_OPEN && !strcmp(xml_name(xml), name);
}

const char *xml_attribute(const struct xml *xml, const char *name)
{
    for (xmlAttrPtr attribute = xml->node->properties; attribute; attribute = attribute->next)
        if (!strcmp((const char *)attribute->name, name))
            return attribute->children && attribute->children->content
                       ? (const char *)attribute->children->content
                       : "";
    return NULL;
}

/* The xml:lang or xml:base in force, or NULL. */
static const char *inherited(const struct xml *xml, const char *name)
{
    for (xmlNodePtr node = xml->node; node && node->type == XML_ELEMENT_NODE; node = node->parent) {
        xmlAttrPtr attribute = xmlHasNsProp(node, (const xmlChar *)name, XML_XML_NAMESPACE);
        if (attribute && attribute->type == XML_ATTRIBUTE_NODE && attribute->children)
            return (const char *)attribute->children->content;
    }
    return NULL;
}

const char *xml_language(const struct xml *xml)
{
    return inherited(xml, "lang");
}

/* The size of `path` up to its last slash before `size`. */
static size_t folder_size(const char *path, size_t size)
{
    while (size && path[size - 1] != '/')
        size--;
    return size;
}

/* By hand, since libxml2's URI functions reject the IRIs that vocabularies use. */
char *xml_resolve(const struct xml *xml, const char *reference)
{
    const char *base = inherited(xml, "base");
    if (!base || reference[strcspn(reference, ":/#")] == ':')
        return string_copy(reference);

    size_t kept = strcspn(base, "#");
    const char *authority = strstr(base, "://");
    size_t root = authority ? (size_t)(authority + 3 - base) + strcspn(authority + 3, "/") : 0;
    if (*reference == '/' && authority)
        kept = root;
    else if (*reference && *reference != '#')
        kept = folder_size(base, kept);
    for (size_t dots; (dots = strspn(reference, ".")) && dots < 3 && reference[dots] == '/';
         reference += dots + 1)
        if (dots == 2 && kept > root + 1)
            kept = folder_size(base, kept - 1);
    return string_format("%.*s%s", (int)kept, base, reference);
}

double xml_progress(const struct xml *xml)
{
    return xml->consumed < xml->source.size ? (double)xml->consumed / (double)xml->source.size : 1;
}
