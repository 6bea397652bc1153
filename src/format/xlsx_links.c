#include "format/xlsx_links.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"

void links_free(struct links *links)
{
    strings_free(&links->ids);
    strings_free(&links->types);
    strings_free(&links->targets);
}

bool links_read(struct package *package, const char *part, size_t most, struct links *links,
                struct error *error)
{
    int folder = (int)(path_name(part) - part);
    AUTO_FREE char *name = string_format("%.*s_rels/%s.rels", folder, part, part + folder);
    if (!package_has(package, name))
        return true;
    AUTO(xml_close) struct xml *xml = package_read(package, name, error);
    enum step step = STEP_FAILED;
    while (xml && (step = xml_find(xml, "Relationship", error)) == STEP_ITEM) {
        const char *id = xml_attribute(xml, "Id");
        const char *type = xml_attribute(xml, "Type");
        const char *target = xml_attribute(xml, "Target");
        if (!id || !type || !target || links->ids.count == most ||
            strlen(id) + strlen(type) + strlen(target) > 4096)
            continue;
        strings_add(&links->ids, string_copy(id));
        strings_add(&links->types, string_copy(path_name(type)));
        bool is_whole = *target == '/' || xml_attribute(xml, "TargetMode");
        strings_add(&links->targets, is_whole ? string_copy(target + (*target == '/'))
                                              : string_format("%.*s%s", folder, part, target));
    }
    return step == STEP_END;
}

const char *links_target(const struct links *links, const struct strings *list, const char *value,
                         const char *fallback)
{
    /* "rId7" is mostly the seventh. */
    size_t first = value ? strtoul(value + strcspn(value, "0123456789"), NULL, 10) - 1 : 0;
    for (size_t n = 0; value && n < list->count; n++) {
        size_t i = ((first < list->count ? first : 0) + n) % list->count;
        if (!strcmp(list->items[i], value))
            return links->targets.items[i];
    }
    return fallback;
}
