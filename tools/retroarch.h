/* The two wrappers that RetroArch puts around a core's state: RZIP compression, and within it a list of blocks. */
#ifndef TOOLS_RETROARCH_H
#define TOOLS_RETROARCH_H

#include "bytes.h"

bool retroarch_is_wrapped(const struct bytes *bytes);

/* Replaces `bytes` with what the wrappers hold, if it has any. `path` is only for messages. */
bool retroarch_unwrap(const char *path, size_t limit, struct bytes *bytes);

#endif
