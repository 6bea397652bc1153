#include "report/remarks.h"

#include <assert.h>
#include <string.h>

#include "db/sql.h"

enum {
    MOST_LISTED = 100
};

/* By the first column of report/additions.sql. */
static const char *const headings[][2] = {
    {"provisional_person", N_("New provisional persons")},
    {"tag", N_("New tags")},
    {"scan_without_letter", N_("Scans that found no letter")},
    {"lacking_scan", N_("Letters that lack a scan which they name")},
};

const char *remarks_heading(const char *what)
{
    size_t i = 0;
    while (i < COUNT_OF(headings) && strcmp(what, headings[i][0]) != 0)
        i++;
    assert(i < COUNT_OF(headings));
    return _(headings[i][1]);
}

struct visitor {
    remark_visitor *visit;
    void *context;
    long listed[COUNT_OF(headings)];
};

static void visit_addition(void *context, const struct rows *row)
{
    struct visitor *visitor = context;
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        if (!strcmp(rows_text(row, 0, 0), headings[i][0]))
            visitor->visit(visitor->context, _(headings[i][1]),
                           ++visitor->listed[i] > MOST_LISTED ? _("and more")
                                                              : rows_text(row, 0, 1));
}

static void visit_all(const char *heading, const struct strings *texts, remark_visitor *visit,
                      void *context)
{
    for (size_t i = 0; i < texts->count; i++)
        visit(context, heading, texts->items[i]);
}

void remarks_each_warning(const struct outcome *outcome, remark_visitor *visit, void *context)
{
    visit_all(_("Warnings"), &outcome->warnings, visit, context);
}

bool remarks_each_other(struct db *db, const struct outcome *outcome, remark_visitor *visit,
                        void *context, struct error *error)
{
    if (!db_each(db, sql("report/additions.sql"),
                 PARAMS(number_text(outcome->import).text, number_text(MOST_LISTED + 1).text),
                 visit_addition, &(struct visitor){visit, context, {0}}, error))
        return false;
    visit_all(_("Repairs"), &outcome->repairs, visit, context);
    return true;
}
