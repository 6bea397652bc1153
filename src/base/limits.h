/* The most that a file may ask for. docs/formats.md lists them for users. */
#pragma once

enum {
    LIMIT_CELL = 1 << 20,
    LIMIT_ROW = 16 << 20,
    LIMIT_COLUMNS = 1024, /* filled ones */
    LIMIT_NESTING = 256,
    LIMIT_TAG_DEPTH = 64,
    LIMIT_SHARED_STRINGS = 512 << 20,
    LIMIT_REPEATED_ROWS = 10000000,
    LIMIT_JSON_DOCUMENT = 64 << 20,
    LIMIT_ZIP_ENTRIES = 100000,
    LIMIT_ZIP_GROWTH = 100, /* unpacked, in times its own size */

    /* These reject a row, not its file. Two keys must fit one PostgreSQL index entry. */
    LIMIT_KEY = 1000,
    LIMIT_LIST = 4096,
};
