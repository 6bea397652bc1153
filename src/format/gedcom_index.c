#include "format/gedcom_index.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/stop.h"

/* FNV-1a. A pointer may have spaces after it. */
static uint64_t hashed(const char *pointer)
{
    struct span id = span_trim(span_of(pointer));
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < id.size; i++)
        hash = (hash ^ (unsigned char)id.text[i]) * UINT64_C(0x100000001b3);
    return hash;
}

static int by_id(const void *left, const void *right)
{
    uint64_t a = ((const struct gedcom_target *)left)->id;
    uint64_t b = ((const struct gedcom_target *)right)->id;
    return (a > b) - (a < b);
}

bool gedcom_index_make(struct gedcom_index *index, struct gedcom_lines *lines, struct error *error)
{
    enum step step;
    gedcom_lines_rewind(lines);
    while ((step = stop_check(error) ? gedcom_lines_next(lines, error) : STEP_FAILED) ==
           STEP_ITEM) {
        const struct gedcom_line *first = lines->lines;
        bool is_note = text_is_among(first->tag, "NOTE SNOTE");
        if (!lines->id.size || !(is_note || !strcmp(first->tag, "INDI")))
            continue;
        if (is_note && !index->notes && !(index->notes = tmpfile()))
            return error_system(error, ERROR_UNAVAILABLE, "could not write a temporary file");
        index->targets = memory_grow(index->targets, index->count, sizeof *index->targets);
        index->targets[index->count++] =
            (struct gedcom_target){hashed(lines->id.data), is_note ? ftello(index->notes) : -1};
        if (is_note)
            fwrite(first->value.data, 1, first->value.size + 1, index->notes);
    }
    if (index->notes && (fflush(index->notes) != 0 || ferror(index->notes)))
        return error_system(error, ERROR_UNAVAILABLE, "could not write a temporary file");
    if (index->count)
        qsort(index->targets, index->count, sizeof *index->targets, by_id);
    return step == STEP_END;
}

static const struct gedcom_target *find(const struct gedcom_index *index, const char *pointer)
{
    struct gedcom_target wanted = {.id = hashed(pointer)};
    return index->count ? bsearch(&wanted, index->targets, index->count, sizeof wanted, by_id)
                        : NULL;
}

bool gedcom_index_has_person(const struct gedcom_index *index, const char *pointer)
{
    const struct gedcom_target *target = find(index, pointer);
    return target && target->note < 0;
}

char *gedcom_index_note(const struct gedcom_index *index, const char *pointer)
{
    const struct gedcom_target *target = find(index, pointer);
    char *text = NULL;
    size_t room = 0;
    if (target && target->note >= 0 && fseeko(index->notes, target->note, SEEK_SET) == 0 &&
        getdelim(&text, &room, '\0', index->notes) < 0)
        string_replace(&text, NULL);
    return text;
}

void gedcom_index_free(struct gedcom_index *index)
{
    free(index->targets);
    if (index->notes)
        fclose(index->notes);
    *index = (struct gedcom_index){0};
}
