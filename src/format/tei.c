/* Tells a TEI file's sort: CMIF, letters with their text, or a register. */
#include "format/formats.h"

struct signs {
    long descriptions; /* of correspondence */
    bool has_id;
    bool cites_source;
    bool has_persons;
    bool has_text;
};

/* It stops at the first sure sign, since an edition has thousands of files. */
static bool read_signs(struct xml *xml, struct signs *signs, struct error *error)
{
    int body = 0;
    enum step step = STEP_ITEM;
    for (; step == STEP_ITEM && signs->descriptions < 2; step = xml_next(xml, error)) {
        if (xml_is(xml, "TEI")) {
            signs->has_id = xml_attribute(xml, "id") != NULL;
        } else if (xml_is(xml, "correspDesc")) {
            signs->descriptions++;
            signs->cites_source = xml_attribute(xml, "source") != NULL;
        } else if (xml_is(xml, "body")) {
            body = xml_depth(xml);
        } else if (xml_event(xml) == XML_OPEN) {
            signs->has_persons |= text_is_among(xml_name(xml), "listPerson listOrg");
        } else if (xml_event(xml) == XML_TEXT) {
            signs->has_text |=
                body && xml_depth(xml) > body && span_trim(span_of(xml_text(xml))).size;
        }
        if (signs->descriptions ? signs->has_text : signs->has_persons && body)
            break;
    }
    return step != STEP_FAILED;
}

struct reader *tei_reader_open(int fd, struct xml *xml, struct error *error)
{
    bool is_corpus = xml_is(xml, "teiCorpus");
    struct signs signs = {0};
    if (!read_signs(xml, &signs, error))
        return NULL;
    if (signs.descriptions == 1 && (signs.has_id || (signs.has_text && !signs.cites_source))) {
        struct reader *reader = tei_letter_reader_open(fd);
        reader->is_one_letter = !is_corpus;
        return reader;
    }
    if (!signs.descriptions && signs.has_persons)
        return tei_register_reader_open(fd);
    if (signs.descriptions || !signs.has_text)
        return cmif_reader_open(fd);
    error_set(
        error, ERROR_DATA,
        "it is TEI, but neither a letter nor a register: it has no correspDesc and no listPerson");
    error_hint(
        error,
        "A letter needs a correspDesc in its header. Other files of an edition can be left out.");
    return NULL;
}
