#include <stdint.h>

#include "format/encoding.h"
#include "format/sniff.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_CLOSE int fd = file_of(data, size);
    struct error error;
    enum format format;
    const char *flaw;
    struct encoding encoding;
    require(sniff_format(fd, &format, &error) && sniff_flaw(fd, format, &flaw, &error));
    require(encoding_detect(fd, NULL, &encoding, &error) && encoding_check(encoding.name, &error));
    return 0;
}
