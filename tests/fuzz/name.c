#include <stdint.h>

#include "fuzz.h"
#include "text/identity.h"
#include "text/likeness.h"
#include "text/name.h"
#include "text/name_list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = clean_text(data, size);
    AUTO(name_free) struct name name = name_read(text);
    require_text(name.first);
    require_text(name.last);
    require_text(name.maiden);
    require(name.verdict != NAME_SOMEBODY || name.last);

    AUTO(strings_free) struct strings names = {0};
    require((name_list_split(text, &names) == NAMES_SEVERAL) == (names.count > 1));
    AUTO(portrait_free)
    struct portrait portrait = portrait_of(&(struct person){
        name.first ? name.first : "", text, "", "", size % 3 == 0, .is_provisional = size % 2});
    require(portrait_keys_of(&portrait).count <= PORTRAIT_MOST_KEYS);
    require(!portrait.last.count || portraits_compare(&portrait, &portrait) == LIKENESS_SAME);
    AUTO(buffer_free) struct buffer identity = {0};
    identity_add(&identity, text, size % 2);
    require_text(identity.data);
    return 0;
}
