/* The files of an edition, each one TEI letter, read as one table with a row for each. */
#pragma once

#include "import/input.h"

/* Borrows the inputs. A file that cannot be read is a row with a problem. */
struct reader *letters_reader_open(const struct input *inputs, size_t count);

/* A digest of them all. */
bool letters_digest(const struct input *inputs, size_t count, struct digest *digest,
                    struct error *error);
