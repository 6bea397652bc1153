/* GEDCOM 5.5, 5.5.1 and 7 as a person tree: its individuals, and then the links of its families. */
#include <string.h>

#include "format/formats.h"
#include "format/gedcom_person.h"

struct gedcom_reader {
    struct reader reader;
    struct gedcom_lines lines;
    struct gedcom_index index;
    bool has_index;
    bool wants_families;
    bool is_done;

    /* The pair of the current family's lines that was given last. */
    size_t parent;
    size_t other;
};

static bool put_id(struct record *record, const char *name, const char *pointer,
                   struct error *error)
{
    struct span id = span_trim(span_of(pointer));
    return id.size < 2 ||
           record_add_named(record, name, (struct span){id.text + 1, id.size - 2}, error);
}

static bool put_person(struct gedcom_reader *gedcom, struct error *error)
{
    struct record *record = &gedcom->reader.record;
    AUTO(gathered_free) struct gathered cells = {0};
    record_begin(record, gedcom->lines.lines->number);
    return put_id(record, "key", buffer_text(&gedcom->lines.id), error) &&
           gedcom_person_gather(&cells, &gedcom->lines, &gedcom->index, &gedcom->reader, error) &&
           gathered_put(&cells, record, error);
}

static bool is_member(const struct gedcom_reader *gedcom, size_t at, const char *tags)
{
    const struct gedcom_line *line = &gedcom->lines.lines[at];
    return line->level == 1 && text_is_among(line->tag, tags) &&
           gedcom_index_has_person(&gedcom->index, buffer_text(&line->value));
}

/* Moves on to the next pair that is a link, and returns its type; NULL after the last. */
static const char *next_link(struct gedcom_reader *gedcom)
{
    const struct gedcom_lines *lines = &gedcom->lines;
    for (; gedcom->parent && gedcom->parent < lines->count; gedcom->parent++, gedcom->other = 0) {
        if (!is_member(gedcom, gedcom->parent, "HUSB WIFE"))
            continue;
        while (++gedcom->other < lines->count) {
            /* The husband first, whichever the file names first. */
            int order = strcmp(lines->lines[gedcom->parent].tag, lines->lines[gedcom->other].tag);
            if (is_member(gedcom, gedcom->other, "CHIL"))
                return "PARENT_OF";
            if ((order < 0 || (!order && gedcom->parent < gedcom->other)) &&
                is_member(gedcom, gedcom->other, "HUSB WIFE"))
                return "SPOUSE_OF";
        }
    }
    return NULL;
}

static bool put_link(struct gedcom_reader *gedcom, const char *type, struct error *error)
{
    struct record *record = &gedcom->reader.record;
    const struct gedcom_line *lines = gedcom->lines.lines;
    record_begin(record, lines[gedcom->other].number);
    return put_id(record, "key", lines[gedcom->parent].value.data, error) &&
           put_id(record, "related_key", lines[gedcom->other].value.data, error) &&
           record_add_named(record, "type", span_of(type), error);
}

/* GEDCOM 7 writes "@VOID@" for a member whom the tree does not have. */
static bool begin_family(struct gedcom_reader *gedcom, struct error *error)
{
    enum {
        MOST_PARENTS = 16
    };
    const struct gedcom_lines *lines = &gedcom->lines;
    size_t parents = 0;
    for (size_t at = 1; at < lines->count; at = gedcom_after(lines, at)) {
        const struct gedcom_line *line = &lines->lines[at];
        const char *value = buffer_text(&line->value);
        parents += text_is_among(line->tag, "HUSB WIFE");
        if (!text_is_among(line->tag, "HUSB WIFE CHIL")) {
            if (!gedcom_is_bookkeeping(line->tag))
                reader_pass_over(&gedcom->reader, say("a family's %s", line->tag).text);
        } else if (strcmp(value, "@VOID@") != 0 &&
                   !gedcom_index_has_person(&gedcom->index, value)) {
            reader_pass_over(&gedcom->reader, _("links to persons who are not in the file"));
        }
    }
    gedcom->parent = 1;
    gedcom->other = 0;
    return parents <= MOST_PARENTS ||
           error_set(error, ERROR_DATA, "the family on line %ld has more than 16 parents",
                     lines->lines->number);
}

static enum step gedcom_next(struct reader *reader, struct error *error)
{
    struct gedcom_reader *gedcom = (struct gedcom_reader *)reader;
    struct gedcom_lines *lines = &gedcom->lines;
    /* Only now, so that telling the file's kind does not read all of it. */
    if (!gedcom->has_index) {
        gedcom_index_free(&gedcom->index);
        if (!(gedcom->has_index = gedcom_index_make(&gedcom->index, lines, error)))
            return STEP_FAILED;
        gedcom_lines_rewind(lines);
    }
    while (!gedcom->is_done) {
        const char *type = next_link(gedcom);
        if (type)
            return put_link(gedcom, type, error) ? STEP_ITEM : STEP_FAILED;
        gedcom->parent = 0;
        enum step step = gedcom_lines_next(lines, error);
        gedcom->is_done = step != STEP_ITEM;
        if (gedcom->is_done)
            return step;
        const char *tag = lines->lines->tag;
        if (!gedcom->wants_families && !strcmp(tag, "INDI"))
            return put_person(gedcom, error) ? STEP_ITEM : STEP_FAILED;
        if (gedcom->wants_families && !strcmp(tag, "FAM") && !begin_family(gedcom, error))
            return STEP_FAILED;
        if (!text_is_among(tag, "INDI FAM NOTE SNOTE") && !gedcom_is_bookkeeping(tag))
            reader_pass_over(reader, tag);
    }
    return STEP_END;
}

static bool gedcom_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)error;
    struct gedcom_reader *gedcom = (struct gedcom_reader *)reader;
    gedcom_lines_rewind(&gedcom->lines);
    gedcom->wants_families = sheet > 0;
    gedcom->is_done = false;
    gedcom->parent = 0;
    return true;
}

static void gedcom_release(struct reader *reader)
{
    struct gedcom_reader *gedcom = (struct gedcom_reader *)reader;
    gedcom_lines_free(&gedcom->lines);
    gedcom_index_free(&gedcom->index);
}

struct reader *gedcom_reader_open(int fd, const char *encoding, struct error *error)
{
    static const struct reader_methods methods = {gedcom_start, gedcom_next, gedcom_release};
    struct gedcom_reader *gedcom = memory_new(sizeof *gedcom);
    struct reader *reader = &gedcom->reader;
    *reader =
        (struct reader){.methods = &methods, .format = "GEDCOM", .content = CONTENT_PERSON_TREE};
    strings_add(&reader->sheets, string_copy("persons"));
    strings_add(&reader->sheets, string_copy("relationships"));
    if (!gedcom_lines_open(&gedcom->lines, reader, fd, encoding, error))
        reader_close(&reader);
    return reader;
}
