/* What translated code works on besides the CPU. Each handle has its own. */
#ifndef GBI_TRANSLATE_NATIVE_STATE_H
#define GBI_TRANSLATE_NATIVE_STATE_H

#include "cpu/cpu.h"

enum { ROM_QUARTERS = 2 };

typedef struct cache cache_t;
typedef struct entry_table entry_table_t;

typedef struct {
    uint8_t flags[4]; /* in the back end's own form */
    uint8_t bytes[2]; /* that a call has read */
    uint32_t site;    /* of the access that is under way */
    cycles_t left;    /* the countdown, while translated code is not running */
    cpu_t *cpu;
    const uint8_t *code;          /* what entries count from */
    const idle_loop_t *idle_loop; /* for NATIVE_IDLE_LOOP */

    /* For each quarter of the address space: the address of its entry table, less the offset of the quarter's first
     * entry, so that PC itself is the index. A quarter with no code has the empty table. */
    uintptr_t tables[QUARTERS];
    origin_t mapped[ROM_QUARTERS]; /* the banks that those tables are for */

    cache_t *cache;
    unsigned guards;
    const uint8_t *rom[ROM_QUARTERS]; /* all the banks, as each quarter sees them */
    size_t rom_size;
} native_t;

#endif
