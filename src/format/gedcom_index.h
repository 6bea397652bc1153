/* What a GEDCOM file's pointers may point to. The texts of shared notes wait in a temporary file,
 * so memory has 16 bytes for each person and note. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "format/gedcom_lines.h"

/* A zeroed one is empty. */
struct gedcom_index {
    struct gedcom_target {
        uint64_t id; /* hashed */
        off_t note;  /* where its text begins; -1 for a person */
    } * targets;
    size_t count;
    FILE *notes;
};

/* Reads the whole file. */
bool gedcom_index_make(struct gedcom_index *index, struct gedcom_lines *lines, struct error *error);
void gedcom_index_free(struct gedcom_index *index);

bool gedcom_index_has_person(const struct gedcom_index *index, const char *pointer);

/* NULL if it points to no note. The caller frees the text. */
char *gedcom_index_note(const struct gedcom_index *index, const char *pointer);
