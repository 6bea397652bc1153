/* What the fuzz targets share. They abort when a property fails. */
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/utf8.h"
#include "text/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds)
{
    if (!holds)
        abort();
}

static inline void require_text(const char *text)
{
    require(!text || utf8_is_valid(text, strlen(text)));
}

/* As a cell would reach a parser. The caller frees it. */
static inline char *clean_text(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    text_add_clean(&text, (struct span){(const char *)data, size});
    return buffer_take(&text);
}

static inline int file_of(const void *data, size_t size)
{
    int fd = memfd_create("input", MFD_CLOEXEC);
    require(write(fd, data, size) == (ssize_t)size);
    return fd;
}
