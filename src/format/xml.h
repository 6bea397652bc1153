/* A pull parser on libxml2's reader. It never loads an external entity or touches the network,
 * and owns the limit on depth. Names are local names. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "format/reader.h"

enum xml_event {
    XML_OPEN,
    XML_CLOSE,
    XML_TEXT
};

/* Where the bytes come from. `read` returns how many it gave, 0 at the end, or -1 with an error. */
struct xml_source {
    ssize_t (*read)(void *context, char *bytes, size_t capacity, struct error *error);
    void (*close)(void *context);
    void *context;
    off_t size;
};

struct xml;

/* Takes over the source. */
struct xml *xml_open(struct xml_source source);

/* Borrows `fd`. */
struct xml *xml_open_file(int fd);
void xml_close(struct xml **address);

/* Moves to the next event. An empty element opens and closes like any other. */
enum step xml_next(struct xml *xml, struct error *error);

/* Moves to the next child of the element that was opened at `depth`, passing over whatever is left
 * of the one before. Ends when that element closes. */
enum step xml_next_child(struct xml *xml, int depth, struct error *error);

/* Moves to the next element called `name`, at any depth. */
enum step xml_find(struct xml *xml, const char *name, struct error *error);

/* Adds the text within the element just opened, and moves to its end. */
bool xml_add_content(struct xml *xml, struct buffer *out, struct error *error);

/* About the current event. Strings are valid until the next move. */
enum xml_event xml_event(const struct xml *xml);
int xml_depth(const struct xml *xml);
long xml_line(const struct xml *xml);
const char *xml_name(const struct xml *xml);
const char *xml_namespace(const struct xml *xml);
const char *xml_text(const struct xml *xml);

/* Whether an element called `name` has just opened. */
bool xml_is(const struct xml *xml, const char *name);

/* The attribute with that local name, in any namespace, or NULL. */
const char *xml_attribute(const struct xml *xml, const char *name);

/* The xml:lang in force, or NULL. */
const char *xml_language(const struct xml *xml);

/* A URI reference made absolute by the xml:base in force. The caller frees it. */
char *xml_resolve(const struct xml *xml, const char *reference);

double xml_progress(const struct xml *xml);
