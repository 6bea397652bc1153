#include "db/conninfo.h"

#include <libpq-fe.h>
#include <string.h>

#include "base/buffer.h"

static bool is_uri(const char *conninfo)
{
    return !strncmp(conninfo, "postgresql://", 13) || !strncmp(conninfo, "postgres://", 11);
}

/* libpq's complaints about a malformed string quote it, password and all, so they are not passed
 * on. An unescaped "/" or "@" in a password would make the rest of it a host or a port. */
static PQconninfoOption *parse(const char *conninfo, struct error *error)
{
    bool is_name = !is_uri(conninfo) && !strpbrk(conninfo, "=:");
    const char *authority = is_uri(conninfo) ? strstr(conninfo, "://") + 3 : "";
    const char *rest = authority + strcspn(authority, "/@");
    const char *stray = *rest ? strchr(rest + 1, '@') : NULL;
    bool is_mangled = stray && stray < rest + strcspn(rest, "?");

    PQconninfoOption *options = is_mangled ? NULL : PQconninfoParse(is_name ? "" : conninfo, NULL);
    if (!options) {
        error_set(error, ERROR_USAGE, "the database's connection string is malformed");
        error_hint(error, "Write \"host=H dbname=D user=U\" or \"postgresql://U@H/D\", with %%40 "
                          "for an @ and %%2F for a /.");
    }
    return options;
}

bool conninfo_check(const char *conninfo, struct error *error)
{
    PQconninfoOption *options = parse(conninfo, error);
    PQconninfoFree(options);
    return options != NULL;
}

char *conninfo_public(const char *conninfo, struct error *error)
{
    PQconninfoOption *options = parse(conninfo, error);
    if (!options)
        return NULL;
    AUTO(buffer_free) struct buffer out = {0};
    bool has_secret = false;
    for (const PQconninfoOption *option = options; option->keyword; option++) {
        if (option->val && *option->dispchar == '*') {
            has_secret = true;
        } else if (option->val) {
            buffer_add_item(&out, " ", option->keyword);
            buffer_add_text(&out, "='");
            for (const char *c = option->val; *c; c++)
                buffer_add_format(&out, "%s%c", *c == '\'' || *c == '\\' ? "\\" : "", *c);
            buffer_add_char(&out, '\'');
        }
    }
    PQconninfoFree(options);
    return has_secret ? buffer_take(&out) : string_copy(conninfo);
}
