#include "format/decoder.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/files.h"

enum {
    CHUNK = 1 << 16
};

struct decoder {
    struct reader *reader;
    int fd;
    off_t size;
    off_t offset;
    struct encoding encoding;
    iconv_t converter; /* NULL for UTF-8 */
    char raw[CHUNK];
    char text[4 * CHUNK];
};

struct decoder *decoder_open(struct reader *reader, int fd, const char *given, struct error *error)
{
    struct encoding encoding;
    struct stat status;
    if (!encoding_detect(fd, given, &encoding, error) || !encoding_check(encoding.name, error))
        return NULL;
    if (fstat(fd, &status) < 0) {
        error_system(error, ERROR_UNREADABLE, "reading failed");
        return NULL;
    }

    struct decoder *decoder = memory_new(sizeof *decoder);
    decoder->reader = reader;
    decoder->fd = fd;
    decoder->size = status.st_size;
    decoder->encoding = encoding;
    if (strcasecmp(encoding.name, "UTF-8") != 0)
        decoder->converter = iconv_open("UTF-8", encoding.name);
    reader->encoding = encoding.name;
    reader->is_encoding_guessed = encoding.is_guessed;
    decoder_rewind(decoder);
    return decoder;
}

void decoder_rewind(struct decoder *decoder)
{
    decoder->offset = (off_t)decoder->encoding.bom_size;
    if (decoder->converter)
        iconv(decoder->converter, NULL, NULL, NULL, NULL);
}

/* Converts `*size` raw bytes, and leaves in `*size` how many it used. */
static struct span convert(struct decoder *decoder, size_t *size)
{
    size_t unit = strncasecmp(decoder->encoding.name, "UTF-16", 6) ? 1 : 2;
    char *in = decoder->raw;
    char *out = decoder->text;
    size_t left = *size;
    size_t room = sizeof decoder->text;
    while (left && iconv(decoder->converter, &in, &left, &out, &room) == (size_t)-1) {
        /* A character that the chunk cuts in two is read again with the next. */
        if (!room || errno == E2BIG || (errno == EINVAL && *size == CHUNK))
            break;
        size_t skipped = left < unit ? left : unit;
        in += skipped;
        left -= skipped;
        *out++ = (char)0xff;
        room--;
    }
    *size -= left;
    return (struct span){decoder->text, (size_t)(out - decoder->text)};
}

enum step decoder_next(struct decoder *decoder, struct span *chunk, struct error *error)
{
    do {
        size_t size;
        if (!file_read(decoder->fd, decoder->offset, decoder->raw, CHUNK, &size, error))
            return STEP_FAILED;
        if (!size)
            return STEP_END;
        *chunk = decoder->converter ? convert(decoder, &size) : (struct span){decoder->raw, size};
        decoder->offset += (off_t)size;
    } while (!chunk->size);
    decoder->reader->progress = (double)decoder->offset / (double)(decoder->size + 1);
    return STEP_ITEM;
}

void decoder_close(struct decoder **decoder)
{
    if (*decoder && (*decoder)->converter)
        iconv_close((*decoder)->converter);
    free(*decoder);
    *decoder = NULL;
}
