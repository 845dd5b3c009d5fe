#include "retroarch.h"

#include "message.h"

#include <string.h>
#include <zlib.h>

#define CORE_BLOCK "MEM "

enum {
    LENGTH_SIZE = 4,
    /* The header holds the magic, the size of a chunk and the total size. Each chunk is a length and a zlib stream. */
    RZIP_TOTAL = RETROARCH_MAGIC_SIZE + LENGTH_SIZE,
    RZIP_TOTAL_SIZE = 8,
    RZIP_HEADER_SIZE = RZIP_TOTAL + RZIP_TOTAL_SIZE,
    /* Each block is a tag, a length and padded data. */
    TAG_SIZE = 4,
    BLOCK_ALIGNMENT = 8,
};

static bool fail_damaged(const char *path)
{
    return fail(path, "the RetroArch file is damaged or cut short");
}

/* Reads the length at `*at` and moves past it. Fails unless that many bytes follow. */
static bool read_length(const struct bytes *bytes, size_t *at, size_t *length)
{
    if (*at + LENGTH_SIZE > bytes->size) return false;
    *length = (size_t)get_le(bytes->data + *at, LENGTH_SIZE);
    *at += LENGTH_SIZE;
    return *length <= bytes->size - *at;
}

static bool decompress(const char *path, size_t limit, struct bytes *bytes)
{
    if (bytes->size < RZIP_HEADER_SIZE) return fail_damaged(path);
    uint64_t total = get_le(bytes->data + RZIP_TOTAL, RZIP_TOTAL_SIZE);
    if (total > limit) return fail_over_limit(path, limit);

    struct bytes plain = {0};
    bytes_reserve(&plain, (size_t)total);
    size_t length = 0;
    for (size_t at = RZIP_HEADER_SIZE; plain.size < total && read_length(bytes, &at, &length); at += length) {
        uLongf count = (uLongf)(total - plain.size);
        if (uncompress(plain.data + plain.size, &count, bytes->data + at, length) != Z_OK) break;
        plain.size += count;
    }
    bytes_free(bytes);
    *bytes = plain;
    return plain.size == total || fail_damaged(path);
}

static bool keep_core_block(const char *path, struct bytes *bytes)
{
    for (size_t tag = RETROARCH_MAGIC_SIZE;;) {
        size_t at = tag + TAG_SIZE;
        size_t length = 0;
        if (!read_length(bytes, &at, &length)) return fail_damaged(path);
        if (memcmp(bytes->data + tag, CORE_BLOCK, TAG_SIZE) == 0) {
            memmove(bytes->data, bytes->data + at, length);
            bytes->size = length;
            return true;
        }
        tag = at + (length + BLOCK_ALIGNMENT - 1) / BLOCK_ALIGNMENT * BLOCK_ALIGNMENT;
    }
}

bool retroarch_unwrap(const char *path, size_t limit, struct bytes *bytes)
{
    if (bytes_start_with(bytes, RETROARCH_RZIP_MAGIC, RETROARCH_MAGIC_SIZE) && !decompress(path, limit, bytes))
        return false;
    return !bytes_start_with(bytes, RETROARCH_BLOCKS_MAGIC, RETROARCH_MAGIC_SIZE) || keep_core_block(path, bytes);
}
