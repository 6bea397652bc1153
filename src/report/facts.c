#include "report/facts.h"

#include <jansson.h>
#include <string.h>

#include "base/buffer.h"
#include "base/language.h"

static const char *text_in(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

static void visit_columns(const json_t *columns, fact_visitor *visit, void *context)
{
    static const char *const labels[] = {N_("Columns used"), N_("Kept as extra"), N_("Ignored")};
    static const char *const fields[] = {NULL, "extra", "ignore"};
    struct buffer lists[COUNT_OF(labels)] = {0};
    for (size_t i = 0; i < json_array_size(columns); i++) {
        const char *header = text_in(json_array_get(columns, i), "header");
        const char *field = text_in(json_array_get(columns, i), "field");
        if (!header || !field)
            continue;
        const char *whole = text_in(json_array_get(columns, i), "part_of");
        const char *why = text_in(json_array_get(columns, i), "why");
        field = whole ? whole : field;
        size_t list = COUNT_OF(labels) - 1;
        while (list && strcmp(field, fields[list]) != 0)
            list--;
        buffer_add_item(&lists[list], ", ", header);
        if (!list && strcmp(header, field) != 0)
            buffer_add_format(&lists[list], " → %s", whole ? say("part of %s", field).text : field);
        if (list && why)
            buffer_add_format(&lists[list], " (%s)", _(why));
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].size)
            visit(context, _(labels[i]), lists[i].data);
        buffer_free(&lists[i]);
    }
}

void facts_each(const char *json, fact_visitor *visit, void *context)
{
    static const struct {
        const char *name;
        const char *label;
        bool is_ours; /* and not the file's own word */
    } plain[] = {{"kind", N_("Kind"), true},
                 {"format", N_("Format"), true},
                 {"delimiter", N_("Delimiter"), true},
                 {"sheet", N_("Sheet"), false},
                 {"collection", N_("Collection"), false}};
    json_auto_t *reading = json_loads(json, 0, NULL);
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        const char *value = text_in(reading, plain[i].name);
        if (value)
            visit(context, _(plain[i].label), plain[i].is_ours ? _(value) : value);
    }

    AUTO(buffer_free) struct buffer text = {0};
    static const char *const lists[][2] = {{"further_sheets", N_("Further sheets")},
                                           {"sheets_passed_over", N_("Sheets passed over")}};
    for (size_t n = 0; n < COUNT_OF(lists); n++) {
        const json_t *others = json_object_get(reading, lists[n][0]);
        buffer_cut(&text, 0);
        for (size_t i = 0; i < json_array_size(others); i++)
            buffer_add_item(&text, ", ", json_string_value(json_array_get(others, i)));
        if (text.size)
            visit(context, _(lists[n][1]), text.data);
    }

    const char *encoding = text_in(reading, "encoding");
    if (encoding && json_is_true(json_object_get(reading, "encoding_guessed")))
        visit(context, _("Encoding"),
              say("%s (guessed: check that accented letters look right)", encoding).text);
    else if (encoding)
        visit(context, _("Encoding"), encoding);

    json_int_t line = json_integer_value(json_object_get(reading, "header_row"));
    json_int_t above = json_integer_value(json_object_get(reading, "rows_above_header"));
    if (line && above)
        visit(context, _("Header"),
              say("line %lld; %s above it passed over", line, amount_of(above, "row").text).text);
    else if (line)
        visit(context, _("Header"), say("line %lld", line).text);
    visit_columns(json_object_get(reading, "columns"), visit, context);
}
