#include "db/sql.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *sql(const char *name)
{
    for (const struct sql_file *file = sql_files; file->name; file++)
        if (!strcmp(file->name, name))
            return file->text;
    fprintf(stderr, "error: sql/%s was not built in\n", name);
    abort();
}
