/* The readers that reader_open() chooses from. Each embeds a struct reader as its first member. */
#pragma once

#include "format/package.h"
#include "format/reader.h"
#include "format/xml.h"

struct reader *csv_reader_open(int fd, const char *encoding, struct error *error);
struct reader *json_reader_open(int fd, const char *encoding, struct error *error);
struct reader *gedcom_reader_open(int fd, const char *encoding, struct error *error);
struct reader *xls_reader_open(int fd, struct error *error);

/* These take over the package, also when they fail. */
struct reader *xlsx_reader_open(struct package *package, struct error *error);
struct reader *ods_reader_open(struct package *package, struct error *error);

/* `cells` has a name and a value in turn, and ends with NULL; a NULL value is absent. Borrowed. */
struct reader *cells_reader_open(const char *const *cells);

struct reader *tag_tree_reader_open(int fd);
struct reader *skos_reader_open(int fd);
struct reader *cmif_reader_open(int fd);
struct reader *tei_letter_reader_open(int fd);
struct reader *tei_register_reader_open(int fd);
struct reader *ead_reader_open(int fd);

/* Reads on in `xml`, which stands on its root, until it knows which of those the file is for. */
struct reader *tei_reader_open(int fd, struct xml *xml, struct error *error);
