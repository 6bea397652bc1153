#include "report/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "base/utf8.h"

static struct {
    char name[40];
    bool is_shown;
} bar;

void progress_begin(const char *name)
{
    AUTO(buffer_free) struct buffer printable = {0};
    utf8_add_printable(&printable, name);
    const char *text = buffer_text(&printable);
    snprintf(bar.name, sizeof bar.name, "%.*s", (int)utf8_prefix(text, sizeof bar.name - 1), text);
    bar.is_shown = isatty(STDERR_FILENO);
    progress_show(0);
}

void progress_show(double fraction)
{
    static const char filled[] = "========================";
    int width = (int)sizeof filled - 1;
    if (bar.is_shown)
        fprintf(stderr, "\r%s [%-*.*s] %3.0f%%%s\033[K", bar.name, width, (int)(fraction * width),
                filled, fraction * 100, fraction < 1 ? "" : " merging");
}

void progress_end(void)
{
    if (bar.is_shown)
        fputs("\r\033[K", stderr);
    bar.is_shown = false;
}
