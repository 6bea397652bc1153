#include "format/reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/stop.h"
#include "format/formats.h"

static struct reader *open_xml(int fd, struct error *error)
{
    AUTO(xml_close) struct xml *xml = xml_open_file(fd);
    if (xml_next(xml, error) != STEP_ITEM)
        return NULL;
    if (xml_is(xml, "tags"))
        return tag_tree_reader_open(fd);
    if (xml_is(xml, "RDF"))
        return skos_reader_open(fd);
    if (xml_is(xml, "TEI") || xml_is(xml, "teiCorpus"))
        return tei_reader_open(fd, xml, error);
    if (xml_is(xml, "ead"))
        return ead_reader_open(fd);
    error_set(error, ERROR_DATA,
              "the XML begins with <%s>, and not with <tags>, <TEI>, <ead> or <rdf:RDF>",
              xml_name(xml));
    error_hint(error, "If it is a spreadsheet, save it as XLSX, ODS or CSV.");
    return NULL;
}

static struct reader *open_workbook(int fd, struct error *error)
{
    struct package *package = package_open(fd, error);
    if (!package)
        return NULL;
    return package_has(package, "content.xml") ? ods_reader_open(package, error)
                                               : xlsx_reader_open(package, error);
}

struct reader *reader_open(int fd, enum format format, const char *encoding, struct error *error)
{
    const char *flaw;
    if (!sniff_flaw(fd, format, &flaw, error))
        return NULL;
    if (flaw) {
        error_set(error, ERROR_DATA, "%s", flaw);
        return NULL;
    }

    switch (format) {
    case FORMAT_TEXT:
        return csv_reader_open(fd, encoding, error);
    case FORMAT_JSON:
        return json_reader_open(fd, encoding, error);
    case FORMAT_XML:
        return open_xml(fd, error);
    case FORMAT_ZIP:
        return open_workbook(fd, error);
    case FORMAT_OLE:
        return xls_reader_open(fd, error);
    case FORMAT_GEDCOM:
        return gedcom_reader_open(fd, encoding, error);
    default:
        error_set(error, ERROR_DATA, "it is a scan, and not a table");
        return NULL;
    }
}

bool reader_start(struct reader *reader, size_t sheet, struct error *error)
{
    reader->progress = 0;
    return reader->methods->start(reader, sheet, error);
}

enum step reader_next(struct reader *reader, struct error *error)
{
    for (;;) {
        enum step step = stop_check(error) ? reader->methods->next(reader, error) : STEP_FAILED;
        if (step != STEP_ITEM || !record_is_blank(&reader->record) || reader->record.problem)
            return step;
    }
}

void reader_pass_over(struct reader *reader, const char *name)
{
    enum {
        MOST_NAMED = 20
    };
    if (reader->passed_over.count < MOST_NAMED && !strings_contain(&reader->passed_over, name))
        strings_add(&reader->passed_over, string_copy(name));
}

void reader_close(struct reader **address)
{
    struct reader *reader = *address;
    if (!reader)
        return;
    reader->methods->release(reader);
    record_free(&reader->record);
    strings_free(&reader->sheets);
    strings_free(&reader->hidden);
    strings_free(&reader->passed_over);
    free(reader->collection);
    free(reader);
    *address = NULL;
}
