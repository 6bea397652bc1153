/* A GEDCOM file as records of lines, decoded, with continuations joined. */
#pragma once

#include "format/decoder.h"

struct gedcom_line {
    int level;
    long number;
    char tag[32];
    struct buffer value;
};

struct gedcom_lines {
    struct decoder *decoder;
    bool is_ansel;

    /* The current record. */
    struct buffer id; /* with its "@"s, as pointers have it */
    struct gedcom_line *lines;
    size_t count;

    size_t made; /* lines that have a buffer */
    struct span chunk;
    struct buffer raw;
    long number;
    bool is_raw_waiting;
    bool is_after_return;
};

/* Notes the encoding in `reader`. Release the lines whether it succeeds or not. */
bool gedcom_lines_open(struct gedcom_lines *lines, struct reader *reader, int fd,
                       const char *encoding, struct error *error);
void gedcom_lines_rewind(struct gedcom_lines *lines);

/* Ends at the trailer, and fails if there is none. */
enum step gedcom_lines_next(struct gedcom_lines *lines, struct error *error);
void gedcom_lines_free(struct gedcom_lines *lines);

/* The index of the first line after `parent` and all below it. */
size_t gedcom_after(const struct gedcom_lines *lines, size_t parent);

/* The value of the first line with that tag directly below `parent`, or "". */
const char *gedcom_child(const struct gedcom_lines *lines, size_t parent, const char *tag);
