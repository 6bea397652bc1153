#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "base/utf8.h"
#include "cli/command.h"
#include "format/bundle.h"
#include "report/terminal.h"
#include "table/header.h"
#include "table/reading.h"

static void print_record(const struct record *record)
{
    AUTO(buffer_free) struct buffer line = {0};
    for (size_t i = 0, column = 0; i < record->count; i++, column++) {
        for (; column < record->cells[i].column; column++)
            buffer_add_item(&line, ", ", "\"\"");
        AUTO_FREE char *text = string_copy(record_text(record, i).text);
        utf8_mend(text);
        buffer_add_text(&line, line.size ? ", " : "");
        buffer_add_json(&line, text);
    }
    printf("[%s]\n", buffer_text(&line));
}

/* Of the sheet and with the delimiter that an import would use; failing that, of the first sheet
 * that has any. */
static bool print_cells(int fd, enum format format, const struct settings *settings,
                        struct error *error)
{
    AUTO(reader_close) struct reader *reader = reader_open(fd, format, settings->encoding, error);
    AUTO(header_free) struct header header = {0};
    size_t sheet;
    if (!reader || !header_chosen_sheet(reader, settings, &sheet, error))
        return false;
    struct error ignored;
    bool is_settled = settings->sheet;
    if (header_find(reader, settings, &header, &ignored)) {
        sheet = header.sheet;
        is_settled = true;
    }

    enum step step;
    do {
        if (!reader_start(reader, sheet, error))
            return false;
        for (; (step = reader_next(reader, error)) == STEP_ITEM; is_settled = true)
            print_record(&reader->record);
    } while (step == STEP_END && !is_settled && ++sheet < reader->sheets.count);
    return step == STEP_END;
}

static void print_reading(const char *reading, bool as_json)
{
    if (as_json)
        puts(reading);
    else
        terminal_print_reading(reading);
}

static bool inspect(const char *path, const struct settings *settings, struct error *error)
{
    enum format format;
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return error_system(error, ERROR_UNREADABLE, "could not open it");
    if (!sniff_format(fd, &format, error))
        return false;
    if (settings->cells)
        return print_cells(fd, format, settings, error);

    if (format == FORMAT_ZIP && bundle_is_one(fd)) {
        AUTO(bundle_close) struct bundle *bundle = bundle_open(fd, ".", error);
        print_reading("{\"kind\": \"folder\", \"format\": \"ZIP\"}", settings->json);
        return bundle != NULL;
    }
    if (format_scan_extension(format)) {
        const char *flaw = NULL;
        AUTO_FREE char *reading =
            string_format("{\"kind\": \"scans\", \"format\": \"%s\"}", format_scan_name(format));
        print_reading(reading, settings->json);
        return sniff_flaw(fd, format, &flaw, error) &&
               (!flaw || error_set(error, ERROR_DATA, "%s", flaw));
    }
    AUTO(table_close) struct table table = {0};
    bool is_open = table_open(&table, fd, format, settings, (struct sheet_choice){0}, error);
    AUTO_FREE char *name = text_from_file_name(path_name(path));
    AUTO_FREE char *reading = reading_describe(&table, name);
    print_reading(reading, settings->json);
    return is_open;
}

bool command_inspect(struct call *call, struct error *error)
{
    const char *path = call->operands.items[0];
    return inspect(path, &call->settings, error) ||
           error_wrap(error, "could not read \"%s\"", path);
}
