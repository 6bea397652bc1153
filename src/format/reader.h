/* Streams the records of any table or tree. A reader borrows its file descriptor. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"
#include "base/error.h"
#include "format/record.h"
#include "format/sniff.h"

enum step {
    STEP_FAILED,
    STEP_END,
    STEP_ITEM
};

/* What a reader's records are. All but the first two are fixed by the format. */
enum content {
    CONTENT_TABLE,   /* cells by column, with a header somewhere near the top */
    CONTENT_OBJECTS, /* cells named by the file */
    CONTENT_TAG_TREE,
    CONTENT_CONCEPTS,
    CONTENT_LETTERS,
    CONTENT_LETTER_TEXTS, /* letters with their transcriptions */
    CONTENT_REGISTER,
    CONTENT_PERSON_TREE, /* two sheets, persons and relationships, which both load */
};

struct reader {
    const struct reader_methods *methods;
    const char *format; /* for people: "CSV", "XLSX" */
    enum content content;
    struct record record;
    struct strings sheets;      /* none for a format without sheets */
    struct strings hidden;      /* the names of those that are */
    bool counts_from_1904;      /* its date cells do */
    char *collection;           /* the name that the file gives itself, if any */
    struct strings passed_over; /* names of what it has met and not read */
    const char *file_stem;      /* lent by whoever knows it, for a record that has no other key */
    const char *origin;         /* the record's file, if the reader reads many */
    bool is_one_letter;         /* and so may be read together with others */
    double progress;            /* 0 to 1 */

    /* For text formats. */
    const char *encoding;
    bool is_encoding_guessed;
    char delimiter; /* may be changed before reader_start(); NUL reads a line as one cell */
    bool is_delimiter_guessed;
};

struct reader_methods {
    bool (*start)(struct reader *reader, size_t sheet, struct error *error);
    enum step (*next)(struct reader *reader, struct error *error);
    void (*release)(struct reader *reader);
};

/* `encoding` may be NULL, to have it detected. */
struct reader *reader_open(int fd, enum format format, const char *encoding, struct error *error);

/* Goes to the beginning of a sheet, or of the file; at any time, and as often as needed. */
bool reader_start(struct reader *reader, size_t sheet, struct error *error);

/* Puts the next record that is not blank into `reader->record`. */
enum step reader_next(struct reader *reader, struct error *error);

/* For readers. Each name is noted once, and only the first few are. */
void reader_pass_over(struct reader *reader, const char *name);

void reader_close(struct reader **address);
