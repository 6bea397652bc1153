#include "base/assets.h"

#include <assert.h>
#include <string.h>

const char *asset(const char *name)
{
    const struct asset *found = assets;
    while (found->name && strcmp(found->name, name) != 0)
        found++;
    assert(found->name);
    return found->text;
}
