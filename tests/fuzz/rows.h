/* Reads a file as an import would, as far as the rows that it would stage. */
#pragma once

#include <arpa/inet.h>

#include "fuzz.h"
#include "stage/stage.h"
#include "table/reading.h"

/* Each value begins with its size, or with -1, and the last ends where the bytes do. Four bytes may
 * be a number; any other value is UTF-8, or an array of such. */
static inline void require_values(const char *bytes, size_t total, bool are_elements)
{
    enum {
        ARRAY_HEAD = 20
    };
    size_t at = 0;
    for (uint32_t size; at + sizeof size <= total; at += size) {
        memcpy(&size, bytes + at, sizeof size);
        size = size == UINT32_MAX ? 0 : ntohl(size);
        at += sizeof size;
        require(size <= total - at);
        if (!are_elements && size >= ARRAY_HEAD && !bytes[at])
            require_values(bytes + at + ARRAY_HEAD, size - ARRAY_HEAD, true);
        else if (are_elements || size != 4)
            require(utf8_is_valid(bytes + at, size));
    }
    require(at == total);
}

static inline void stage_rows(struct table *table, struct error *error)
{
    AUTO(words_free) struct words words = {.next_id = 1};
    struct stage stage = {table,
                          "fuzz",
                          true,
                          .values = table->row.values,
                          .words = &words,
                          .hash = hash_new(),
                          .error = error};
    stage.dates.today = (struct day){2026, 1, 1};
    for (int rows = 0; rows < 2000 && table_next(table, error) == STEP_ITEM; rows++) {
        stage_row(&stage);
        require_text(buffer_text(&stage.key));
        require_text(buffer_text(&table->row.problem));
        require_values(buffer_text(&stage.content), stage.content.size, false);
    }
    stage_free(&stage);
}

static inline void read_rows(int fd)
{
    struct settings settings = {0};
    struct error error = {0};
    enum format format;
    AUTO(table_close) struct table table = {0};
    require(sniff_format(fd, &format, &error));
    if (table_open(&table, fd, format, &settings, (struct sheet_choice){0}, &error)) {
        do
            stage_rows(&table, &error);
        while (table_next_part(&table, &error) == STEP_ITEM);
    } else {
        require(error.class == ERROR_DATA);
    }
    AUTO_FREE char *reading = reading_describe(&table, "fuzz");
    require_text(reading);
    require_text(error.message);
}
