/* A TEI body as paragraphs in the author's final wording. */
#pragma once

#include "format/gathered.h"
#include "format/xml.h"

/* A zeroed one is empty. */
struct tei_text {
    struct strings paragraphs;
    struct tei_mention {
        size_t paragraph;
        char *reference;
        char *written;
    } * mentions; /* in order */
    size_t mention_count;
    size_t size;
};

/* Reads the element just opened. The editors' notes and what was struck out go to `cells`. */
bool tei_text_read(struct tei_text *text, struct xml *xml, struct gathered *cells,
                   struct error *error);
void tei_text_free(struct tei_text *text);
