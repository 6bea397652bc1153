#include <stdint.h>

#include "fuzz.h"
#include "text/file_name.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *raw = string_slice((const char *)data, size);
    AUTO_FREE char *text = text_from_file_name(raw);
    AUTO_FREE char *collection = collection_of(text);
    AUTO(scan_name_free) struct scan_name name = scan_name_read(text);
    require_text(text);
    require_text(collection);
    require_text(name.first);
    require_text(name.last);
    require(!name.date == !name.last);
    return 0;
}
