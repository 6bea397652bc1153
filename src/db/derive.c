#include "db/derive.h"

#include "base/parallel.h"

enum {
    PAGE_ROWS = 5000
};
static const char fetch[] = "fetch 5000 from derived";

static bool send_rows(struct db *db, const char *target, struct buffer *out, struct error *error)
{
    if (!out->size)
        return true;
    AUTO_FREE char *statement = string_format("copy %s from stdin (format binary)", target);
    AUTO(copy_free) struct copy copy = {0};
    if (!copy_begin(&copy, db, statement, error))
        return false;
    buffer_add(&copy.waiting, out->data, out->size);
    buffer_cut(out, 0);
    return copy_end(&copy, error);
}

/* The program works on one page while the server takes the last one's rows and gives the next. */
struct relay {
    struct db *db;
    const char *target;
    deriver *derive;
    void *context;
    struct rows *page, *next_page;
    struct buffer out, last_out;
};

static void relay_free(struct relay *relay)
{
    rows_free(&relay->page);
    rows_free(&relay->next_page);
    buffer_free(&relay->out);
    buffer_free(&relay->last_out);
}

static bool do_side(void *context, size_t side, struct error *error)
{
    struct relay *relay = context;
    if (side) {
        for (size_t row = 0; row < rows_count(relay->page); row++)
            relay->derive(relay->context, relay->page, row, &relay->out);
        return true;
    }
    return send_rows(relay->db, relay->target, &relay->last_out, error) &&
           (relay->next_page = db_query(relay->db, fetch, NO_PARAMS, error));
}

bool derive_rows(struct db *db, const char *query, deriver *derive, void *context,
                 const char *target, struct error *error)
{
    AUTO_FREE char *declare = string_format("declare derived no scroll cursor for %s", query);
    AUTO(relay_free) struct relay relay = {db, target, derive, .context = context};
    if (!db_run(db, declare, error) || !(relay.page = db_query(db, fetch, NO_PARAMS, error)))
        return false;
    while (rows_count(relay.page) == PAGE_ROWS) {
        if (!parallel_run(&(struct tasks){2, do_side, &relay, .are_long = true}, error))
            return false;
        rows_free(&relay.page);
        struct buffer sent = relay.last_out;
        relay = (struct relay){db, target, derive, context, relay.next_page, NULL, sent, relay.out};
    }
    do_side(&relay, 1, error);
    derive(context, NULL, 0, &relay.out);
    return send_rows(db, target, &relay.last_out, error) &&
           send_rows(db, target, &relay.out, error) && db_run(db, "close derived", error);
}

void derive_add_id(struct buffer *out, const char *id)
{
    char hex[33] = "";
    for (size_t size = 0; *id && size + 1 < sizeof hex; id++)
        if (*id != '-')
            hex[size++] = *id;
    copy_add_uuid(out, hex);
}
