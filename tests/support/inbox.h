/* For tests of the daemon. */
#pragma once

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness.h"

/* With no timer to speak of, so that a test which passes has had its events. */
#define WATCH(...) START("watch", "--settle", "0.05", "--rescan", "3600", ##__VA_ARGS__)

#define DOCUMENTS "select count(*) from documents"
#define UNTIL_FILES(folder, expected) UNTIL(!strcmp(files_in("archive/" folder), expected))
#define UNTIL_LOGGED(text) UNTIL(strstr(slurp("log"), text))

static inline const char *drop(const char *name, const char *text)
{
    return put(TEXT("archive/inbox/%s", name), text);
}

static inline const char *catalogue(const char *prefix, int rows)
{
    struct buffer out = {0};
    buffer_add_text(&out, "index,sender_name,tags\n");
    for (int n = 0; n < rows; n++)
        buffer_add_format(&out, "%s-%d,Ida Lang,t%d\n", prefix, n, n % 7);
    return keep(buffer_take(&out));
}

/* Shows that the daemon has been round since this call, without guessing how long that takes. */
static inline void let_a_round_pass(void)
{
    const char *name = drop("marker.csv", "tag_path\n");
    UNTIL(!exists(name));
}

static inline void stop(pid_t daemon)
{
    kill(daemon, SIGTERM);
    int status = finish(daemon);
    ck_assert_msg(status == 0, "status %d: %.3000s", status, slurp("log"));
}
