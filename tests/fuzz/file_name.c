#include <stdint.h>

#include "fuzz.h"
#include "text/file_name.h"
#include "text/page.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *raw = string_slice((const char *)data, size);
    AUTO_FREE char *text = text_from_file_name(raw);
    AUTO_FREE char *collection = collection_of(text);
    AUTO(scan_name_free) struct scan_name name = scan_name_read(text);
    require_text(text);
    require_text(collection);
    require_text(name.sender.first);
    require_text(name.sender.last);
    require(!name.date == !name.sender.last);
    require_text(name.receiver.last);
    AUTO_FREE char *sort_key = page_sort_key(text, "");
    require_text(sort_key);
    AUTO(strings_free) struct strings roots = {0};
    page_add_roots(text, &roots);
    for (size_t i = 0; i < roots.count; i++)
        require_text(roots.items[i]);
    return 0;
}
