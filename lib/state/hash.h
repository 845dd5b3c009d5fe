#ifndef GBI_STATE_HASH_H
#define GBI_STATE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* The checksum of state files, so it can never change; doc/state-format.md specifies it. It is not cryptographic. */
uint64_t gbi_hash(uint64_t seed, const uint8_t *bytes, size_t size);

#endif
