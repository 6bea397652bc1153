/* A bar on standard error, if that is a terminal. At 1 it says that the database is at work. */
#pragma once

void progress_begin(const char *name);
void progress_show(double fraction);
void progress_end(void);
