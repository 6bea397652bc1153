#include "report/facts.h"

#include <jansson.h>
#include <string.h>

#include "base/buffer.h"

static const char *text_in(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

static void visit_columns(const json_t *columns, fact_visitor *visit, void *context)
{
    static const char *const labels[] = {"Columns used", "Kept as extra", "Ignored"};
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
            buffer_add_format(&lists[list], " → %s%s", whole ? "part of " : "", field);
        if (list && why)
            buffer_add_format(&lists[list], " (%s)", why);
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].size)
            visit(context, labels[i], lists[i].data);
        buffer_free(&lists[i]);
    }
}

void facts_each(const char *json, fact_visitor *visit, void *context)
{
    static const char *const plain[][2] = {{"kind", "Kind"},
                                           {"format", "Format"},
                                           {"delimiter", "Delimiter"},
                                           {"sheet", "Sheet"},
                                           {"collection", "Collection"}};
    json_auto_t *reading = json_loads(json, 0, NULL);
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        if (text_in(reading, plain[i][0]))
            visit(context, plain[i][1], text_in(reading, plain[i][0]));

    AUTO(buffer_free) struct buffer text = {0};
    static const char *const lists[][2] = {{"further_sheets", "Further sheets"},
                                           {"sheets_passed_over", "Sheets passed over"}};
    for (size_t n = 0; n < COUNT_OF(lists); n++) {
        const json_t *others = json_object_get(reading, lists[n][0]);
        buffer_cut(&text, 0);
        for (size_t i = 0; i < json_array_size(others); i++)
            buffer_add_item(&text, ", ", json_string_value(json_array_get(others, i)));
        if (text.size)
            visit(context, lists[n][1], text.data);
    }

    if (text_in(reading, "encoding")) {
        bool is_guessed = json_is_true(json_object_get(reading, "encoding_guessed"));
        AUTO_FREE char *encoding =
            string_format("%s%s", text_in(reading, "encoding"),
                          is_guessed ? " (guessed: check that accented letters look right)" : "");
        visit(context, "Encoding", encoding);
    }

    json_int_t line = json_integer_value(json_object_get(reading, "header_row"));
    json_int_t above = json_integer_value(json_object_get(reading, "rows_above_header"));
    buffer_cut(&text, 0);
    buffer_add_format(&text, "line %lld", line);
    if (above)
        buffer_add_format(&text, "; %lld %s above it passed over", above,
                          above == 1 ? "row" : "rows");
    if (line)
        visit(context, "Header", text.data);
    visit_columns(json_object_get(reading, "columns"), visit, context);
}
