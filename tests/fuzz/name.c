#include <stdint.h>

#include "fuzz.h"
#include "text/name.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = clean_text(data, size);
    AUTO(name_free) struct name name = name_read(text);
    require_text(name.first);
    require_text(name.last);
    require_text(name.maiden);
    require(name.verdict != NAME_SOMEBODY || name.last);

    AUTO(strings_free) struct strings names = {0};
    require(name_split(text, &names) == (names.count > 1));
    AUTO(buffer_free) struct buffer identity = {0};
    name_add_identity(&identity, text, size % 2);
    require_text(identity.data);
    return 0;
}
