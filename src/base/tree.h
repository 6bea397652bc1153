/* Folders with all that is below them. Links within are never followed. */
#pragma once

#include <sys/stat.h>

#include "base/error.h"

/* Visits the regular files in the order of tree_compare(), until `visit` fails. Names that begin
 * with a dot are left out, and so is what vanishes meanwhile, `folder` included. */
typedef bool tree_visitor(void *context, const char *relative, const struct stat *status,
                          struct error *error);
bool tree_walk(const char *folder, tree_visitor *visit, void *context, struct error *error);

/* Orders relative paths step by step, so that a folder's files stay together. */
int tree_compare(const char *a, const char *b);

/* Removes what it can. */
void tree_remove(const char *path);

/* Syncs the file system that holds `folder`, which beats syncing many files one by one. */
bool tree_sync(const char *folder, struct error *error);

/* Makes `folder` one that the program may write in, by the file `mark` in it. It refuses a folder
 * that has other things and no mark. `*lock` keeps other writers out until it is closed. */
bool tree_claim(const char *folder, const char *mark, int *lock, struct error *error);
