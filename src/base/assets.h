/* The style sheets, scripts and pages that the build embeds. */
#pragma once

struct asset {
    const char *name; /* without its folder */
    const char *text;
};

/* Ends with an entry whose name is NULL. */
extern const struct asset assets[];

/* The text of one that must exist. */
const char *asset(const char *name);
