/* Any file: CSV, JSON, XML and whole workbooks. */
#include <stdint.h>

#include "rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_CLOSE int fd = file_of(data, size);
    read_rows(fd);
    return 0;
}
