/* A region: the blocks that can be reached from a hot address within its bank, which are translated together. */
#ifndef GBI_TRANSLATE_REGION_H
#define GBI_TRANSLATE_REGION_H

#include <stdatomic.h>

#include "translate/block.h"
#include "translate/native_state.h"

enum { BANK_BITS = 14, BANK_SIZE = 1 << BANK_BITS, NO_ENTRY = 0 };

/* The search stops at about this many instructions. The limits leave room for the stretch that it is in. */
enum { REGION_STEPS = 320, MOST_STEPS = REGION_STEPS + LONG_BLOCK_M_CYCLES, MOST_BLOCKS = MOST_STEPS };

/* For each address in a bank, where the code of the block that starts there is in the cache, or NO_ENTRY. */
struct entry_table {
    _Atomic uint32_t entries[BANK_SIZE];
};

/* What is known of the block at an address in RAM. It only helps to choose what to translate. */
typedef struct {
    uint16_t checksum;
    uint8_t size;
    uint8_t versions; /* that have been translated */
} fingerprint_t;

/* Code that keeps changing is left to the interpreter after this. */
enum { MOST_VERSIONS = 12 };

/* Where a region may lie: a bank of ROM as it is seen at 0000 or at 4000, a page of work RAM, or HRAM. */
typedef struct {
    const uint8_t *bytes;
    uint16_t start, size;
    unsigned guards;
    const traits_t *traits; /* of all opcodes */
    stack_hint_t stack;
    bool replaces_frames;        /* one has been out of its area, so blocks that have code get new code with none */
    const entry_table_t *table;  /* of the quarter that it is in */
    fingerprint_t *fingerprints; /* indexed as the table is; NULL for ROM */
} bank_t;

typedef struct {
    unsigned guards;
    area_t stack_area;
    int block_count;
    block_t blocks[MOST_BLOCKS]; /* by rising address */
    block_step_t steps[MOST_STEPS];
} region_t;

/* The first seed gets a block, unless it has one already that is up to date. The others are used while there is room.
 */
void gbi_region_find(region_t *region, const bank_t *bank, const uint16_t *seeds, size_t seed_count);

#endif
