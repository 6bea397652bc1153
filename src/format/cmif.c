/* TEI's Correspondence Metadata Interchange Format. Each correspDesc becomes a catalogue row. */
#include "format/corresp.h"
#include "format/formats.h"

struct cmif_reader {
    struct reader reader;
    int fd;
    struct corresp corresp;
};

/* The file's own idno is that of its publicationStmt; a bibl may have others. */
static bool read_publication(struct cmif_reader *cmif, struct error *error)
{
    int depth = xml_depth(cmif->corresp.xml);
    enum step step;
    while ((step = xml_next_child(cmif->corresp.xml, depth, error)) == STEP_ITEM) {
        if (!xml_is(cmif->corresp.xml, "idno") || cmif->reader.collection)
            continue;
        if (!corresp_read_text(&cmif->corresp, error))
            return false;
        AUTO(buffer_free) struct buffer idno = {0};
        text_add_clean(&idno, span_of(buffer_text(&cmif->corresp.text)));
        cmif->reader.collection = idno.size ? buffer_take(&idno) : NULL;
    }
    return step == STEP_END;
}

static enum step cmif_next(struct reader *reader, struct error *error)
{
    struct cmif_reader *cmif = (struct cmif_reader *)reader;
    enum step step;
    while ((step = xml_next(cmif->corresp.xml, error)) == STEP_ITEM) {
        if (xml_is(cmif->corresp.xml, "publicationStmt") && !read_publication(cmif, error))
            return STEP_FAILED;
        if (xml_is(cmif->corresp.xml, "listPerson") || xml_is(cmif->corresp.xml, "div"))
            reader_pass_over(reader, xml_name(cmif->corresp.xml));
        if (xml_is(cmif->corresp.xml, "correspDesc")) {
            reader->progress = xml_progress(cmif->corresp.xml);
            record_begin(&reader->record, xml_line(cmif->corresp.xml));
            return corresp_read(&cmif->corresp, error) &&
                           corresp_put(&cmif->corresp, &reader->record, error)
                       ? STEP_ITEM
                       : STEP_FAILED;
        }
    }
    return step;
}

static bool cmif_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet;
    struct cmif_reader *cmif = (struct cmif_reader *)reader;
    xml_close(&cmif->corresp.xml);
    cmif->corresp.xml = xml_open_file(cmif->fd);
    return xml_next(cmif->corresp.xml, error) != STEP_FAILED;
}

static void cmif_release(struct reader *reader)
{
    corresp_free(&((struct cmif_reader *)reader)->corresp);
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
