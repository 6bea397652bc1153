#include "base/hash.h"

#include <openssl/evp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/stop.h"

struct hash {
    EVP_MD_CTX *context;
};

struct hash *hash_new(void)
{
    struct hash *hash = memory_new(sizeof *hash);
    hash->context = memory_checked(EVP_MD_CTX_new());
    if (!EVP_DigestInit_ex2(hash->context, EVP_sha256(), NULL))
        abort();
    return hash;
}

void hash_add(struct hash *hash, const void *bytes, size_t size)
{
    if (!EVP_DigestUpdate(hash->context, bytes, size))
        abort();
}

struct digest hash_finish(struct hash *hash)
{
    unsigned char bytes[32];
    if (!EVP_DigestFinal_ex(hash->context, bytes, NULL) ||
        !EVP_DigestInit_ex2(hash->context, NULL, NULL))
        abort();

    struct digest digest = {0};
    for (size_t i = 0; i < sizeof bytes; i++) {
        digest.hex[2 * i] = "0123456789abcdef"[bytes[i] >> 4];
        digest.hex[2 * i + 1] = "0123456789abcdef"[bytes[i] & 15];
    }
    return digest;
}

void hash_free(struct hash **hash)
{
    if (*hash)
        EVP_MD_CTX_free((*hash)->context);
    free(*hash);
    *hash = NULL;
}

struct digest hash_text(const char *text)
{
    AUTO(hash_free) struct hash *hash = hash_new();
    hash_add(hash, text, strlen(text));
    return hash_finish(hash);
}

bool hash_file(int fd, int copy, struct digest *digest, struct error *error)
{
    AUTO(hash_free) struct hash *hash = hash_new();
    char chunk[1 << 17];
    size_t size;
    for (off_t offset = 0;; offset += (off_t)size) {
        if (!stop_check(error) || !file_read(fd, offset, chunk, sizeof chunk, &size, error))
            return false;
        hash_add(hash, chunk, size);
        if (copy >= 0 && !file_write(copy, chunk, size, error))
            return false;
        if (size < sizeof chunk)
            break;
    }
    *digest = hash_finish(hash);
    return true;
}
