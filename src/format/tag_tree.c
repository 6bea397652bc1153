/* Nested XML: <tags><tag name="Geburt"><tag name="geburt"/></tag></tags>. */
#include <string.h>

#include "base/limits.h"
#include "format/formats.h"

struct tag_tree_reader {
    struct reader reader;
    int fd;
    struct xml *xml;
    struct buffer path;
    size_t parent_sizes[LIMIT_TAG_DEPTH];
    size_t depth;
    size_t nameless_depth; /* of the outermost open tag that has no name, or 0 */
};

static bool open_tag(struct tag_tree_reader *tree, struct error *error)
{
    struct record *record = &tree->reader.record;
    record_begin(record, xml_line(tree->xml));
    if (tree->depth == LIMIT_TAG_DEPTH)
        return error_set(error, ERROR_DATA,
                         "the tag on line %ld lies deeper than the limit of 64 tags", record->line);

    const char *attribute = xml_attribute(tree->xml, "name");
    struct span name = span_trim(span_of(attribute ? attribute : ""));
    size_t parent_size = tree->parent_sizes[tree->depth++] = tree->path.size;
    buffer_add_text(&tree->path, parent_size ? "/" : "");
    buffer_add(&tree->path, name.text, name.size);

    if (tree->nameless_depth) {
        record->problem = _("a tag above it has no name");
    } else if (!name.size) {
        record->problem = _("the tag has no name");
        tree->nameless_depth = tree->depth;
    }
    return record_add_named(record, "tag_path", span_of(tree->path.data), error) &&
           record_add_named(record, "tag_name", name, error) &&
           record_add_named(record, "parent_path", (struct span){tree->path.data, parent_size},
                            error);
}

static enum step tag_tree_next(struct reader *reader, struct error *error)
{
    struct tag_tree_reader *tree = (struct tag_tree_reader *)reader;
    enum step step;
    while ((step = xml_next(tree->xml, error)) == STEP_ITEM) {
        if (xml_event(tree->xml) == XML_TEXT || strcmp(xml_name(tree->xml), "tag") != 0)
            continue;
        reader->progress = xml_progress(tree->xml);
        if (xml_event(tree->xml) == XML_OPEN)
            return open_tag(tree, error) ? STEP_ITEM : STEP_FAILED;
        if (tree->nameless_depth == tree->depth)
            tree->nameless_depth = 0;
        buffer_cut(&tree->path, tree->parent_sizes[--tree->depth]);
    }
    return step;
}

static bool tag_tree_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet;
    struct tag_tree_reader *tree = (struct tag_tree_reader *)reader;
    xml_close(&tree->xml);
    buffer_cut(&tree->path, 0);
    tree->depth = tree->nameless_depth = 0;
    tree->xml = xml_open_file(tree->fd);
    return xml_next(tree->xml, error) != STEP_FAILED;
}

static void tag_tree_release(struct reader *reader)
{
    struct tag_tree_reader *tree = (struct tag_tree_reader *)reader;
    xml_close(&tree->xml);
    buffer_free(&tree->path);
}

struct reader *tag_tree_reader_open(int fd)
{
    static const struct reader_methods methods = {tag_tree_start, tag_tree_next, tag_tree_release};
    struct tag_tree_reader *tree = memory_new(sizeof *tree);
    tree->reader =
        (struct reader){.methods = &methods, .format = "XML", .content = CONTENT_TAG_TREE};
    tree->fd = fd;
    return &tree->reader;
}
