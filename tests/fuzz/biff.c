/* The records of an XLS file, which a fuzzer would rarely reach through the container. The input is
 * the rest of the globals, and of the sheet, in either version. */
#include <stdint.h>

#include "../support/compound.h"
#include "rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t half = size ? data[0] % size : 0;
    for (unsigned version = 5; version <= 6 && size < 30000; version++) {
        static const char header[] = "\4\2\16\0\0\0\0\0\0\0\5\0\0index";
        const uint64_t begin = 0x040809 | (uint64_t)version << 40;
        AUTO(buffer_free) struct buffer stream = {0};
        add_number(&stream, begin, 8);
        add_number(&stream, 0x090085, 4);
        add_number(&stream, 25 + half, 9);
        buffer_add(&stream, data, half);
        add_number(&stream, 0x0a, 4);
        add_number(&stream, begin, 8);
        buffer_add(&stream, header, sizeof header - 1);
        buffer_add(&stream, data + half, size - half);
        add_number(&stream, 0x0a, 4);

        AUTO(buffer_free) struct buffer file = compound_file("Workbook", stream.data, stream.size);
        AUTO_CLOSE int fd = file_of(file.data, file.size);
        read_rows(fd);
    }
    return 0;
}
