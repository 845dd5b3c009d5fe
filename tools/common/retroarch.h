/* The two wrappers that RetroArch puts around a core's state: RZIP compression, and within it a list of blocks. */
#ifndef TOOLS_COMMON_RETROARCH_H
#define TOOLS_COMMON_RETROARCH_H

#include "bytes.h"

#define RETROARCH_RZIP_MAGIC "#RZIPv\1#"
#define RETROARCH_BLOCKS_MAGIC "RASTATE\1"

enum { RETROARCH_MAGIC_SIZE = 8 };

/* Inline, so that a program that only refuses such files does not need zlib. */
static inline bool retroarch_is_wrapped(const struct bytes *bytes)
{
    return bytes_start_with(bytes, RETROARCH_RZIP_MAGIC, RETROARCH_MAGIC_SIZE) ||
           bytes_start_with(bytes, RETROARCH_BLOCKS_MAGIC, RETROARCH_MAGIC_SIZE);
}

/* Replaces `bytes` with what the wrappers hold, if it has any. `path` is only for messages. */
bool retroarch_unwrap(const char *path, size_t limit, struct bytes *bytes);

#endif
