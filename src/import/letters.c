#include "import/letters.h"

#include <stdlib.h>

#include "base/files.h"
#include "format/formats.h"
#include "text/text.h"

struct letters_reader {
    struct reader reader;
    const struct input *inputs;
    size_t count;
    size_t next;
    char *name;
    struct error flaw;
};

/* Leaves the file's one record in the place of the reader's own. */
static bool read_file(struct letters_reader *letters, const struct input *input,
                      struct error *error)
{
    struct reader *reader = &letters->reader;
    AUTO_CLOSE int fd = input_open(input, error);
    if (fd < 0)
        return false;
    AUTO_FREE char *stem = path_stem(letters->name);
    AUTO(reader_close) struct reader *own = tei_letter_reader_open(fd);
    own->file_stem = stem;
    if (!reader_start(own, 0, error) || reader_next(own, error) == STEP_FAILED)
        return false;
    struct record record = own->record;
    own->record = reader->record;
    reader->record = record;
    for (size_t i = 0; i < own->passed_over.count; i++)
        reader_pass_over(reader, own->passed_over.items[i]);
    return reader_next(own, error) != STEP_FAILED;
}

static enum step letters_next(struct reader *reader, struct error *error)
{
    struct letters_reader *letters = (struct letters_reader *)reader;
    if (letters->next == letters->count)
        return STEP_END;
    const struct input *input = &letters->inputs[letters->next++];
    string_replace(&letters->name, text_from_file_name(input->name));
    reader->origin = letters->name;
    reader->progress = (double)letters->next / (double)letters->count;
    if (!read_file(letters, input, &letters->flaw)) {
        if (letters->flaw.class != ERROR_DATA)
            return *error = letters->flaw, error_wrap(error, "\"%s\"", letters->name), STEP_FAILED;
        record_begin(&reader->record, 0);
        reader->record.problem = letters->flaw.message;
    }
    /* A line would be of no one file. */
    reader->record.line = 0;
    return STEP_ITEM;
}

static bool letters_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet, (void)error;
    ((struct letters_reader *)reader)->next = 0;
    return true;
}

static void letters_release(struct reader *reader)
{
    free(((struct letters_reader *)reader)->name);
}

struct reader *letters_reader_open(const struct input *inputs, size_t count)
{
    static const struct reader_methods methods = {letters_start, letters_next, letters_release};
    struct letters_reader *letters = memory_new(sizeof *letters);
    letters->reader =
        (struct reader){.methods = &methods, .format = "TEI", .content = CONTENT_LETTER_TEXTS};
    letters->inputs = inputs;
    letters->count = count;
    return &letters->reader;
}

/* A sum, so that the order in which they were found does not matter. */
bool letters_digest(const struct input *inputs, size_t count, struct digest *digest,
                    struct error *error)
{
    unsigned char sum[sizeof digest->hex] = {0};
    for (size_t i = 0; i < count; i++) {
        AUTO_CLOSE int fd = input_open(&inputs[i], error);
        if (fd < 0 || !input_digest(&inputs[i], fd, digest, error))
            return false;
        for (size_t at = 0; at < sizeof sum; at++)
            sum[at] = (unsigned char)(sum[at] + digest->hex[at]);
    }
    AUTO(hash_free) struct hash *hash = hash_new();
    hash_add(hash, sum, sizeof sum);
    *digest = hash_finish(hash);
    return true;
}
