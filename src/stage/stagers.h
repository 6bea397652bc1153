/* For each kind of file: where its rows are staged, by what, and which procedure imports them. */
#pragma once

#include "table/field.h"

struct stage;

struct stager {
    const char *table; /* staged_TABLE, of sql/import/work_tables.sql */
    /* The columns that `stage_row` adds, in its order. A * stands for those of stage_texts(). */
    const char *columns;
    void (*stage_row)(struct stage *stage); /* NULL for scans, which are no table */
    const char *procedure;                  /* in sql/kinds/ */
};

const struct stager *stager_of(enum kind kind);

/* The stager's columns, with the * spelt out. The caller frees them. */
char *stager_columns(enum kind kind);
