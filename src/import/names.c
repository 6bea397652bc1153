#include "import/names.h"

#include "db/copy.h"
#include "text/name.h"

static bool send_readings(struct db *db, const struct rows *names, struct error *error)
{
    static const char *const verdicts[] = {
        [NAME_SOMEBODY] = "somebody", [NAME_NOBODY] = "nobody", [NAME_DOUBTFUL] = "doubtful"};
    AUTO(copy_free) struct copy copy = {0};
    if (!copy_begin(&copy, db, "copy name_readings from stdin (format binary)", error))
        return false;

    for (size_t i = 0; i < rows_count(names); i++) {
        AUTO(name_free) struct name name = name_read(rows_text(names, i, 0));
        struct buffer *row = copy_begin_row(&copy);
        copy_add(row, rows_text(names, i, 0));
        copy_add(row, verdicts[name.verdict]);
        copy_add(row, name.type);
        copy_add(row, name.first);
        copy_add(row, name.last);
        copy_add(row, name.maiden);
        if (!copy_end_row(&copy, error))
            return false;
    }
    return copy_end(&copy, error);
}

bool names_read(struct db *db, struct error *error)
{
    if (!db_run(db,
                "declare names no scroll cursor for select distinct name "
                "from person_words, accession.name_in(said) name where name is not null",
                error))
        return false;
    for (;;) {
        AUTO(rows_free)
        struct rows *names = db_query(db, "fetch 10000 from names", NO_PARAMS, error);
        if (names && !rows_count(names))
            return db_run(db, "close names", error);
        if (!names || !send_readings(db, names, error))
            return false;
    }
}
