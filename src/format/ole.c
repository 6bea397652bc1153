#include "format/ole.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/files.h"

enum {
    HEADER_SIZE = 512,
    LARGEST_SECTOR = 4096,
    ENTRY_SIZE = 128,
    MINI_SECTOR = 64,
    MINI_CUTOFF = 4096, /* smaller streams lie in the mini stream */
    TABLES_IN_HEADER = 109,
};

/* Offsets in the header, and in an entry of the directory. */
enum {
    SECTOR_SHIFT = 30,
    TABLE_COUNT = 44,
    FIRST_OF_DIRECTORY = 48,
    FIRST_OF_MINI_TABLE = 60,
    FIRST_OF_TABLE_LIST = 68,
    TABLE_LIST = 76,

    ENTRY_TYPE = 66,
    ENTRY_LEFT = 68,
    ENTRY_RIGHT = 72,
    ENTRY_CHILD = 76,
    ENTRY_FIRST = 116,
    ENTRY_LENGTH = 120,
};

#define LAST_SECTOR UINT32_C(0xfffffffa) /* higher numbers are marks, such as a chain's end */

struct chain {
    uint32_t *sectors;
    size_t count;
};

struct ole {
    int fd;
    uint64_t file_size;
    size_t sector_size;
    bool is_cut_off;
    struct chain table; /* the sectors that say which sector follows which */
    struct chain stream;
    uint64_t size;
    unsigned char *small; /* the whole stream, if it lay in the mini stream */

    uint32_t cached;
    size_t cached_size;
    unsigned char cache[LARGEST_SECTOR];
};

static void chain_free(struct chain *chain)
{
    free(chain->sectors);
}

static uint64_t offset_of(const struct ole *ole, uint32_t sector)
{
    return ((uint64_t)sector + 1) * ole->sector_size;
}

static bool refuse(const struct ole *ole, uint32_t sector, struct error *error)
{
    error_set(error, ERROR_DATA,
              "the workbook is damaged: its sectors do not fit together near byte %llu",
              sector > LAST_SECTOR ? 0 : (unsigned long long)offset_of(ole, sector));
    return error_hint(error, "Copy it again, or open it and save it as XLSX.");
}

static bool read_sector(struct ole *ole, uint32_t sector, size_t at, void *bytes, size_t size,
                        struct error *error)
{
    assert(at + size <= ole->sector_size);
    if (sector > LAST_SECTOR)
        return refuse(ole, sector, error);
    if (sector != ole->cached || !ole->cached_size) {
        ole->cached = sector;
        if (!file_read(ole->fd, (off_t)offset_of(ole, sector), ole->cache, ole->sector_size,
                       &ole->cached_size, error))
            return false;
    }
    /* Some writers leave the last sector short. */
    ole->is_cut_off = at + size > ole->cached_size;
    if (ole->is_cut_off)
        return refuse(ole, sector, error);
    memcpy(bytes, ole->cache + at, size);
    return true;
}

static bool read_chain(struct ole *ole, const struct chain *chain, uint64_t offset, void *bytes,
                       size_t size, struct error *error)
{
    for (size_t done = 0, part; done < size; done += part, offset += part) {
        size_t at = offset % ole->sector_size;
        part = size - done < ole->sector_size - at ? size - done : ole->sector_size - at;
        if (offset / ole->sector_size >= chain->count)
            return refuse(ole, chain->count ? chain->sectors[chain->count - 1] : UINT32_MAX, error);
        if (!read_sector(ole, chain->sectors[offset / ole->sector_size], at, (char *)bytes + done,
                         part, error))
            return false;
    }
    return true;
}

/* A chain of more sectors than the file has is a loop. */
static bool add_sector(struct ole *ole, struct chain *chain, uint32_t sector, struct error *error)
{
    ole->is_cut_off = sector <= LAST_SECTOR && offset_of(ole, sector) >= ole->file_size;
    if (ole->is_cut_off || sector > LAST_SECTOR || chain->count > ole->file_size / ole->sector_size)
        return refuse(ole, sector, error);
    chain->sectors = memory_grow(chain->sectors, chain->count, sizeof sector);
    chain->sectors[chain->count++] = sector;
    return true;
}

static bool look_up(struct ole *ole, const struct chain *table, uint32_t *sector,
                    struct error *error)
{
    unsigned char next[4];
    if (!read_chain(ole, table, (uint64_t)*sector * sizeof next, next, sizeof next, error))
        return false;
    *sector = (uint32_t)little_endian(next, sizeof next);
    return true;
}

static bool follow(struct ole *ole, const unsigned char *first, struct chain *chain,
                   struct error *error)
{
    for (uint32_t sector = (uint32_t)little_endian(first, 4); sector <= LAST_SECTOR;)
        if (!add_sector(ole, chain, sector, error) || !look_up(ole, &ole->table, &sector, error))
            return false;
    return true;
}

/* The header lists the first of the table's sectors. Each further list ends with the next. */
static bool find_table(struct ole *ole, const unsigned char *header, struct error *error)
{
    unsigned char further[LARGEST_SECTOR];
    const unsigned char *list = header + TABLE_LIST;
    size_t left = TABLES_IN_HEADER;
    uint32_t next = (uint32_t)little_endian(header + FIRST_OF_TABLE_LIST, 4);
    for (uint64_t count = little_endian(header + TABLE_COUNT, 4); count;
         count--, left--, list += 4) {
        if (!left) {
            if (!read_sector(ole, next, 0, further, ole->sector_size, error))
                return false;
            list = further;
            left = ole->sector_size / 4 - 1;
            next = (uint32_t)little_endian(further + 4 * left, 4);
        }
        if (!add_sector(ole, &ole->table, (uint32_t)little_endian(list, 4), error))
            return false;
    }
    return true;
}

static bool is_named(const unsigned char *entry, const char *wanted)
{
    char name[32] = "";
    for (size_t i = 0; i + 1 < sizeof name; i++)
        name[i] = (char)(entry[2 * i + 1] ? '?' : entry[2 * i]);
    return entry[ENTRY_TYPE] == 2 && !strcasecmp(name, wanted);
}

/* Only among the root's own children, which form a tree: a Word file may hold a workbook below. */
static bool find_entry(struct ole *ole, const struct chain *directory, const unsigned char *root,
                       unsigned char *found, struct error *error)
{
    size_t entries = directory->count * ole->sector_size / ENTRY_SIZE;
    AUTO_FREE uint32_t *waiting = memory_new((2 * entries + 1) * sizeof *waiting);
    size_t count = 0;
    bool has_book = false;
    waiting[count++] = (uint32_t)little_endian(root + ENTRY_CHILD, 4);
    for (size_t seen = 0; count && seen < entries;) {
        unsigned char entry[ENTRY_SIZE];
        uint32_t n = waiting[--count];
        if (n >= entries)
            continue;
        if (!read_chain(ole, directory, (uint64_t)n * ENTRY_SIZE, entry, sizeof entry, error))
            return false;
        if (is_named(entry, "EncryptedPackage"))
            return error_set(error, ERROR_DATA,
                             "the workbook is encrypted; save it without a password");
        /* A file may have both, of which "Book" is the older form. */
        if (is_named(entry, "Workbook") || (!has_book && is_named(entry, "Book"))) {
            memcpy(found, entry, sizeof entry);
            has_book = true;
        }
        waiting[count++] = (uint32_t)little_endian(entry + ENTRY_LEFT, 4);
        waiting[count++] = (uint32_t)little_endian(entry + ENTRY_RIGHT, 4);
        seen++;
    }
    if (!has_book)
        error_set(error, ERROR_DATA, "it is an Office file, but no workbook");
    return has_book || error_hint(error, "Save its table as XLSX or CSV, without a password.");
}

static bool read_small(struct ole *ole, const unsigned char *header, const unsigned char *root,
                       uint32_t sector, struct error *error)
{
    AUTO(chain_free) struct chain table = {0};
    ole->small = memory_new(MINI_CUTOFF);
    bool is_read = follow(ole, root + ENTRY_FIRST, &ole->stream, error) &&
                   follow(ole, header + FIRST_OF_MINI_TABLE, &table, error);
    for (size_t at = 0; is_read && at < ole->size; at += MINI_SECTOR)
        is_read = read_chain(ole, &ole->stream, (uint64_t)sector * MINI_SECTOR, ole->small + at,
                             MINI_SECTOR, error) &&
                  look_up(ole, &table, &sector, error);
    return is_read;
}

static bool find_stream(struct ole *ole, struct error *error)
{
    unsigned char header[HEADER_SIZE] = {0};
    size_t size;
    struct stat status;
    if (!file_read(ole->fd, 0, header, sizeof header, &size, error))
        return false;
    ole->file_size = fstat(ole->fd, &status) == 0 ? (uint64_t)status.st_size : 0;
    ole->is_cut_off = size < sizeof header;
    if (ole->is_cut_off || (header[SECTOR_SHIFT] != 9 && header[SECTOR_SHIFT] != 12))
        return refuse(ole, UINT32_MAX, error);
    ole->sector_size = (size_t)1 << header[SECTOR_SHIFT];

    AUTO(chain_free) struct chain directory = {0};
    unsigned char root[ENTRY_SIZE] = {0};
    unsigned char entry[ENTRY_SIZE] = {0};
    if (!find_table(ole, header, error) ||
        !follow(ole, header + FIRST_OF_DIRECTORY, &directory, error) ||
        !read_chain(ole, &directory, 0, root, sizeof root, error) ||
        !find_entry(ole, &directory, root, entry, error))
        return false;
    ole->size = little_endian(entry + ENTRY_LENGTH, 4);
    if (ole->size < MINI_CUTOFF)
        return read_small(ole, header, root, (uint32_t)little_endian(entry + ENTRY_FIRST, 4),
                          error);
    char last;
    return follow(ole, entry + ENTRY_FIRST, &ole->stream, error) &&
           read_chain(ole, &ole->stream, ole->size - 1, &last, 1, error);
}

static struct ole *ole_new(int fd)
{
    struct ole *ole = memory_new(sizeof *ole);
    ole->fd = fd;
    return ole;
}

struct ole *ole_open(int fd, struct error *error)
{
    struct ole *ole = ole_new(fd);
    if (!find_stream(ole, error))
        ole_close(&ole);
    return ole;
}

bool ole_is_cut_off(int fd)
{
    struct error ignored;
    AUTO(ole_close) struct ole *ole = ole_new(fd);
    return !find_stream(ole, &ignored) && ole->is_cut_off;
}

uint64_t ole_size(const struct ole *ole)
{
    return ole->size;
}

bool ole_read(struct ole *ole, uint64_t offset, void *bytes, size_t size, struct error *error)
{
    assert(offset + size <= ole->size);
    if (ole->small)
        memcpy(bytes, ole->small + offset, size);
    return ole->small || read_chain(ole, &ole->stream, offset, bytes, size, error);
}

void ole_close(struct ole **address)
{
    struct ole *ole = *address;
    if (!ole)
        return;
    chain_free(&ole->table);
    chain_free(&ole->stream);
    free(ole->small);
    free(ole);
    *address = NULL;
}
