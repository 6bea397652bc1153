#include "base/log.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "base/utf8.h"

bool log_has_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(refusal && *refusal) &&
           !(terminal && !strcmp(terminal, "dumb"));
}

/* JOURNAL_STREAM is inherited, so it counts only while it still names standard error. */
static bool goes_to_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    if (!stream || fstat(STDERR_FILENO, &status) < 0)
        return false;
    AUTO_FREE char *own =
        string_format("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return !strcmp(stream, own);
}

static void emit(int priority, const char *label, const char *text)
{
    AUTO(buffer_free) struct buffer line = {0};
    if (goes_to_journal())
        buffer_add_format(&line, "<%d>", priority);
    if (*label && log_has_colour(stderr))
        buffer_add_format(&line, "\033[1;%dm%s\033[m", priority == LOG_ERR ? 31 : 33, label);
    else
        buffer_add_text(&line, label);
    utf8_add_printable(&line, text);
    buffer_add_char(&line, '\n');
    fputs(line.data, stderr);
}

__attribute__((format(printf, 3, 0))) static void emit_format(int priority, const char *label,
                                                              const char *format, va_list arguments)
{
    char text[2048];
    vsnprintf(text, sizeof text, _(format), arguments);
    emit(priority, label, text);
}

void log_info(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emit_format(LOG_INFO, "", format, arguments);
    va_end(arguments);
}

void log_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emit_format(LOG_WARNING, _("warning: "), format, arguments);
    va_end(arguments);
}

void log_error(const struct error *error)
{
    emit(LOG_ERR, _("error: "), error->message);
    AUTO_FREE char *detail = string_copy(error->detail);
    char *rest = NULL;
    for (char *line = strtok_r(detail, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        emit(LOG_ERR, "  ", line);
    if (*error->hint)
        emit(LOG_NOTICE, _("hint: "), error->hint);
}
