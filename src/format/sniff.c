#include "format/sniff.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "format/ole.h"

#define SIGNATURE(at, bytes, format)                                                               \
    {                                                                                              \
        at, bytes, sizeof(bytes) - 1, format                                                       \
    }

/* The last that fits counts. */
static const struct {
    size_t at;
    const char *bytes;
    size_t size;
    enum format format;
} signatures[] = {
    SIGNATURE(4, "ftypheic", FORMAT_HEIC),
    SIGNATURE(4, "ftypheix", FORMAT_HEIC),
    SIGNATURE(4, "ftypheim", FORMAT_HEIC),
    SIGNATURE(4, "ftypheis", FORMAT_HEIC),
    SIGNATURE(4, "ftyphevc", FORMAT_HEIC),
    SIGNATURE(4, "ftypmif1", FORMAT_HEIC),
    SIGNATURE(4, "ftypmsf1", FORMAT_HEIC),
    SIGNATURE(8, "WEBPVP8", FORMAT_WEBP),
    SIGNATURE(0, "\0\0\0\fjP  \r\n\x87\n", FORMAT_JP2),
    SIGNATURE(0, "\xff\x4f\xff\x51", FORMAT_J2K),
    SIGNATURE(0, "%PDF-", FORMAT_PDF),
    SIGNATURE(0, "\xff\xd8\xff", FORMAT_JPEG),
    SIGNATURE(0, "\x89PNG\r\n\x1a\n", FORMAT_PNG),
    SIGNATURE(0, "II*\0", FORMAT_TIFF),
    SIGNATURE(0, "MM\0*", FORMAT_TIFF),
    SIGNATURE(0, "II+\0", FORMAT_TIFF),
    SIGNATURE(0, "MM\0+", FORMAT_TIFF),
    SIGNATURE(0, "PK\3\4", FORMAT_ZIP),
    SIGNATURE(0, "PK\5\6", FORMAT_ZIP),
    SIGNATURE(0, "\xd0\xcf\x11\xe0", FORMAT_OLE),
};

/* A table's title may be "<Entwurf>", and has none of these signs. */
static bool is_markup(const char *head, size_t size)
{
    static const char *const signs[] = {"<?", "<!", "</", "/>", "xmlns", "<tags>", "<TEI>"};
    char ascii[4096 + 1] = "";
    size_t count = 0;
    for (size_t i = 0; i < size && count < sizeof ascii - 1; i++)
        if ((signed char)head[i] > ' ')
            ascii[count++] = head[i];
    bool has_sign = false;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        has_sign |= strstr(ascii, signs[i]) != NULL;
    return has_sign;
}

/* Looks at ASCII alone, which skips any BOM and works for UTF-16 and UTF-32 too. */
static enum format sniff_text(const char *head, size_t size)
{
    char first[6] = "";
    size_t count = 0;
    for (size_t i = 0; i < size && count < sizeof first - 1; i++)
        if ((signed char)head[i] > ' ')
            first[count++] = head[i];

    if (!strcmp(first, "%PDF-"))
        return FORMAT_PDF;
    if (!strcmp(first, "0HEAD"))
        return FORMAT_GEDCOM;
    if (first[0] == '<' && is_markup(head, size))
        return FORMAT_XML;
    /* A table's title may begin with a bracket, but not like this. */
    if ((first[0] == '{' && strchr("\"}", first[1])) ||
        (first[0] == '[' && strchr("{[]\"", first[1])))
        return FORMAT_JSON;
    return FORMAT_TEXT;
}

/* Mail programs and web servers leave their own lines before a PDF's header. A table may speak of
 * that header too, but has no object after it. */
static bool has_late_pdf_header(const char *head, size_t size)
{
    const char *header = memmem(head, size < 1024 + 5 ? size : 1024 + 5, "%PDF-", 5);
    size_t rest = header ? size - (size_t)(header - head) : 0;
    return rest > 9 && header[6] == '.' && isspace((unsigned char)header[8]) &&
           memmem(header, rest, " 0 obj", 6);
}

bool sniff_format(int fd, enum format *format, struct error *error)
{
    char head[4096];
    size_t size;
    if (!file_read(fd, 0, head, sizeof head, &size, error))
        return false;

    *format = size ? sniff_text(head, size) : FORMAT_EMPTY;
    if (has_late_pdf_header(head, size))
        *format = FORMAT_PDF;
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (size >= signatures[i].at + signatures[i].size &&
            !memcmp(head + signatures[i].at, signatures[i].bytes, signatures[i].size))
            *format = signatures[i].format;
    return true;
}

static const struct {
    const char *extension;
    const char *name;
} scan_formats[] = {
    [FORMAT_PDF] = {".pdf", "PDF"},       [FORMAT_JPEG] = {".jpg", "JPEG"},
    [FORMAT_PNG] = {".png", "PNG"},       [FORMAT_TIFF] = {".tif", "TIFF"},
    [FORMAT_HEIC] = {".heic", "HEIC"},    [FORMAT_WEBP] = {".webp", "WebP"},
    [FORMAT_JP2] = {".jp2", "JPEG 2000"}, [FORMAT_J2K] = {".j2k", "JPEG 2000"},
};

const char *format_scan_extension(enum format format)
{
    return scan_formats[format].extension;
}

const char *format_scan_name(enum format format)
{
    return scan_formats[format].name;
}

bool format_may_have_sheets(enum format format)
{
    return format == FORMAT_ZIP || format == FORMAT_OLE;
}

/* A file being looked into. A read past its end, or one that fails, makes `is_short` true. */
struct probe {
    int fd;
    uint64_t size;
    bool is_big_endian;
    bool is_short;
    struct error *error;
    bool has_failed;
};

static size_t probe_bytes(struct probe *probe, uint64_t offset, void *bytes, size_t capacity)
{
    size_t size = 0;
    if (offset < probe->size &&
        !file_read(probe->fd, (off_t)offset, bytes, capacity, &size, probe->error))
        probe->has_failed = true;
    return size;
}

static uint64_t probe_number(struct probe *probe, uint64_t offset, size_t width)
{
    unsigned char bytes[4] = {0};
    probe->is_short |= probe_bytes(probe, offset, bytes, width) < width;
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes[probe->is_big_endian ? i : width - 1 - i];
    return value;
}

static bool has_mark(struct probe *probe, uint64_t from, const char *mark, size_t mark_size)
{
    char chunk[1 << 14];
    for (size_t size; (size = probe_bytes(probe, from, chunk, sizeof chunk)) >= mark_size;
         from += size - mark_size + 1)
        if (memmem(chunk, size, mark, mark_size))
            return true;
    return false;
}

static bool tail_has_mark(struct probe *probe, uint64_t tail, const char *mark)
{
    return has_mark(probe, probe->size > tail ? probe->size - tail : 0, mark, strlen(mark));
}

/* Some scanners fill a PDF up to the size of a block, with zeros or spaces. */
static bool pdf_is_whole(struct probe *probe)
{
    char chunk[1 << 14];
    for (size_t size = 0; !size && probe->size && !probe->has_failed;) {
        size_t wanted = probe->size < sizeof chunk ? (size_t)probe->size : sizeof chunk;
        size = probe_bytes(probe, probe->size - wanted, chunk, wanted);
        while (size && ((unsigned char)chunk[size - 1] <= ' ' || chunk[size - 1] == '\xff'))
            size--;
        probe->size -= wanted - size;
    }
    return tail_has_mark(probe, 4096, "%%EOF");
}

/* HEIC and JPEG 2000 are rows of boxes that begin with their size, up to the one with the picture.
 * Phones append other things after that. */
static bool boxes_are_whole(struct probe *probe, const char *wanted)
{
    probe->is_big_endian = true;
    uint64_t at = 0;
    for (int boxes = 0; boxes < 1000 && !probe->is_short; boxes++) {
        char type[4] = {0};
        probe_bytes(probe, at + 4, type, sizeof type);
        uint64_t size = probe_number(probe, at, 4);
        if (size == 1)
            size = probe_number(probe, at + 8, 4) << 32 | probe_number(probe, at + 12, 4);
        if (probe->is_short || size > probe->size - at)
            return false;
        /* A size of 0 reaches to the end, and then only JPEG 2000 has a mark there. */
        if (!memcmp(type, wanted, sizeof type))
            return size || *wanted != 'j' || tail_has_mark(probe, 2, "\xff\xd9");
        at += size;
    }
    return false;
}

/* The end mark must follow the picture's own data: a thumbnail in the header has one too, and
 * phones append films after it. */
static bool jpeg_is_whole(struct probe *probe)
{
    probe->is_big_endian = true;
    if (probe_number(probe, probe->size - 2, 2) == 0xffd9)
        return true;
    uint64_t at = 2;
    for (uint64_t marker;
         !probe->is_short && (marker = probe_number(probe, at, 2)) != 0xffda && marker >= 0xff00;)
        at += marker == 0xffff ? 1 : 2 + probe_number(probe, at + 2, 2);
    return !probe->is_short && has_mark(probe, at, "\xff\xd9", 2);
}

/* The last value of a directory entry that lists 16-bit or 32-bit numbers. */
static uint64_t tiff_last_value(struct probe *probe, uint64_t entry)
{
    size_t width = probe_number(probe, entry + 2, 2) == 3 ? 2 : 4;
    uint64_t count = probe_number(probe, entry + 4, 4);
    uint64_t values = count * width <= 4 ? entry + 8 : probe_number(probe, entry + 8, 4);
    return count ? probe_number(probe, values + (count - 1) * width, width) : 0;
}

/* Every page's directory, and its last strip or tile, must lie within the file. */
static bool tiff_is_whole(struct probe *probe)
{
    enum {
        STRIP_OFFSETS = 273,
        STRIP_SIZES = 279,
        TILE_OFFSETS = 324,
        TILE_SIZES = 325,
        BIG_TIFF = 43
    };
    probe->is_big_endian = probe_number(probe, 0, 1) == 'M';
    if (probe_number(probe, 2, 2) == BIG_TIFF)
        return probe->size > 16;

    uint64_t page = probe_number(probe, 4, 4);
    probe->is_short |= !page;
    /* Counting entries bounds the work when the pages form a loop. */
    for (uint64_t seen = 0; page && !probe->is_short && seen < 200000; seen++) {
        uint64_t entries = probe_number(probe, page, 2);
        uint64_t end = 0;
        for (uint64_t i = 0; i < entries && !probe->is_short; i++, seen++) {
            uint64_t tag = probe_number(probe, page + 2 + 12 * i, 2);
            if (tag == STRIP_OFFSETS || tag == STRIP_SIZES || tag == TILE_OFFSETS ||
                tag == TILE_SIZES)
                end += tiff_last_value(probe, page + 2 + 12 * i);
        }
        probe->is_short |= end > probe->size;
        page = probe_number(probe, page + 2 + 12 * entries, 4);
    }
    return !probe->is_short;
}

static bool picture_is_whole(struct probe *probe, enum format format)
{
    switch (format) {
    case FORMAT_PNG:
        return tail_has_mark(probe, 4096, "IEND");
    case FORMAT_JPEG:
        return jpeg_is_whole(probe);
    case FORMAT_TIFF:
        return tiff_is_whole(probe);
    case FORMAT_HEIC:
        return boxes_are_whole(probe, "mdat");
    case FORMAT_WEBP:
        return probe_number(probe, 4, 4) + 8 <= probe->size;
    case FORMAT_JP2:
        return boxes_are_whole(probe, "jp2c");
    case FORMAT_J2K:
        return tail_has_mark(probe, 16, "\xff\xd9");
    default:
        return true;
    }
}

bool sniff_flaw(int fd, enum format format, const char **flaw, struct error *error)
{
    struct stat status;
    if (fstat(fd, &status) < 0)
        return error_system(error, ERROR_UNREADABLE, "reading failed");
    struct probe probe = {.fd = fd, .size = (uint64_t)status.st_size, .error = error};

    *flaw = NULL;
    if (format == FORMAT_EMPTY)
        *flaw = _("the file is empty");
    else if (format == FORMAT_PDF && !pdf_is_whole(&probe))
        *flaw = _("the PDF is cut off: it has no trailer");
    else if (format == FORMAT_ZIP && !tail_has_mark(&probe, 65535 + 22, "PK\5\6"))
        *flaw = _("the workbook or ZIP file is cut off: it has no directory");
    else if (format == FORMAT_OLE && ole_is_cut_off(fd))
        *flaw = _("the workbook is cut off: it ends before its last sector");
    else if (!picture_is_whole(&probe, format))
        *flaw = _("the picture is cut off");
    return !probe.has_failed;
}

bool sniff_lacks_end(int fd, enum format format)
{
    struct stat status;
    if ((format != FORMAT_XML && format != FORMAT_JSON && format != FORMAT_GEDCOM) ||
        fstat(fd, &status) < 0)
        return false;
    struct error ignored;
    struct probe probe = {.fd = fd, .size = (uint64_t)status.st_size, .error = &ignored};
    char tail[256];
    size_t size = probe_bytes(&probe, probe.size > sizeof tail ? probe.size - sizeof tail : 0, tail,
                              sizeof tail);
    while (size && (unsigned char)tail[size - 1] <= ' ')
        size--;
    if (format == FORMAT_GEDCOM)
        return !memmem(tail, size, "TRLR", 4) && !memmem(tail, size, "T\0R\0L\0R", 7);
    return size && !strchr(format == FORMAT_XML ? ">" : "]}", tail[size - 1]);
}
