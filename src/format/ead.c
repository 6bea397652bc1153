/* Finding aids in EAD 2002 and 3. A component without components is a catalogue row, which is known
 * only at its end; so those that are open wait in a stack. */
#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "format/ead_component.h"
#include "format/formats.h"

struct component {
    struct gathered cells;
    long line;
    bool has_children;
};

struct ead_reader {
    struct reader reader;
    int fd;
    struct xml *xml;
    struct component open[LIMIT_NESTING]; /* the first is the collection */
    size_t count;
};

static bool is_component(const char *name)
{
    return !strcmp(name, "archdesc") ||
           (*name == 'c' && (!name[1] || (isdigit((unsigned char)name[1]) &&
                                          isdigit((unsigned char)name[2]) && !name[3])));
}

static const char *cell_of(struct component *component, const char *name)
{
    return buffer_text(gathered_cell(&component->cells, name));
}

/* As far down as a tag may go. */
static void add_path(struct ead_reader *ead, struct component *own)
{
    AUTO(buffer_free) struct buffer path = {0};
    for (size_t i = 0, depth = 0; &ead->open[i] != own && depth < LIMIT_TAG_DEPTH; i++) {
        size_t size = path.size;
        const char *title = cell_of(&ead->open[i], "title");
        buffer_add_text(&path, size && *title ? "/" : "");
        ead_add_tag_step(&path, title);
        depth += *title != '\0';
        if (path.size > LIMIT_KEY) {
            buffer_cut(&path, size);
            break;
        }
    }
    gathered_add(&own->cells, "tags", "|", path.data);
}

static bool put_component(struct ead_reader *ead, struct component *own, struct error *error)
{
    /* All are given, so that what a later version of the aid drops is cleared. */
    static const char *const fields[] = {"title",
                                         "date_iso",
                                         "date_raw",
                                         "summary",
                                         "box",
                                         "folder",
                                         "tags",
                                         "sender_name",
                                         "sender_person_id",
                                         "receiver_names",
                                         "receiver_person_ids"};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        gathered_cell(&own->cells, fields[i]);
    bool is_nameless =
        !*cell_of(own, "title") && !*cell_of(own, "date_raw") && !*cell_of(own, "date_iso");
    bool lacks_box = !*cell_of(own, "box");
    /* It lies in what its parent lies in. A folder's number holds only within one box. */
    for (struct component *above = own - 1; above > ead->open; above--) {
        if (lacks_box && !*cell_of(own, "box") && !*cell_of(own, "folder"))
            gathered_add(&own->cells, "folder", "", cell_of(above, "folder"));
        if (!*cell_of(own, "box"))
            gathered_add(&own->cells, "box", "", cell_of(above, "box"));
    }
    for (size_t i = (size_t)(own - ead->open); is_nameless && i && !*cell_of(own, "title"); i--)
        gathered_add(&own->cells, "title", "", cell_of(&ead->open[i - 1], "title"));
    add_path(ead, own);
    record_begin(&ead->reader.record, own->line);
    return gathered_put(&own->cells, &ead->reader.record, error);
}

static void open_component(struct ead_reader *ead)
{
    if (ead->count)
        ead->open[ead->count - 1].has_children = true;
    struct component *own = &ead->open[ead->count++];
    *own = (struct component){.line = xml_line(ead->xml)};
    gathered_add(&own->cells, "key", "", xml_attribute(ead->xml, "id"));
}

static void note_description(struct ead_reader *ead, const struct component *above)
{
    for (size_t i = 0; i < above->cells.count; i++) {
        const struct gathered_cell *cell = &above->cells.cells[i];
        if (cell->text.size && !text_is_among(cell->name, "key title box folder"))
            reader_pass_over(
                &ead->reader,
                _("what is said of the collection and its series, but for their titles"));
    }
}

static enum step ead_next(struct reader *reader, struct error *error)
{
    struct ead_reader *ead = (struct ead_reader *)reader;
    struct xml *xml = ead->xml;
    enum step step;
    while ((step = xml_next(xml, error)) == STEP_ITEM) {
        if (xml_event(xml) == XML_TEXT || (!ead->count && !xml_is(xml, "archdesc")))
            continue;
        if (!is_component(xml_name(xml))) {
            if (xml_event(xml) == XML_OPEN && !xml_is(xml, "dsc") &&
                !ead_read_part(xml, &ead->open[ead->count - 1].cells, error))
                return STEP_FAILED;
        } else if (xml_event(xml) == XML_OPEN) {
            open_component(ead);
        } else {
            struct component *own = &ead->open[--ead->count];
            bool is_row = ead->count && !own->has_children;
            if (!is_row)
                note_description(ead, own);
            else if (!put_component(ead, own, error))
                step = STEP_FAILED;
            gathered_free(&own->cells);
            reader->progress = xml_progress(xml);
            if (is_row)
                break;
        }
    }
    return step;
}

static void ead_release(struct reader *reader)
{
    struct ead_reader *ead = (struct ead_reader *)reader;
    xml_close(&ead->xml);
    while (ead->count)
        gathered_free(&ead->open[--ead->count].cells);
}

static bool ead_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet, (void)error;
    struct ead_reader *ead = (struct ead_reader *)reader;
    ead_release(reader);
    ead->xml = xml_open_file(ead->fd);
    return true;
}

/* The aid names itself first. A fault will be met again, and reported. */
static char *read_id(int fd)
{
    struct error ignored;
    AUTO(xml_close) struct xml *xml = xml_open_file(fd);
    while (xml_next(xml, &ignored) == STEP_ITEM && !xml_is(xml, "archdesc")) {
        if (!xml_is(xml, "eadid") && !xml_is(xml, "recordid"))
            continue;
        AUTO_FREE char *identifier = string_copy(xml_attribute(xml, "identifier"));
        AUTO(buffer_free) struct buffer raw = {0};
        AUTO(buffer_free) struct buffer id = {0};
        xml_add_content(xml, &raw, &ignored);
        text_add_clean(&id, span_of(buffer_text(&raw)));
        if (!id.size && identifier)
            text_add_clean(&id, span_of(identifier));
        text_unify_spaces(&id, false);
        return id.size ? buffer_take(&id) : NULL;
    }
    return NULL;
}

struct reader *ead_reader_open(int fd)
{
    static const struct reader_methods methods = {ead_start, ead_next, ead_release};
    struct ead_reader *ead = memory_new(sizeof *ead);
    ead->reader = (struct reader){.methods = &methods,
                                  .format = "EAD",
                                  .content = CONTENT_LETTERS,
                                  .collection = read_id(fd)};
    ead->fd = fd;
    return &ead->reader;
}
