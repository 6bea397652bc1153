/* TEI's listPerson and listOrg as a register. */
#include "format/formats.h"
#include "format/tei_person.h"

struct register_reader {
    struct reader reader;
    int fd;
    struct corresp corresp;
};

static enum step register_next(struct reader *reader, struct error *error)
{
    struct corresp *corresp = &((struct register_reader *)reader)->corresp;
    enum step step;
    while ((step = xml_next(corresp->xml, error)) == STEP_ITEM && !tei_is_person(corresp->xml))
        if (xml_event(corresp->xml) == XML_OPEN &&
            text_is_among(xml_name(corresp->xml), "relation listPlace listEvent"))
            reader_pass_over(reader, xml_name(corresp->xml));
    if (step != STEP_ITEM)
        return step;
    reader->progress = xml_progress(corresp->xml);
    record_begin(&reader->record, xml_line(corresp->xml));
    AUTO(gathered_free) struct gathered cells = {0};
    return tei_person_gather(corresp, &cells, error) && gathered_put(&cells, &reader->record, error)
               ? STEP_ITEM
               : STEP_FAILED;
}

static bool register_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet, (void)error;
    struct register_reader *own = (struct register_reader *)reader;
    xml_close(&own->corresp.xml);
    own->corresp.xml = xml_open_file(own->fd);
    return true;
}

static void register_release(struct reader *reader)
{
    corresp_free(&((struct register_reader *)reader)->corresp);
}

struct reader *tei_register_reader_open(int fd)
{
    static const struct reader_methods methods = {register_start, register_next, register_release};
    struct register_reader *own = memory_new(sizeof *own);
    own->reader =
        (struct reader){.methods = &methods, .format = "TEI", .content = CONTENT_REGISTER};
    own->fd = fd;
    return &own->reader;
}
