/* Dropping scans, and seeing where they have gone. */
#pragma once

#include "harness.h"

/* Each document with its scans in order, by source_ref. */
#define SCANS                                                                                      \
    "select source_ref, (select string_agg(s.original_filename, ' ' order by position) from "      \
    "document_scans s where document_id = d.id) from documents d order by source_ref, id"

/* Imports these names as one folder, each with bytes of its own. */
static inline const char *drop_scans(const char *const *names)
{
    if (exists("box"))
        remove_tree("box");
    for (; *names; names++)
        put(TEXT("box/%s", *names), pdf(*names));
    return COUNTS("import", "box");
}
#define DROP(...) drop_scans(WORDS(__VA_ARGS__))

/* Positions count from 1, and a document's own columns are those of its first scan. */
static inline void expect_scans_in_step(void)
{
    EXPECT_ROWS("select d.source_ref from documents d left join document_scans s on s.document_id "
                "= d.id and position = 1 where (d.original_filename, d.file_hash, d.file_path) is "
                "distinct from (s.original_filename, s.file_hash, s.file_path) or (select "
                "count(*) <> max(position) from document_scans where document_id = d.id)",
                "");
}

#define EXPECT_SCANS(expected)                                                                     \
    do {                                                                                           \
        EXPECT_ROWS(SCANS, expected);                                                              \
        expect_scans_in_step();                                                                    \
    } while (0)
