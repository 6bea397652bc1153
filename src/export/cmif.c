#include "export/cmif.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "db/sql.h"
#include "text/calendar.h"
#include "text/text.h"

/* The columns of cmif/letters.sql. */
enum {
    KEY,
    SENDERS,
    SENDER_TEXT,
    RECEIVERS,
    RECEIVER_TEXT,
    START,
    END,
    PRECISION,
    DATE_TEXT,
    PLACE,
    PLACE_URL,
    RECEIVER_PLACE,
    RECEIVER_PLACE_URL,
    URL
};

static const char unknown_person[] = "http://correspSearch.net/unknown";

/* XML has no place for most control characters, nor for U+FFFE and U+FFFF. */
static void put_text(FILE *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("<>&\"", *text)) {
            fprintf(out, "&#%d;", *text);
        } else if (!strncmp(text, "\xef\xbf\xbe", 3) || !strncmp(text, "\xef\xbf\xbf", 3)) {
            fputs("\xef\xbf\xbd", out);
            text += 2;
        } else {
            fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
        }
    }
}

static void put_attribute(FILE *out, const char *name, const char *value)
{
    if (!value || !*value)
        return;
    fprintf(out, " %s=\"", name);
    put_text(out, value);
    fputc('"', out);
}

static void put_name(FILE *out, const char *element, const char *url, const char *name)
{
    fprintf(out, "          <%s", element);
    put_attribute(out, "ref", url);
    fputc('>', out);
    put_text(out, name ? name : "");
    fprintf(out, "</%s>\n", element);
}

/* A name that links nobody stays as it was written, and without an id. */
static void put_side(FILE *out, const char *json, const char *written)
{
    json_auto_t *persons = json_loads(json, 0, NULL);
    for (size_t i = 0; i < json_array_size(persons); i++) {
        const json_t *person = json_array_get(persons, i);
        put_name(out, json_is_true(json_array_get(person, 2)) ? "orgName" : "persName",
                 json_string_value(json_array_get(person, 1)),
                 json_string_value(json_array_get(person, 0)));
    }
    if (!persons && !*written)
        put_name(out, "persName", unknown_person, _("unknown"));
    for (struct span entry;
         !persons && written && *written && span_next_entry(&written, '|', &entry);) {
        AUTO_FREE char *name = string_slice(entry.text, entry.size);
        put_name(out, "persName", NULL, name);
    }
}

/* How many characters of `start` name the whole span: a day, a month or a year; or 0. */
static int length_of_when(const char *start, const char *end)
{
    if (!*start || !*end || strncmp(start, end, 4) != 0)
        return 0;
    if (!strcmp(start, end))
        return 10;
    if (!strcmp(start + 4, "-01-01") && !strcmp(end + 4, "-12-31"))
        return 4;
    int last_day = (int)strtol(end + 8, NULL, 10);
    bool ends_month = last_day == calendar_month_length((int)strtol(end, NULL, 10),
                                                        (int)strtol(end + 5, NULL, 10));
    return !strncmp(start, end, 7) && !strcmp(start + 7, "-01") && ends_month ? 7 : 0;
}

static void put_date(FILE *out, const struct rows *row)
{
    const char *start = rows_text(row, 0, START);
    const char *end = rows_text(row, 0, END);
    const char *precision = rows_text(row, 0, PRECISION);
    if (!*start && !*end)
        return;
    bool is_range = !strcmp(precision, "RANGE");
    int length = is_range ? 0 : length_of_when(start, *end ? end : start);
    fputs("          <date", out);
    if (length) {
        fprintf(out, " when=\"%.*s\"", length, start);
    } else {
        put_attribute(out, "notBefore", start);
        put_attribute(out, "notAfter", end);
    }
    put_attribute(out, "cert", strcmp(precision, "APPROX") ? NULL : "low");
    fputc('>', out);
    put_text(out, rows_text(row, 0, DATE_TEXT));
    fputs("</date>\n", out);
}

struct writer {
    FILE *out;
    const char *source;
};

static void put_letter(void *context, const struct rows *row)
{
    const struct writer *writer = context;
    FILE *out = writer->out;
    fputs("      <correspDesc", out);
    put_attribute(out, "key", rows_text(row, 0, KEY));
    put_attribute(out, "ref", rows_text(row, 0, URL));
    fprintf(out, " source=\"#%s\">\n", writer->source);
    for (size_t side = 0; side < 2; side++) {
        size_t persons = side ? RECEIVERS : SENDERS;
        size_t place = side ? RECEIVER_PLACE : PLACE;
        fprintf(out, "        <correspAction type=\"%s\">\n", side ? "received" : "sent");
        put_side(out, rows_text(row, 0, persons), rows_text(row, 0, persons + 1));
        if (*rows_text(row, 0, place))
            put_name(out, "placeName", rows_text(row, 0, place + 1), rows_text(row, 0, place));
        if (!side)
            put_date(out, row);
        fputs("        </correspAction>\n", out);
    }
    fputs("      </correspDesc>\n", out);
}

bool cmif_write(struct db *db, FILE *out, struct error *error)
{
    /* The same for every export of this archive, so that a newer one is the same list. */
    AUTO_FREE char *id = db_value(db,
                                  "select md5(coalesce((select accession.mark_of(i) from "
                                  "accession.imports i order by id limit 1), ''))::uuid",
                                  NO_PARAMS, error);
    if (!id)
        return false;
    /* An xml:id begins with a letter. */
    *id = 'a';
    const char *title = _("Letter archive");
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<TEI xmlns=\"http://www.tei-c.org/ns/1.0\">\n"
            "  <teiHeader>\n"
            "    <fileDesc>\n"
            "      <titleStmt><title>%s</title><editor>%s</editor></titleStmt>\n"
            "      <publicationStmt>\n"
            "        <publisher>%s</publisher>\n"
            "        <idno type=\"url\">urn:uuid:%s</idno>\n"
            "        <date when=\"%s\"/>\n"
            "        <availability status=\"unknown\"><p>%s</p></availability>\n"
            "      </publicationStmt>\n"
            "      <sourceDesc><bibl type=\"online\" xml:id=\"%s\">%s</bibl></sourceDesc>\n"
            "    </fileDesc>\n"
            "    <profileDesc>\n",
            title, title, title, id, day_format(day_today()).iso,
            _("No licence has been chosen yet."), id, title);
    if (!db_each(db, sql("cmif/letters.sql"), NO_PARAMS, put_letter, &(struct writer){out, id},
                 error))
        return false;
    fputs("    </profileDesc>\n  </teiHeader>\n  <text><body><p/></body></text>\n</TEI>\n", out);
    return true;
}
