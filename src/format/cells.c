/* One row made by the program, so that a command takes the same way as a file. */
#include "format/formats.h"

struct cells_reader {
    struct reader reader;
    const char *const *cells;
    bool is_read;
};

static bool cells_start(struct reader *reader, size_t sheet, struct error *error)
{
    (void)sheet, (void)error;
    ((struct cells_reader *)reader)->is_read = false;
    return true;
}

static enum step cells_next(struct reader *reader, struct error *error)
{
    struct cells_reader *own = (struct cells_reader *)reader;
    if (own->is_read)
        return STEP_END;
    own->is_read = true;
    record_begin(&reader->record, 0);
    for (const char *const *cell = own->cells; *cell; cell += 2)
        if (cell[1] && !record_add_named(&reader->record, cell[0], span_of(cell[1]), error))
            return STEP_FAILED;
    return STEP_ITEM;
}

static void cells_release(struct reader *reader)
{
    (void)reader;
}

struct reader *cells_reader_open(const char *const *cells)
{
    static const struct reader_methods methods = {cells_start, cells_next, cells_release};
    struct cells_reader *own = memory_new(sizeof *own);
    own->reader =
        (struct reader){.methods = &methods, .format = "command", .content = CONTENT_OBJECTS};
    own->cells = cells;
    return &own->reader;
}
