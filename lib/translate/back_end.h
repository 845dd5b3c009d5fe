/* All that passes between the portable part of the translator and the back end for a host's CPU. */
#ifndef GBI_TRANSLATE_BACK_END_H
#define GBI_TRANSLATE_BACK_END_H

#include "translate/native.h"
#include "translate/region.h"

enum { MOST_ROUTINES = 16, BACK_END_WORKSPACE_SIZE = 160 << 10 };

/* The cache's code. Every place in it is an offset from `base`. */
typedef struct {
    uint8_t *base;
    /* Loads the CPU's registers and runs a block and those that follow. It saves them and `left`, but not the clock. */
    native_exit_t (*enter)(native_t *native, const uint8_t *block);
    uint32_t routines[MOST_ROUTINES]; /* what the back end's blocks share */
} code_t;

/* Free, writable room in the code. The back end moves `start` past what it writes. */
typedef struct {
    uint32_t start, end;
    void *workspace; /* BACK_END_WORKSPACE_SIZE bytes */
} room_t;

bool gbi_back_end_suits_host(void);
/* These two say whether there was room. */
/* Writes what comes first in the code. At offset NO_ENTRY that is a way out, for a jump to an address with no entry. */
bool gbi_back_end_write_routines(code_t *code, room_t *room);
/* Also gives the entry of each block. */
bool gbi_back_end_write_region(const code_t *code, room_t *room, const region_t *region, uint32_t *entries);

#endif
