#include <stdint.h>

#include "fuzz.h"
#include "text/date.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = clean_text(data, size);
    struct date_context context = {
        {2026, 1, 1}, (enum date_order)(size % 3), {size % 2 ? 1873 : 0, 1972}};
    struct date date = date_parse(text, &context);
    require((date.precision == PRECISION_UNKNOWN) == (!date.start.year && !date.end.year));

    /* Whatever is staged must be a date to PostgreSQL, or one row would refuse its whole file. */
    for (enum precision given = PRECISION_DAY; given <= PRECISION_APPROX; given++) {
        struct date honoured = date;
        date_honour(&honoured, given);
        require(!honoured.start.year || day_is_valid(honoured.start));
        require(!honoured.end.year || day_is_valid(honoured.end));
        require(!honoured.end.year || day_compare(honoured.start, honoured.end) <= 0);
    }
    return 0;
}
