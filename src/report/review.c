#include "report/review.h"

#include "db/sql.h"
#include "report/sheet.h"

static const struct {
    const char *header;
    enum question_column source;
    int width;
} columns[] = {
    {"review_id", QUESTION_ID, 10},   {"subject", QUESTION_SUBJECT, 26},
    {"question", QUESTION_TEXT, 46},  {"candidates", QUESTION_CANDIDATES, 38},
    {"answer", QUESTION_CHOICES, 32}, {"what_to_do", QUESTION_ADVICE, 40},
    {"found", QUESTION_FOUND, 22},    {"kind", QUESTION_KIND, 24},
    {"file", QUESTION_FILE, 22},      {"line", QUESTION_LINE, 7},
    {"check", QUESTION_CHECK, 11},
};

struct writer {
    struct sheet *sheet;
    long count;
    struct error *error;
    bool has_failed;
};

static void add_choices(struct sheet *sheet, const char *choices)
{
    AUTO(buffer_free) struct buffer translated = {0};
    for (struct span entry; span_next_entry(&choices, '\n', &entry);) {
        AUTO_FREE char *choice = string_slice(entry.text, entry.size);
        buffer_add_item(&translated, "\n", _(choice));
    }
    sheet_add_blank(sheet, buffer_text(&translated));
}

static void write_question(void *context, const struct rows *row)
{
    struct writer *writer = context;
    if (writer->has_failed)
        return;
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const char *text = rows_text(row, 0, columns[i].source);
        if (columns[i].source == QUESTION_CHOICES)
            add_choices(writer->sheet, text);
        else
            sheet_add(writer->sheet, text);
    }
    writer->count++;
    writer->has_failed = !sheet_end_row(writer->sheet, writer->error);
}

bool review_write(struct db *db, const char *path, long *count, struct error *error)
{
    AUTO(sheet_free) struct sheet *sheet = sheet_open_file(path, "questions", error);
    if (!sheet)
        return false;
    int widths[COUNT_OF(columns) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        widths[i] = columns[i].width;
    sheet_set_widths(sheet, widths);
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        sheet_add(sheet, columns[i].header);

    struct writer writer = {sheet, 0, error, false};
    bool is_done = sheet_end_row(sheet, error) &&
                   db_each(db, sql("report/questions.sql"), PARAMS(NULL, NULL), write_question,
                           &writer, error) &&
                   !writer.has_failed && sheet_finish(sheet, error);
    *count = writer.count;
    return is_done;
}
