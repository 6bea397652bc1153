/* Random imports, hand edits and undos against a model of the three-way merge: no hand edit is
 * lost, a repeated import writes nothing, and going back step by step passes every earlier state.
 */
#include <stdint.h>

#include "harness.h"

enum {
    DOCUMENTS = 3,
    FIELDS = 2,
    TAGS = 3,
    VALUES = 3,
    STEPS = 14,
    SEEDS = 12
};

static const char *const columns[] = {"place", "summary"};
static const char *const values[] = {"", "x", "y"};

struct document {
    bool exists;
    size_t ours[FIELDS], base[FIELDS]; /* indexes into `values` */
    size_t our_tags, base_tags;        /* bit sets */
};

struct model {
    struct document documents[DOCUMENTS];
};

/* What takes a step back: an import's number, or a statement. */
struct step {
    struct model before;
    const char *snapshot;
    const char *import;
    const char *reversal;
};

static const char *tag_list(size_t set)
{
    struct buffer out = {0};
    for (size_t tag = 0; tag < TAGS; tag++)
        if (set >> tag & 1)
            buffer_add_item(&out, "|", TEXT("t%zu", tag));
    return keep(buffer_take(&out));
}

static void expect_model(const struct model *model)
{
    AUTO(buffer_free) struct buffer expected = {0};
    for (size_t n = 0; n < DOCUMENTS; n++) {
        const struct document *d = &model->documents[n];
        if (d->exists)
            buffer_add_item(&expected, ";",
                            TEXT("%zu|%s|%s|%s", n, values[d->ours[0]], values[d->ours[1]],
                                 tag_list(d->our_tags)));
    }
    EXPECT_ROWS("select source_ref, place, summary, (select string_agg(name, '|' order by name) "
                "from document_tags "
                "join tags on id = tag_id where document_id = d.id) from documents d order by 1",
                buffer_text(&expected));
}

static void add_row(struct buffer *file, struct document *d)
{
    d->exists = true;
    for (size_t field = 0; field < FIELDS; field++) {
        size_t theirs = random_below(VALUES + 1);
        if (theirs == VALUES)
            continue;
        buffer_add_format(file, ", \"%s\": \"%s\"", columns[field], values[theirs]);
        if (d->ours[field] == d->base[field])
            d->ours[field] = theirs;
        d->base[field] = theirs;
    }
    if (random_below(3)) {
        size_t theirs = random_below(1 << TAGS);
        buffer_add_format(file, ", \"tags\": \"%s\"", tag_list(theirs));
        d->our_tags = (d->our_tags | (theirs & ~d->base_tags)) & ~(d->base_tags & ~theirs);
        d->base_tags = theirs;
    }
}

static void import_at_random(struct model *model, struct step *step)
{
    static const char writes[] =
        "select (select string_agg(xmin::text, ' ' order by id) from documents), "
        "(select count(*) from accession.changes), (select count(*) from "
        "accession.base_documents), (select count(*) from accession.questions)";
    AUTO(buffer_free) struct buffer file = {0};
    size_t chosen = 1 + random_below((1 << DOCUMENTS) - 1);
    for (size_t n = 0; n < DOCUMENTS; n++) {
        if (chosen >> n & 1) {
            buffer_add_format(&file, "{\"index\": %zu", n);
            add_row(&file, &model->documents[n]);
            buffer_add_text(&file, "}\n");
        }
    }
    EXPECT_NOT_IN(load(file.data), "refused");
    step->import = last_import();
    const char *written = ask(writes);
    EXPECT(load(file.data), TEXT("%d unchanged", __builtin_popcountl(chosen)));
    EXPECT_ROWS(writes, written);
}

static const char *set_link(size_t n, size_t tag, bool is_linked)
{
    const char *pair = TEXT(
        "select d.id, t.id from documents d, tags t where d.source_ref = '%zu' and t.name = 't%zu'",
        n, tag);
    return TEXT(is_linked ? "insert into document_tags %s"
                          : "delete from document_tags where (document_id, tag_id) in (%s)",
                pair);
}

static const char *set_field(size_t n, size_t field, size_t value)
{
    return TEXT("update documents set %s = nullif('%s', '') where source_ref = '%zu'",
                columns[field], values[value], n);
}

static void edit_at_random(struct document *d, size_t n, struct step *step)
{
    size_t field = random_below(FIELDS + 1);
    if (field < FIELDS) {
        step->reversal = set_field(n, field, d->ours[field]);
        d->ours[field] = (d->ours[field] + 1 + random_below(VALUES - 1)) % VALUES;
        execute(set_field(n, field, d->ours[field]));
    } else {
        size_t tag = random_below(TAGS);
        step->reversal = set_link(n, tag, d->our_tags >> tag & 1);
        d->our_tags ^= (size_t)1 << tag;
        execute(set_link(n, tag, d->our_tags >> tag & 1));
    }
}

static void take_back(struct model *model, const struct step *step)
{
    if (step->import)
        RUN(0, "undo", step->import);
    else
        execute(step->reversal);
    *model = step->before;
    EXPECT_SAME(snapshot(), step->snapshot);
}

START_TEST(imports_edits_and_undos_follow_the_model)
{
    random_seed((uint64_t)_i + 100);
    load("tag_path\nt0\nt1\nt2\n");
    struct model model = {0};
    struct step steps[STEPS];
    size_t depth = 0;
    for (int i = 0; i < STEPS; i++) {
        size_t move = random_below(7);
        size_t n = random_below(DOCUMENTS);
        if (!move && depth) {
            take_back(&model, &steps[--depth]);
        } else {
            struct step *step = &steps[depth++];
            *step = (struct step){model, snapshot(), NULL, NULL};
            if (move > 3 && model.documents[n].exists)
                edit_at_random(&model.documents[n], n, step);
            else
                import_at_random(&model, step);
        }
        expect_model(&model);
    }
    while (depth)
        take_back(&model, &steps[--depth]);
    EXPECT(questions(), "");
}

void add_tests(Suite *suite)
{
    tcase_add_loop_test(database_case(suite), imports_edits_and_undos_follow_the_model, 0, SEEDS);
}
