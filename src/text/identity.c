#include "text/identity.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "text/damage.h"
#include "text/text.h"

/* What follows `site` in an http or https URL, or NULL. */
static const char *after_site(const char *id, const char *site)
{
    static const char *const starts[] = {"http://www.", "https://www.", "http://", "https://"};
    for (size_t i = 0; i < COUNT_OF(starts) && tolower((unsigned char)*id) == 'h'; i++)
        if (!strncasecmp(id, starts[i], strlen(starts[i])))
            return strncasecmp(id + strlen(starts[i]), site, strlen(site))
                       ? NULL
                       : id + strlen(starts[i]) + strlen(site);
    return NULL;
}

/* Nine or ten characters with a check digit last, or an older number with a hyphen before it. */
static bool is_gnd_number(const char *id)
{
    size_t digits = strspn(id, "0123456789");
    const char *rest = id + digits;
    if (*rest == '-')
        return digits && rest[1] && strchr("0123456789Xx", rest[1]) && !rest[2];
    size_t size = digits + (*rest == 'X' || *rest == 'x');
    return !id[size] && (size == 9 || size == 10);
}

bool identity_add(struct buffer *out, const char *id, bool may_be_bare_gnd)
{
    if (!strcmp(id, "?") || after_site(id, "correspsearch.net/unknown"))
        return false;

    const char *gnd = may_be_bare_gnd && is_gnd_number(id) ? id : after_site(id, "d-nb.info/gnd/");
    const char *viaf = after_site(id, "viaf.org/viaf/");
    const char *number = gnd ? gnd : viaf;
    if (!number) {
        buffer_add_text(out, id);
    } else if (*number) {
        buffer_add_text(out, gnd ? "gnd:" : "viaf:");
        for (; *number && !strchr("/#? ", *number); number++)
            buffer_add_char(out, (char)(*number == 'x' ? 'X' : *number));
    }
    return true;
}

void identity_split(const char *text, struct strings *ids)
{
    char separator = strchr(text, ';') ? ';' : ',';
    if (!strchr(text, separator) || id_has_lost_digits(text))
        return;
    bool is_url = strstr(text, "://") != NULL;
    struct span part;
    for (const char *rest = text; span_next_entry(&rest, separator, &part);) {
        char *id = string_slice(part.text, part.size);
        strings_add(ids, id);
        if (strchr(id, ' ') || !(islower((unsigned char)*id) || strpbrk(id, "0123456789")) ||
            (is_url && !strstr(id, "://"))) {
            strings_free(ids);
            return;
        }
    }
}

/* The size of what an id has in common with the others of its kind; 0 if it is of none. */
static size_t scheme_size(const char *id)
{
    size_t size = strlen(id);
    size -= size && id[size - 1] == '/';
    while (size && !strchr(strstr(id, "://") ? "/#=" : ":#", id[size - 1]))
        size--;
    return size;
}

bool identities_differ(const char *a, const char *b)
{
    size_t size = scheme_size(a);
    return size && size == scheme_size(b) && !strncmp(a, b, size) && strcmp(a, b) != 0;
}
