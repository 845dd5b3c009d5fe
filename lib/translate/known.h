/* What a block can tell of an address before it runs. */
#ifndef GBI_TRANSLATE_KNOWN_H
#define GBI_TRANSLATE_KNOWN_H

#include <stdint.h>

#include "base/memory_map.h"

typedef enum { UNKNOWN, CONSTANT, FROM_SP } known_kind_t;

typedef struct {
    int32_t kind;   /* a known_kind_t */
    int32_t number; /* the constant, or what is added to SP */
} known_t;

/* The memory that an access can reach with no lookup. Each stays in one piece whatever the bank. */
typedef enum { AREA_WRAM_0, AREA_WRAM_SWITCHABLE, AREA_HRAM, NO_AREA } area_t;

static inline area_t area_of(unsigned address)
{
    if (is_wram(address)) return is_switchable_wram(address) ? AREA_WRAM_SWITCHABLE : AREA_WRAM_0;
    return is_hram(address) ? AREA_HRAM : NO_AREA;
}

static inline int area_start(area_t area)
{
    return area == AREA_HRAM ? HRAM_START : area == AREA_WRAM_0 ? WRAM_START : WRAM_START + WRAM_BANK_SIZE;
}

static inline int area_size(area_t area)
{
    return area == AREA_HRAM ? HRAM_SIZE : WRAM_BANK_SIZE;
}

/* Where the stack was as a region was translated. */
typedef struct {
    uint8_t area;    /* an area_t */
    bool is_settled; /* blocks may count on its staying there */
} stack_hint_t;

/* The bytes of the stack that a block uses, counted from SP at its start. The block runs only if they all lie in the
 * hinted area, so one check serves for all of its accesses. Each value that it derives from SP is within the frame or
 * at its end, and so neither wraps nor meets the OAM bug. */
typedef struct {
    int16_t start, end; /* equal if it has none */
} frame_t;

#endif
