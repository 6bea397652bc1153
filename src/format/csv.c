/* Delimited text, on libcsv.
 *
 * libcsv's strict mode rejects `5" photo`, and its lax mode swallows the rows after `"Oma" Meier`.
 * So it runs strictly, a line at a time, and a row that it rejects is parsed again with quoting
 * turned off for just the cell at fault. */
#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "format/decoder.h"
#include "format/formats.h"

/* Never in valid UTF-8, so it stands for "no quote" and "no delimiter". */
enum {
    NEVER = 0xfe
};

struct csv_reader {
    struct reader reader;
    struct decoder *decoder;
    struct csv_parser parser;
    struct span unread;
    bool was_cr;
    bool has_sep_line;
    long line; /* of the next unread byte */

    struct buffer row; /* the raw text of the row so far */
    long cell_line;    /* where the cell being read began */
    bool is_row_done;
    bool is_lenient;   /* the row has had a stray quote */
    size_t cell_start; /* then, where in `row` the cell being read began */
    struct error *error;
    bool has_failed;
};

static void on_cell(void *text, size_t size, void *context)
{
    struct csv_reader *csv = context;
    const char *bytes = text ? text : "";
    if (!csv->has_failed)
        csv->has_failed = !record_add(&csv->reader.record, (struct span){bytes, size}, csv->error);
    /* Two cells that hold only a quote read as one, which has swallowed all between them. */
    if (csv->cell_line != csv->line && size > 2 && bytes[0] == csv->reader.delimiter &&
        bytes[size - 1] == bytes[0])
        csv->reader.record.problem =
            _("a lone quote (a ditto mark?) joins it to the following lines");
    csv->cell_line = csv->line;
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    ((struct csv_reader *)context)->is_row_done = true;
}

/* Drops a cell in progress, so that the parser is at the beginning of one. */
static void reset_parser(struct csv_reader *csv, unsigned char quote)
{
    csv_set_opts(&csv->parser, 0);
    csv_fini(&csv->parser, NULL, NULL, NULL);
    csv_set_opts(&csv->parser, CSV_STRICT | CSV_REPALL_NL);
    csv_set_delim(&csv->parser,
                  csv->reader.delimiter ? (unsigned char)csv->reader.delimiter : NEVER);
    csv_set_quote(&csv->parser, quote);
}

static bool refuse_open_quote(struct csv_reader *csv, long line)
{
    error_set(csv->error, ERROR_DATA, "the quote opened on line %ld is never closed", line);
    return error_hint(csv->error, "Close the quote, or save the sheet again as CSV or XLSX.");
}

/* Parses the row byte by byte: again from its beginning, or on from `at` if it has been so far. A
 * cell with a stray quote is taken as it stands, but only within one line: across lines, the quote
 * that seems stray opens some later row's cell. */
static bool parse_leniently(struct csv_reader *csv, size_t at)
{
    struct record *record = &csv->reader.record;
    long last_line = csv->line;
    if (!csv->is_lenient) {
        record_begin(record, record->line);
        reset_parser(csv, '"');
        csv->cell_line = csv->line = record->line;
        csv->cell_start = at = 0;
        csv->is_lenient = true;
    }

    const char *row = csv->row.data;
    while (at < csv->row.size && !csv->has_failed) {
        size_t width = record->width;
        if (csv_parse(&csv->parser, row + at, 1, on_cell, on_row, csv) != 1) {
            if (csv->cell_line != csv->line)
                return refuse_open_quote(csv, csv->cell_line);
            reset_parser(csv, NEVER);
            at = csv->cell_start;
            continue;
        }
        csv->line += row[at] == '\r' || (row[at] == '\n' && !(at && row[at - 1] == '\r'));
        at++;
        if (record->width != width) {
            csv_set_quote(&csv->parser, '"');
            csv->cell_start = at;
        }
    }
    csv->line = last_line;
    return !csv->has_failed;
}

static size_t size_of_line(struct span text)
{
    const char *lf = memchr(text.text, '\n', text.size);
    size_t size = lf ? (size_t)(lf - text.text) : text.size;
    const char *cr = memchr(text.text, '\r', size);
    return cr ? (size_t)(cr - text.text) : size;
}

/* Appends the next line with its end to `row`; a last line without one gets an LF. */
static enum step read_line(struct csv_reader *csv)
{
    size_t before = csv->row.size;
    for (;;) {
        enum step step =
            csv->unread.size ? STEP_ITEM : decoder_next(csv->decoder, &csv->unread, csv->error);
        if (step == STEP_END && csv->row.size > before &&
            csv->row.data[csv->row.size - 1] == '\x1a')
            buffer_cut(&csv->row, csv->row.size - 1); /* DOS marks the end of a file so */
        if (step == STEP_END && csv->row.size > before) {
            buffer_add_char(&csv->row, '\n');
            return STEP_ITEM;
        }
        if (step != STEP_ITEM)
            return step;

        struct span *unread = &csv->unread;
        if (csv->was_cr && *unread->text == '\n')
            *unread = (struct span){unread->text + 1, unread->size - 1};
        size_t size = size_of_line(*unread);
        bool has_end = size < unread->size;
        csv->was_cr = has_end && unread->text[size] == '\r';
        buffer_add(&csv->row, unread->text, size);
        *unread = (struct span){unread->text + size + has_end, unread->size - size - has_end};
        if (has_end)
            buffer_add_char(&csv->row, '\n');
        /* One past the limit is enough for the parser to tell a long cell from a long row. */
        if (has_end || csv->row.size > LIMIT_ROW)
            return STEP_ITEM;
    }
}

static bool check_sizes(struct csv_reader *csv)
{
    if (!record_check_cell(csv->cell_line,
                           csv->parser.entry_pos > 2 ? csv->parser.entry_pos - 2 : 0, csv->error))
        return error_hint(csv->error,
                          "A quote that is opened there and never closed would do that.");
    return record_check_row(csv->reader.record.line, csv->row.size, csv->error);
}

static enum step csv_next(struct reader *reader, struct error *error)
{
    struct csv_reader *csv = (struct csv_reader *)reader;
    csv->error = error;
    csv->is_row_done = csv->is_lenient = csv->has_failed = false;
    csv->cell_line = csv->line;
    buffer_cut(&csv->row, 0);
    record_begin(&reader->record, csv->line);

    for (; !csv->is_row_done; csv->line++) {
        size_t from = csv->row.size;
        enum step step = read_line(csv);
        if (step == STEP_END && from)
            return refuse_open_quote(csv, csv->cell_line), STEP_FAILED;
        if (step != STEP_ITEM)
            return step;

        size_t size = csv->row.size - from;
        /* Where the file does hold that byte, another that is no UTF-8 takes its place. */
        for (char *at = csv->row.data + from;
             (at = memchr(at, NEVER, (size_t)(csv->row.data + csv->row.size - at)));)
            *at = (char)0xff;
        bool is_parsed = !csv->is_lenient && csv_parse(&csv->parser, csv->row.data + from, size,
                                                       on_cell, on_row, csv) == size;
        if (csv->has_failed || (!is_parsed && !parse_leniently(csv, from)) || !check_sizes(csv))
            return STEP_FAILED;
    }
    return STEP_ITEM;
}

static bool csv_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet;
    struct csv_reader *csv = (struct csv_reader *)reader;
    decoder_rewind(csv->decoder);
    reset_parser(csv, '"');
    csv->unread = (struct span){0};
    csv->was_cr = false;
    csv->line = 1 + csv->has_sep_line;
    csv->error = error;
    buffer_cut(&csv->row, 0);
    return !csv->has_sep_line || read_line(csv) != STEP_FAILED;
}

static void csv_release(struct reader *reader)
{
    struct csv_reader *csv = (struct csv_reader *)reader;
    decoder_close(&csv->decoder);
    csv_free(&csv->parser);
    buffer_free(&csv->row);
}

/* How many of the first lines agree on how often `delimiter` comes outside quotes. */
static size_t agreement(struct span head, char delimiter)
{
    size_t lines_with[64] = {0};
    size_t count = 0;
    size_t best = 0;
    bool is_quoted = false;
    for (size_t at = 0, lines = 0; at <= head.size && lines < 50; at++) {
        char c = (char)(at < head.size ? head.text[at] : '\n');
        is_quoted ^= c == '"';
        count += c == delimiter && !is_quoted;
        if ((c == '\n' || c == '\r') && !is_quoted && count) {
            size_t agreeing = ++lines_with[count % COUNT_OF(lines_with)];
            best = agreeing > best ? agreeing : best;
            count = 0;
            lines++;
        }
    }
    return best;
}

static void sniff_delimiter(struct csv_reader *csv, struct span head)
{
    size_t quote = head.size && *head.text == '"';
    if (head.size > quote + 4 && !strncasecmp(head.text + quote, "sep=", 4) &&
        strchr(",;\t|", head.text[quote + 4])) {
        csv->has_sep_line = true;
        csv->reader.delimiter = head.text[quote + 4];
        return;
    }
    csv->reader.is_delimiter_guessed = true;
    csv->reader.delimiter = ',';
    size_t best = 0;
    /* Commas and pipes also come within cells, so they lose a tie. */
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        size_t lines = agreement(head, *delimiter);
        if (lines > best) {
            best = lines;
            csv->reader.delimiter = *delimiter;
        }
    }
}

static bool looks_binary(struct span head)
{
    size_t controls = 0;
    for (size_t i = 0; i < head.size; i++)
        controls +=
            (unsigned char)head.text[i] < '\t' || (head.text[i] > '\r' && head.text[i] < ' ');
    return controls > 4 && controls > head.size / 16;
}

struct reader *csv_reader_open(int fd, const char *encoding, struct error *error)
{
    static const struct reader_methods methods = {csv_start, csv_next, csv_release};
    struct csv_reader *csv = memory_new(sizeof *csv);
    struct reader *reader = &csv->reader;
    *reader = (struct reader){.methods = &methods, .format = "CSV", .content = CONTENT_TABLE};
    csv_init(&csv->parser, 0);
    csv_set_blk_size(&csv->parser, 1 << 16);
    csv_set_realloc_func(&csv->parser, memory_resize);

    struct span head = {"", 0};
    csv->decoder = decoder_open(reader, fd, encoding, error);
    if (!csv->decoder || decoder_next(csv->decoder, &head, error) == STEP_FAILED) {
        reader_close(&reader);
    } else if (looks_binary(head)) {
        error_set(error, ERROR_DATA, "it is neither a table nor a scan");
        error_hint(error, "Tables are CSV, XLSX, XLS, ODS, JSON, XML or GEDCOM; scans are PDF, "
                          "JPEG, PNG, TIFF, HEIC, WebP or JPEG 2000.");
        reader_close(&reader);
    } else {
        sniff_delimiter(csv, head);
    }
    return reader;
}
