/* Tells a file's format from its bytes, and whether it has been written to its end. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

enum format {
    FORMAT_EMPTY,
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_XML,
    FORMAT_GEDCOM,
    FORMAT_ZIP, /* XLSX, ODS, or a folder; see bundle.h */
    FORMAT_OLE, /* an old .xls, or an encrypted .xlsx */
    FORMAT_PDF,
    FORMAT_JPEG,
    FORMAT_PNG,
    FORMAT_TIFF,
    FORMAT_HEIC,
    FORMAT_WEBP,
    FORMAT_JP2,
    FORMAT_J2K, /* JPEG 2000 without its container */
};

bool sniff_format(int fd, enum format *format, struct error *error);

/* ".pdf" and "PDF" and so on for the formats of scans, and NULL for the others. */
const char *format_scan_extension(enum format format);
const char *format_scan_name(enum format format);

bool format_may_have_sheets(enum format format);

/* Sets `*flaw` to what a file lacks to look whole, in words, or to NULL. Text has no such mark. */
bool sniff_flaw(int fd, enum format format, const char **flaw, struct error *error);

/* Whether XML or JSON stops short of a closing bracket, or GEDCOM of its trailer. It is no flaw:
 * its reader says more. */
bool sniff_lacks_end(int fd, enum format format);
