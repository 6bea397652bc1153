#include "report/html.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "db/sql.h"
#include "report/chart.h"
#include "report/facts.h"
#include "report/remarks.h"
#include "report/review.h"

enum {
    MOST_LISTED = 100,
    MOST_CREATED = 10,
    LONGEST_TEXT = 1000
};

/* report.css, which the build embeds. */
extern const char report_css[];

struct page {
    FILE *out;
    const struct outcome *outcome;
    const char *opening; /* of the current list, written with its first row */
    long listed;
    const char *heading; /* of the list of remarks that is open, if one is */
};

static void put_escaped(FILE *out, const char *text)
{
    size_t size = utf8_prefix(text, LONGEST_TEXT);
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '<' || text[i] == '>')
            fputs(text[i] == '<' ? "&lt;" : "&gt;", out);
        else if (text[i] == '&' || text[i] == '"')
            fputs(text[i] == '&' ? "&amp;" : "&quot;", out);
        else
            fputc((unsigned char)text[i] < ' ' && text[i] != '\n' ? ' ' : text[i], out);
    }
    fputs(text[size] ? "…" : "", out);
}

/* Writes `format`, in which each %s is a text to escape. No user's text reaches the page otherwise.
 */
static void put(const struct page *page, const char *format, const char *const *texts)
{
    for (const char *slot; *texts && (slot = strstr(format, "%s")); format = slot + 2) {
        fwrite(format, 1, (size_t)(slot - format), page->out);
        put_escaped(page->out, *texts++);
    }
    fputs(format, page->out);
}

#define PUT(page, format, ...) put(page, format, (const char *const[]){__VA_ARGS__, NULL})

/* Its first sentence is all that many will read, so it holds whatever is not simply done. */
static void add_verdict(struct buffer *text, const struct outcome *outcome)
{
    struct amount all = amount_of(outcome->rows, strcmp(outcome->kind, "scans") ? "row" : "scan");
    AUTO(buffer_free) struct buffer open = {0};
    if (outcome->warnings.count)
        buffer_add_text(&open, amount_of((long)outcome->warnings.count, "warning").text);
    if (outcome->review)
        buffer_add_item(&open, " and ", amount_of(outcome->review, "question").text);

    if (outcome->undone_by)
        buffer_add_format(text, "This import was taken back by import %ld.", outcome->undone_by);
    else if (!strcmp(outcome->kind, "undo"))
        buffer_add_text(text, "An earlier import was taken back.");
    else if (outcome->rejected)
        buffer_add_format(text, "%s of %s could not be stored%s%s.",
                          amount_of(outcome->rejected, "").text, all.text,
                          open.size ? ", and the others left " : "", buffer_text(&open));
    else if (open.size)
        buffer_add_format(text, "This file of %s needs a look: it left %s.", all.text, open.data);
    else if (outcome->unchanged == outcome->rows)
        buffer_add_format(text, "Nothing in the archive was changed by %s.", all.text);
    else
        buffer_add_format(text, "Everything went into the archive: %s.", all.text);
}

static void put_verdict(const struct page *page)
{
    const struct outcome *outcome = page->outcome;
    if (outcome->is_held) {
        PUT(page,
            "<div class=\"verdict open\"><p><b>This file was held back, and the archive is as it "
            "was.</b></p><p>The reason: %s.</p></div>\n<h2>What to do</h2><p>%s</p>\n",
            outcome->error, outcome->hint);
        return;
    }
    if (*outcome->error) {
        AUTO_FREE char *cause = string_slice(outcome->error, strcspn(outcome->error, "\n"));
        const char *detail = outcome->error + strlen(cause);
        PUT(page,
            "<div class=\"verdict bad\"><p><b>This file was not imported, and the archive is as it "
            "was.</b></p>"
            "<p>The reason: %s.</p><small>%s</small></div>\n"
            "<h2>What to do</h2><p>%s</p><p>When the file is mended, drop it into the inbox "
            "again.</p>\n",
            cause, detail + (*detail != '\0'), outcome->hint);
        return;
    }
    AUTO(buffer_free) struct buffer text = {0};
    add_verdict(&text, outcome);
    const char *tone = outcome->review || outcome->warnings.count ? "open" : "good";
    if (outcome->rejected)
        tone = "bad";
    PUT(page, "<p class=\"verdict %s\">%s</p>\n<ul class=counts>", tone, text.data);

    const struct {
        long count;
        const char *word;
        const char *tone;
    } counts[] = {{outcome->created, "new", "good"},      {outcome->updated, "updated", "good"},
                  {outcome->unchanged, "unchanged", ""},  {outcome->deleted, "deleted", "open"},
                  {outcome->rejected, "rejected", "bad"}, {outcome->review, "questions", "open"}};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        PUT(page, "<li class=\"%s\"><b>%s</b>%s</li>", counts[i].count ? counts[i].tone : "",
            amount_of(counts[i].count, "").text, counts[i].word);
    fputs("</ul>\n", page->out);
}

/* Whether the row is to be shown. Queries fetch one more than that, to learn that there are more.
 */
static bool begin_row(struct page *page)
{
    if (!page->listed++)
        fputs(page->opening, page->out);
    return page->listed <= MOST_LISTED;
}

static void put_rejection(void *page, const struct rows *row)
{
    if (begin_row(page))
        PUT(page, "<tr><td>%s</td><td>%s</td></tr>\n", rows_text(row, 0, 0), rows_text(row, 0, 1));
}

static void put_question(void *page, const struct rows *row)
{
    const char *line = rows_text(row, 0, QUESTION_LINE);
    if (begin_row(page))
        PUT(page,
            "<tr><td>%s<small>%s%s</small></td><td>%s<small>%s</small><small>%s</small></td></"
            "tr>\n",
            rows_text(row, 0, QUESTION_SUBJECT), *line ? "line " : "", line,
            rows_text(row, 0, QUESTION_TEXT), rows_text(row, 0, QUESTION_CANDIDATES),
            rows_text(row, 0, QUESTION_ADVICE));
}

static void put_change(void *page, const struct rows *row)
{
    const char *change = rows_text(row, 0, 0);
    const char *old = rows_text(row, 0, 3);
    const char *new = rows_text(row, 0, 4);
    if (!begin_row(page))
        return;
    if (strcmp(change, "updated") != 0)
        PUT(page, "<tr><td>%s</td><td>%s %s</td><td class=soft>%s</td></tr>\n",
            rows_text(row, 0, 1), strcmp(change, "created") ? change : "new", rows_text(row, 0, 2),
            *old ? old : new);
    else
        PUT(page, "<tr><td>%s</td><td>%s</td><td><del>%s</del>%s<ins>%s</ins></td></tr>\n",
            rows_text(row, 0, 1), rows_text(row, 0, 2), old, *old && *new ? " → " : "", new);
}

static bool put_list(struct page *page, struct db *db, const char *file, row_visitor *visit,
                     const char *opening, struct error *error)
{
    struct number_text import = number_text(page->outcome->import);
    struct number_text most = number_text(MOST_LISTED + 1);
    struct number_text created = number_text(MOST_CREATED);
    const char *values[] = {import.text, most.text, created.text};
    page->opening = opening;
    page->listed = 0;
    if (!db_each(db, sql(file), (struct params){values, visit == put_change ? 3 : 2}, visit, page,
                 error))
        return false;
    if (page->listed)
        fputs("</tbody></table>\n", page->out);
    if (page->listed > MOST_LISTED && page->outcome->is_held)
        fputs("<p class=soft>There are more.</p>\n", page->out);
    else if (page->listed > MOST_LISTED)
        PUT(page,
            "<p class=soft>Only the first %s are listed here; <code>accession show %s</code> lists "
            "all.</p>\n",
            number_text(MOST_LISTED).text, import.text);
    return true;
}

static void put_fact(void *page, const char *label, const char *text)
{
    if (begin_row(page))
        PUT(page, "<dt>%s</dt><dd>%s</dd>\n", label, text);
}

static void end_remarks(struct page *page)
{
    fputs(page->heading ? "</ul>\n" : "", page->out);
    page->heading = NULL;
}

static void put_remark(void *context, const char *heading, const char *text)
{
    struct page *page = context;
    if (heading != page->heading) {
        end_remarks(page);
        PUT(page, "<h2>%s</h2><ul class=remarks>\n", heading);
    }
    page->heading = heading;
    PUT(page, "<li>%s</li>\n", text);
}

static bool put_lists(struct page *page, struct db *db, const char *rejected_sheet,
                      struct error *error)
{
    remarks_each_warning(page->outcome, put_remark, page);
    end_remarks(page);
    if (!put_list(page, db, "report/rejections.sql", put_rejection,
                  "<h2>What could not be stored</h2><table "
                  "class=lines><thead><tr><th>Line</th><th>Why</th></tr></thead><tbody>\n",
                  error))
        return false;
    if (rejected_sheet)
        PUT(page,
            "<p>These rows are in <b>%s</b>, in the folder <b>failed</b>. Mend them there, and "
            "drop that file into the inbox.</p>\n",
            rejected_sheet);

    if (!put_list(
            page, db, "report/questions.sql", put_question,
            "<h2>Open questions</h2><p>Open <b>review.xlsx</b> in the archive folder, fill in the "
            "column <b>answer</b>, "
            "and save a copy into the "
            "inbox.</p><table><thead><tr><th>About</th><th>Question</th></tr></thead><tbody>\n",
            error) ||
        !remarks_each_other(db, page->outcome, put_remark, page, error))
        return false;
    end_remarks(page);

    AUTO_FREE char *changes =
        string_format("<h2>%s</h2><table class=changes><thead><tr><th>Record</th><th>What</th>"
                      "<th>Old → new</th></tr></thead><tbody>\n",
                      page->outcome->is_held ? "What it would change" : "What changed");
    if (!chart_write(db, page->outcome->import, page->out, error) ||
        !put_list(page, db, "report/changes.sql", put_change, changes, error))
        return false;
    if (page->listed && page->outcome->created > MOST_CREATED)
        PUT(page, "<p class=soft>Of the new records, only the first %s are listed.</p>\n",
            number_text(MOST_CREATED).text);
    return true;
}

bool html_write_report(struct db *db, const struct outcome *outcome, const char *rejected_sheet,
                       FILE *out, struct error *error)
{
    struct page page = {out, outcome, .listed = 0};
    AUTO_FREE char *time =
        string_format("%.10s %.5s", outcome->started_at, outcome->started_at + 11);
    PUT(&page,
        "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
        "<meta name=viewport content=\"width=device-width,initial-scale=1\">"
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'none';style-src "
        "'unsafe-inline'\">"
        "<title>%s: import report</title>\n",
        outcome->file);
    fprintf(out, "<style>\n%s</style></head><body>\n", report_css);
    PUT(&page, "<p class=soft>Import %s · %s</p><h1>%s</h1>\n", number_text(outcome->import).text,
        time, outcome->file);
    put_verdict(&page);
    if (!put_lists(&page, db, rejected_sheet, error))
        return false;

    page.opening = "<h2>How the file was read</h2><dl>\n";
    page.listed = 0;
    facts_each(outcome->reading, put_fact, &page);
    fprintf(out, "%s</body></html>\n", page.listed ? "</dl>\n" : "");
    return true;
}
