#include "report/html.h"

#include <stdio.h>
#include <string.h>

#include "base/assets.h"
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

/* A table of the report. Its texts are English. */
struct list {
    const char *file;
    row_visitor *put_row;
    const char *style;
    const char *title;
    const char *advice;
    const char *headers[4];
};

struct page {
    FILE *out;
    const struct outcome *outcome;
    const struct list *list; /* the current one, which opens with its first row */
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

/* The first sentence is all that many will read, so it holds whatever is not simply done. */
static struct sentence verdict_of(const struct outcome *outcome)
{
    struct amount all = strcmp(outcome->kind, "scans") ? amount_of(outcome->rows, "row")
                                                       : amount_of(outcome->rows, "scan");
    struct amount warnings = amount_of((long)outcome->warnings.count, "warning");
    struct amount questions = amount_of(outcome->review, "question");
    struct amount rejected = amount_of(outcome->rejected, "");
    struct sentence both = say("%s and %s", warnings.text, questions.text);
    const char *open = outcome->review ? questions.text : NULL;
    if (outcome->warnings.count)
        open = open ? both.text : warnings.text;

    if (outcome->undone_by)
        return say("This import was taken back by import %ld.", outcome->undone_by);
    if (!strcmp(outcome->kind, "undo"))
        return say("An earlier import was taken back.");
    if (outcome->rejected && open)
        return say("%s of %s could not be stored, and the others left %s.", rejected.text, all.text,
                   open);
    if (outcome->rejected)
        return say("%s of %s could not be stored.", rejected.text, all.text);
    if (open)
        return say("This file of %s needs a look: it left %s.", all.text, open);
    if (outcome->unchanged == outcome->rows)
        return say("Nothing in the archive was changed by %s.", all.text);
    return say("Everything went into the archive: %s.", all.text);
}

static void put_refusal(const struct page *page)
{
    const struct outcome *outcome = page->outcome;
    int size = (int)strcspn(outcome->error, "\n");
    const char *detail = outcome->error + size;
    PUT(page,
        "<div class=\"verdict %s\"><p><b>%s</b></p><p>%s</p><small>%s</small></div>\n"
        "<h2>%s</h2><p>%s</p>\n",
        outcome->is_held ? "open" : "bad",
        outcome->is_held ? _("This file was held back, and the archive is as it was.")
                         : _("This file was not imported, and the archive is as it was."),
        say("The reason: %.*s.", size, outcome->error).text, detail + (*detail != '\0'),
        _("What to do"), outcome->hint);
    if (!outcome->is_held)
        PUT(page, "<p>%s</p>\n", _("When the file is mended, drop it into the inbox again."));
}

static void put_verdict(const struct page *page)
{
    const struct outcome *outcome = page->outcome;
    const char *tone = outcome->review || outcome->warnings.count ? "open" : "good";
    if (outcome->rejected)
        tone = "bad";
    PUT(page, "<p class=\"verdict %s\">%s</p>\n<ul class=counts>", tone, verdict_of(outcome).text);

    const struct {
        long count;
        const char *word;
        const char *tone;
    } counts[] = {
        {outcome->created, _("new"), "good"},      {outcome->updated, _("updated"), "good"},
        {outcome->unchanged, _("unchanged"), ""},  {outcome->deleted, _("deleted"), "open"},
        {outcome->rejected, _("rejected"), "bad"}, {outcome->review, _("questions"), "open"}};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        PUT(page, "<li class=\"%s\"><b>%s</b>%s</li>", counts[i].count ? counts[i].tone : "",
            amount_of(counts[i].count, "").text, counts[i].word);
    fputs("</ul>\n", page->out);
}

/* Whether the row is to be shown. Queries fetch one more than that, to learn that there are more.
 */
static bool begin_row(struct page *page)
{
    const struct list *list = page->list;
    if (!page->listed++) {
        PUT(page, "<h2>%s</h2>", _(list->title));
        if (list->advice)
            PUT(page, "<p>%s</p>", _(list->advice));
        PUT(page, "<table class=%s><thead><tr>", list->style);
        for (const char *const *header = list->headers; *header; header++)
            PUT(page, "<th>%s</th>", _(*header));
        fputs("</tr></thead><tbody>\n", page->out);
    }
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
            "<tr><td>%s<small>%s</small></td>"
            "<td>%s<small>%s</small><small>%s</small></td></tr>\n",
            rows_text(row, 0, QUESTION_SUBJECT), *line ? say("line %s", line).text : "",
            rows_text(row, 0, QUESTION_TEXT), rows_text(row, 0, QUESTION_CANDIDATES),
            rows_text(row, 0, QUESTION_ADVICE));
}

static void put_change(void *page, const struct rows *row)
{
    const char *change = rows_text(row, 0, 0);
    const char *field = _(rows_text(row, 0, 2));
    const char *old = rows_text(row, 0, 3);
    const char *new = rows_text(row, 0, 4);
    if (!begin_row(page))
        return;
    if (strcmp(change, "updated") != 0)
        PUT(page, "<tr><td>%s</td><td>%s</td><td class=soft>%s</td></tr>\n", rows_text(row, 0, 1),
            say("%s %s", _(strcmp(change, "created") ? change : "new"), field).text,
            *old ? old : new);
    else
        PUT(page, "<tr><td>%s</td><td>%s</td><td><del>%s</del>%s<ins>%s</ins></td></tr>\n",
            rows_text(row, 0, 1), field, old, *old && *new ? " → " : "", new);
}

static bool put_list(struct page *page, struct db *db, const struct list *list, struct error *error)
{
    struct number_text import = number_text(page->outcome->import);
    struct number_text most = number_text(MOST_LISTED + 1);
    struct number_text created = number_text(MOST_CREATED);
    const char *values[] = {import.text, most.text, created.text};
    page->list = list;
    page->listed = 0;
    if (!db_each(db, sql(list->file), (struct params){values, list->put_row == put_change ? 3 : 2},
                 list->put_row, page, error))
        return false;
    if (page->listed)
        fputs("</tbody></table>\n", page->out);
    if (page->listed > MOST_LISTED && page->outcome->is_held)
        PUT(page, "<p class=soft>%s</p>\n", _("There are more."));
    else if (page->listed > MOST_LISTED)
        PUT(page, "<p class=soft>%s <code>accession show %s</code></p>\n",
            say("Only the first %d are listed here. This lists all:", MOST_LISTED).text,
            import.text);
    return true;
}

static void put_fact(void *context, const char *label, const char *text)
{
    struct page *page = context;
    if (!page->listed++)
        PUT(page, "<h2>%s</h2><dl>\n", _("How the file was read"));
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
    const struct outcome *outcome = page->outcome;
    const struct list rejections = {"report/rejections.sql", put_rejection, "lines",
                                    N_("What could not be stored"),
                                    .headers = {N_("Line"), N_("Why")}};
    const struct list questions = {
        "report/questions.sql",
        put_question,
        "questions",
        N_("Open questions"),
        N_("Open review.xlsx in the archive folder, fill in the column \"answer\", and save a copy "
           "into the inbox."),
        {N_("About"), N_("Question")}};
    const struct list changes = {"report/changes.sql", put_change, "changes",
                                 outcome->is_held ? N_("What it would change") : N_("What changed"),
                                 .headers = {N_("Record"), N_("What"), N_("Old → new")}};

    remarks_each_warning(outcome, put_remark, page);
    end_remarks(page);
    if (!put_list(page, db, &rejections, error))
        return false;
    if (rejected_sheet)
        PUT(page, "<p>%s</p>\n",
            say("These rows are in \"%s\", in the folder \"failed\". Mend them there, and drop "
                "that file into the inbox.",
                rejected_sheet)
                .text);
    if (!put_list(page, db, &questions, error) ||
        !remarks_each_other(db, outcome, put_remark, page, error))
        return false;
    end_remarks(page);

    if (!chart_write(db, outcome->import, page->out, error) || !put_list(page, db, &changes, error))
        return false;
    if (page->listed && outcome->created > MOST_CREATED)
        PUT(page, "<p class=soft>%s</p>\n",
            say("Of the new records, only the first %d are listed.", MOST_CREATED).text);
    page->list = NULL;
    return true;
}

bool html_write_report(struct db *db, const struct outcome *outcome, const char *rejected_sheet,
                       FILE *out, struct error *error)
{
    struct page page = {out, outcome, .listed = 0};
    AUTO_FREE char *time =
        string_format("%.10s %.5s", outcome->started_at, outcome->started_at + 11);
    PUT(&page,
        "<!doctype html>\n<html lang=\"%s\"><head><meta charset=utf-8>"
        "<meta name=viewport content=\"width=device-width,initial-scale=1\">"
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'none';style-src "
        "'unsafe-inline'\">"
        "<title>%s: %s</title>\n",
        language_current()->code, outcome->file, _("import report"));
    fprintf(out, "<style>\n%s</style></head><body>\n", asset("report.css"));
    PUT(&page, "<p class=soft>%s · %s</p><h1>%s</h1>\n", say("Import %ld", outcome->import).text,
        time, outcome->file);
    (*outcome->error ? put_refusal : put_verdict)(&page);
    if (!put_lists(&page, db, rejected_sheet, error))
        return false;

    page.listed = 0;
    facts_each(outcome->reading, put_fact, &page);
    fprintf(out, "%s</body></html>\n", page.listed ? "</dl>\n" : "");
    return true;
}
