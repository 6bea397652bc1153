/* Headers, and the formats and values of a spreadsheet's numbers. */
#include <stdint.h>
#include <string.h>

#include "format/number_format.h"
#include "format/ods_value.h"
#include "fuzz.h"
#include "table/header_parts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = clean_text(data, size);
    struct header_parts parts = header_parts_of(text);
    require(parts.field < FIELD_COUNT && (!parts.piece || parts.field != FIELD_EXTRA));

    AUTO(buffer_free) struct buffer shown = {0};
    require(number_format_add(text, (double)size / 4, &shown) || !shown.size);
    const char *half = text + strcspn(text, " ");
    AUTO_FREE char *value = string_slice(text, (size_t)(half - text));
    AUTO_FREE char *as_shown = ods_value_as_shown(value, half, size % 2, size % 3);
    require(as_shown != NULL);
    return 0;
}
